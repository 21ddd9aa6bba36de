"""Looks a table's addresses up in a map file, with progress, and has the doubtful ones reviewed."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QDialogButtonBox, QProgressBar, QPushButton, QWidget

from core.errors import InputError
from core.formats.addresses import looked_up
from core.formats.options import Address, AddressError
from core.osm.reading import read_map
from gui.dialogs.addresses import AddressesDialog
from gui.dialogs.base import Dialog
from gui.dialogs.roads import MAP_FILTER
from gui.map.streets import StreetMap
from gui.model.addresses import Review
from gui.model.tasks import Tasks, explain
from gui.widgets import accepted, ask_open_path, column, label

MAP_WANTED = (
    "Rows have addresses and no coordinates. Choose a map file to find them in: an OpenStreetMap "
    "extract of the region, which is free at download.geofabrik.de. Nothing leaves this computer."
)


class _Found(NamedTuple):
    review: Review
    streets: StreetMap


class LookupDialog(Dialog):
    """Closes by itself, with `found` or with `fault`."""

    def __init__(
        self, parent: QWidget, tasks: Tasks, path: Path, addresses: Sequence[Address]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(path.name)
        self.found: _Found | None = None
        self.fault = ""
        self._doing: tuple[str, float | None] = ("Reading the map", None)  # set by the other thread
        self._is_over = False
        self._text, self._bar = label(), QProgressBar(textVisible=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self._text, self._bar, buttons, margin=14, spacing=10))
        self.setMinimumWidth(380)
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._show)
        timer.start()
        self._show()
        tasks.run(lambda: self._look_up(path, addresses), self._end, self._end)

    def done(self, result: int) -> None:
        self._is_over = True
        super().done(result)

    def _look_up(self, path: Path, addresses: Sequence[Address]) -> _Found:
        review = Review(path, addresses, looked_up(path, addresses, self._watch))
        return _Found(review, StreetMap(read_map(path)))

    def _watch(self, doing: str, share: float | None) -> None:
        if self._is_over:
            raise InputError("Cancelled.")
        self._doing = doing, share

    def _show(self) -> None:
        doing, share = self._doing
        self._text.setText(f"{doing}…")
        self._bar.setRange(0, 100 if share else 0)
        self._bar.setValue(round(100 * (share or 0)))

    def _end(self, outcome: _Found | Exception) -> None:
        if not self._is_over:
            if isinstance(outcome, Exception):
                self.fault = explain(outcome)
            else:
                self.found = outcome
            self.accept()


class MapButton(QPushButton):
    """Shows only while a table has addresses that wait for a map."""

    placed = Signal(object)  # a Review
    failed = Signal(object)

    def __init__(self, tasks: Tasks) -> None:
        super().__init__("Choose a &Map…")
        self._tasks = tasks
        self.addresses: Sequence[Address] = ()
        self.chosen: str | None = None  # the map that placed them
        self.clicked.connect(self._ask)

    def put(self, outcome: object) -> None:
        self.addresses = outcome.addresses if isinstance(outcome, AddressError) else ()
        self.setVisible(bool(self.addresses))

    def _ask(self) -> None:
        window, tasks = self.window(), self._tasks
        path = ask_open_path(window, "Open a Map", MAP_FILTER)
        if not (path and accepted(lookup := LookupDialog(window, tasks, path, self.addresses))):
            return
        if (found := lookup.found) is None:
            self.failed.emit(InputError(lookup.fault))
        elif not found.review.doubtful or accepted(AddressesDialog(window, tasks, *found)):
            self.chosen = str(path.absolute())
            self.placed.emit(found.review)
