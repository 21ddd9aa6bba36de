"""One page of the manual. It reads only files, and leaves the web to the user's browser."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QFontDatabase,
    QImage,
    QResizeEvent,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from gui.help.manual import html_of
from gui.theme import Theme, theme, watch

_MARGIN = 18
_STEP = 40  # pixels; pictures are scaled anew only when the page's width has changed by this
_Resource = QTextDocument.ResourceType


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Page")
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # a steady width
        font = self.font()
        font.setPointSizeF(1.1 * font.pointSizeF())
        self.setFont(font)
        self.document().setDocumentMargin(_MARGIN)
        self._picture_width = 0
        self._pictures: set[Path] = set()  # those of this page
        self._words: Sequence[str] = ()
        self.anchorClicked.connect(self._follow_link)
        self.sourceChanged.connect(self._mark_words)
        watch(self._restyle)

    @property
    def page(self) -> Path:
        return Path(self.source().toLocalFile())

    def go_to(self, page: Path, anchor: str = "") -> None:
        url = QUrl.fromLocalFile(page)
        if anchor:
            url.setFragment(anchor)
        self.setSource(url, _Resource.HtmlResource)

    def mark(self, words: Sequence[str]) -> None:
        """On this page and on those that follow."""
        self._words = words
        self._mark_words()

    def show_next_mark(self) -> None:
        """Scroll on, if the first marked word from here is out of sight."""
        tops = (self.cursorRect(each.cursor).top() for each in self.extraSelections())
        below = min((top for top in tops if top >= 0), default=0)
        if below > (height := self.viewport().height()) - 2 * _MARGIN:
            self.verticalScrollBar().setValue(
                self.verticalScrollBar().value() + below - height // 2
            )

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        path = Path(self.source().resolved(name).toLocalFile())
        if not path.is_file():
            return None
        if kind == _Resource.ImageResource.value:
            self._pictures.add(path)
            return self._picture(path)
        self._pictures.clear()
        return html_of(path)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        width = max(1, (self.viewport().width() - 2 * _MARGIN) // _STEP) * _STEP
        if width != self._picture_width:
            self._picture_width, document = width, self.document()
            for path in self._pictures:
                url = QUrl.fromLocalFile(path)
                document.addResource(_Resource.ImageResource.value, url, self._picture(path))
            document.markContentsDirty(0, document.characterCount())

    def _picture(self, path: Path) -> QImage:
        """Scaled here, since Qt's own scaling drops pixels and makes small print unreadable."""
        image, ratio = QImage(str(path)), self.devicePixelRatioF()
        width = round(ratio * min(image.width(), max(_STEP, self._picture_width)))
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image

    def _follow_link(self, link: QUrl) -> None:
        target = self.source().resolved(link)
        if not target.isLocalFile():
            QDesktopServices.openUrl(target)
        else:
            self.go_to(Path(target.toLocalFile()), target.fragment())

    def _mark_words(self) -> None:
        marks = []
        for word in self._words:
            cursor = QTextCursor(self.document())
            while not (cursor := self.document().find(word, cursor)).isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(theme().tint(theme().caution, 0.4))
                marks.append(mark)
        self.setExtraSelections(marks)

    def _restyle(self) -> None:
        self.document().setDefaultStyleSheet(_style_sheet(theme()))
        if not self.source().isEmpty():
            scrolled = self.verticalScrollBar().value()
            self.reload()
            self.verticalScrollBar().setValue(scrolled)


def _style_sheet(colours: Theme) -> str:
    panel, line = colours.panel.name(), colours.line.name()
    fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
    return f"""
        h1, h2, h3 {{ font-weight: 600; margin-bottom: 4px; }}
        h2 {{ margin-top: 24px; }}
        h3 {{ margin-top: 16px; }}
        p {{ margin-top: 5px; margin-bottom: 9px; }}
        li {{ margin-bottom: 4px; }}
        a {{ color: {colours.accent.name()}; text-decoration: none; }}
        code, pre {{ font-family: '{fixed}'; background-color: {panel}; }}
        pre {{ white-space: pre-wrap; }}
        table {{ border-collapse: collapse; margin-top: 4px; margin-bottom: 10px; }}
        th, td {{ border: 1px solid {line}; }}
        th {{ background-color: {panel}; text-align: left; font-weight: 600; }}
    """
