"""The page that greets a window with nothing open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QPushButton, QScrollArea, QSizePolicy

from gui import preferences
from gui.icons import application_icon
from gui.widgets import column, holding, label, row, tip
from resources.catalogue import EXAMPLES

_RECENT = 3
_ACROSS = 3


def _card(title: str, detail: str, on_click: Callable[[], object], lines: int = 2) -> QPushButton:
    card = QPushButton()
    card.setProperty("role", "card")
    card.setAccessibleName(title)
    card.setAccessibleDescription(detail)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setAutoDefault(True)  # so that Return presses it
    card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    texts = label(title, "heading", wrap=False), label(detail, "muted", wrap=lines > 1)
    card.setLayout(column(*texts, None, margin=11, spacing=3))
    card.setFixedHeight((lines + 1) * card.fontMetrics().lineSpacing() + 32)
    card.clicked.connect(lambda: on_click())
    return card


def _grid(cards: list[QPushButton]) -> QGridLayout:
    grid = QGridLayout()
    grid.setSpacing(10)
    for place, card in enumerate(cards):
        grid.addWidget(card, *divmod(place, _ACROSS))
    for place in range(_ACROSS):
        grid.setColumnStretch(place, 1)
    return grid


class StartPage(QScrollArea):
    example_chosen = Signal(object)
    file_chosen = Signal(object)

    def __init__(self, open_file: QAction, new: QAction, paste: QAction) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(64))
        motto = "Routes for one or many salesmen, with a proof of how good they are."
        name = column(label("Toursmith", "title"), label(motto, "muted", wrap=False), spacing=0)
        page = column(row(logo, name, None, spacing=14), spacing=8)
        ways_in = [
            _card(
                "Open…",
                "A spreadsheet, TSPLIB, GPX or a project. Or drop it here.",
                open_file.trigger,
            ),
            _card("New…", "An empty table, clicks on a map, or a random problem.", new.trigger),
            _card("Paste", "Distances, points or roads, copied from a spreadsheet.", paste.trigger),
        ]
        self.examples = [
            _card(example.title, example.shows, partial(self.example_chosen.emit, example))
            for example in EXAMPLES
        ]
        recent = [self._recent_card(path) for path in preferences.recent_files()[:_RECENT]]
        for title, cards in (("", ways_in), ("Recent", recent), ("Examples", self.examples)):
            if cards:
                page.addSpacing(12)
                if title:
                    page.addWidget(label(title, "heading"))
                page.addLayout(_grid(cards))
        sheet = holding(page)
        sheet.setMaximumWidth(940)
        middle = row(None, sheet, None, margin=16)
        middle.setStretch(1, 100)
        self.setWidget(holding(column(None, middle, None)))

    def _recent_card(self, path: Path) -> QPushButton:
        folder = self.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideLeft, 260)
        card = _card(path.name, folder, partial(self.file_chosen.emit, path), lines=1)
        card.setToolTip(tip(str(path)))
        return card
