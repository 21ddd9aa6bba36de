"""A link as a QR code. Its caption is a link too, for whoever reads the PDF on the phone itself."""

from itertools import groupby

import segno
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import (
    QColor,
    QPainter,
    QPainterPath,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
)

from gui.export.paper import SMALL
from gui.theme import LIGHT

SIDE = 96  # an inch, in which a module has half a millimetre
QUIET = 9  # the white around it: four modules
HEIGHT = QUIET + SIDE + QUIET + SMALL.line


def paint_code(painter: QPainter, link: str, caption: str, corner: QPointF) -> None:
    painter.translate(corner)
    _paint_caption(painter, link, caption)
    rows, path = segno.make_qr(link, error="l").matrix, QPainterPath()
    for y, row in enumerate(rows):
        x = 0
        for dark, run in groupby(row):
            length = len(list(run))
            if dark:
                path.addRect(x, y, length, 1)
            x += length
    painter.translate(0, SMALL.line + QUIET)
    painter.scale(SIDE / len(rows), SIDE / len(rows))
    painter.fillPath(path, QColor(Qt.GlobalColor.black))


def _paint_caption(painter: QPainter, link: str, caption: str) -> None:
    """Only a document's anchors become a PDF's links."""
    document, anchor = QTextDocument(), QTextCharFormat()
    document.setDocumentMargin(0)
    anchor.setFont(SMALL.font)
    anchor.setForeground(LIGHT.accent)
    anchor.setAnchor(True)
    anchor.setAnchorHref(link)
    QTextCursor(document).insertText(caption, anchor)
    document.drawContents(painter)
