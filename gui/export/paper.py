"""Pages, laid out before they are painted, so that one can name the number of another.

Lengths are pixels at 96 to the inch. Text is drawn as it is, and never taken for markup.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from gui.theme import LIGHT

Drawing = Callable[[QPainter], object]

FOOTER = 26  # its height
_LEADING = 1.4


class Style(NamedTuple):
    size: int = 11
    bold: bool = False
    colour: str = LIGHT.ink.name()

    @property
    def line(self) -> int:
        return round(_LEADING * self.size)

    @property
    def font(self) -> QFont:
        font = QFont()
        font.setPixelSize(self.size)
        font.setBold(self.bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # as wide on any device
        return font

    def width(self, text: str) -> float:
        return QFontMetricsF(self.font).horizontalAdvance(text)

    def shortened(self, text: str, width: float) -> str:
        metrics = QFontMetricsF(self.font)
        return metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width)

    def wrapped(self, text: str, width: float) -> list[str]:
        """Broken between words if it can be, in any script. The text's own lines are kept."""
        paragraphs = filter(None, (" ".join(line.split()) for line in text.splitlines()))
        return [line for each in paragraphs for line in _lines(each, self.font, width)]

    def flowed(self, texts: Iterable[str], width: float) -> list[str]:
        """Short texts share a line, so that none is broken that a line could hold."""
        lines: list[str] = []
        for text in texts:
            own = self.wrapped(text, width)
            if lines and len(own) == 1 and self.width(both := f"{lines[-1]} · {own[0]}") <= width:
                lines[-1] = both
            else:
                lines += own
        return lines


PLAIN, BOLD, TITLE = Style(), Style(bold=True), Style(22, bold=True)
MUTED, SMALL = Style(colour=LIGHT.muted.name()), Style(9, colour=LIGHT.muted.name())
ALARM = Style(bold=True, colour=LIGHT.bad.name())


class Text(NamedTuple):
    text: str
    x: float
    y: float  # the top of its line
    style: Style


@dataclass
class Page:
    section: str  # whose it is
    drawings: list[Drawing] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    opens: bool = False  # it is the first of its section

    def write(self, text: str, x: float, y: float, style: Style, *, right: bool = False) -> None:
        """With `right`, the text ends at `x`."""
        if text:
            self.texts.append(Text(text, x - style.width(text) if right else x, y, style))

    def fill(self, box: QRectF, colour: QColor) -> None:
        self.drawings.append(lambda painter: painter.fillRect(box, colour))

    def paint(self, painter: QPainter) -> None:
        for drawing in self.drawings:
            painter.save()
            drawing(painter)
            painter.restore()
        for text, x, y, style in self.texts:
            painter.setFont(style.font)
            painter.setPen(QColor(style.colour))
            painter.drawText(QPointF(x, y + 1.05 * style.size), text)


class Paper:
    """Is filled from the top down, and turns the page when that is full."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height - FOOTER
        self.pages: list[Page] = []
        self.y = 0.0
        self.on_turn: Callable[[], None] | None = None  # repeats a table's head

    @property
    def page(self) -> Page:
        return self.pages[-1]

    def begin(self, section: str) -> None:
        self.pages.append(Page(section, opens=True))
        self.y, self.on_turn = 0.0, None

    def need(self, height: float) -> None:
        """What would not fit on a new page either may as well begin here."""
        if self.y + height > self.height and height < 0.8 * self.height:
            self.pages.append(Page(self.page.section))
            self.y = 0.0
            if self.on_turn:
                self.on_turn()

    def paragraph(self, text: str, style: Style = PLAIN, left: float = 0.0) -> None:
        for line in style.wrapped(text, self.width - left):
            self.need(style.line)
            self.page.write(line, left, self.y, style)
            self.y += style.line

    def rule(self, colour: QColor, thickness: float = 1.0, width: float | None = None) -> None:
        self.page.fill(QRectF(0, self.y, width or self.width, thickness), colour)
        self.y += thickness

    def finish(self, name: str) -> list[Page]:
        """With a footer on each page."""
        y = self.height + FOOTER - SMALL.line
        for number, page in enumerate(self.pages, 1):
            whose = (SMALL.shortened(text, 0.38 * self.width) for text in (name, page.section))
            page.write(" · ".join(filter(None, whose)), 0, y, SMALL)
            page.write(f"Page {number} of {len(self.pages)}", self.width, y, SMALL, right=True)
        return self.pages


def _lines(text: str, font: QFont, width: float) -> Iterator[str]:
    layout, option, units = QTextLayout(text, font), QTextOption(), text.encode("utf-16-le")
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        start, end = line.textStart(), line.textStart() + line.textLength()
        yield units[2 * start : 2 * end].decode("utf-16-le").rstrip()
    layout.endLayout()
