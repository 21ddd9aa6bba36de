"""Lists the addresses that are in doubt, to be confirmed, put on the map, retyped or left out."""

from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import (
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QListWidget,
    QPushButton,
    QTableView,
    QWidget,
)

from core.formats.addresses import looked_up
from core.formats.options import Address
from core.geocoding.match import Candidate, Grade, Match
from gui.dialogs.base import Dialog
from gui.dialogs.spot_picker import SpotPicker
from gui.map.streets import StreetMap
from gui.model.addresses import Review
from gui.model.tasks import Latest, Tasks, explain
from gui.theme import theme
from gui.widgets import column, label, row, set_role, tidy_table

Index = QModelIndex | QPersistentModelIndex

_HEADINGS = {"Row": 5, "Name": 13, "Address": 30, "Grade": 7, "State": 10}  # widths in letters
_BY_HAND = "Put on the map by hand"
_ROOT = QModelIndex()


class _Rows(QAbstractTableModel):
    def __init__(self, review: Review, parent: QWidget) -> None:
        super().__init__(parent)
        self._review = review

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self._review.doubtful)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        return [*_HEADINGS][section] if across and role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        address = self._review.doubtful[index.row()]
        match = self._review.match(address.row)
        if address.row in self._review.left_out:
            state, colour = "Left out", theme().muted
        elif match.best is None:
            state, colour = "Not placed", theme().bad
        else:
            state, colour = ("In doubt", theme().ink) if match.doubt else ("Settled", theme().good)
        if role == Qt.ItemDataRole.DisplayRole:
            cells = (str(address.row), address.name, address.text, match.grade.value, state)
            return cells[index.column()]
        is_state = index.column() == len(_HEADINGS) - 1
        return colour if role == Qt.ItemDataRole.ForegroundRole and is_state else None


class AddressesDialog(Dialog):
    """Return confirms the chosen place and moves on, and goes on once no doubt is left."""

    def __init__(self, parent: QWidget, tasks: Tasks, review: Review, streets: StreetMap) -> None:
        super().__init__(parent)
        self.setWindowTitle("Check Addresses")
        self._review, self._looking = review, Latest(tasks)
        self._choices: list[Candidate] = []
        self.table, self.choices, self.map = QTableView(), QListWidget(), SpotPicker(tasks, streets)
        self.summary, self.doubt, self.text = label(), label(), QLineEdit()
        self.look_up = QPushButton("Look &Up", autoDefault=False)
        self.confirm = QPushButton("&Confirm", autoDefault=False)
        self.leave_out = QPushButton("&Leave Out", autoDefault=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go_on = buttons.addButton("&Go On", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._stop_looking)
        self.table.selectionModel().currentRowChanged.connect(self._show_row)
        self.choices.itemSelectionChanged.connect(self._show_choice)
        self.choices.itemDoubleClicked.connect(self._confirm)
        self.map.picked.connect(self._put)
        self.text.textEdited.connect(lambda: self.look_up.setDefault(True))
        self.look_up.clicked.connect(self._look_up)
        self.confirm.clicked.connect(self._confirm)
        self.leave_out.clicked.connect(self._leave_out)
        rows = [each.row for each in review.doubtful]
        self.table.selectRow(rows.index([*review.unplaced(), rows[0]][0]))
        self.choices.setFocus()

    @property
    def _address(self) -> Address:
        return self._review.doubtful[self.table.currentIndex().row()]

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        tidy_table(self.table)
        self.table.setModel(_Rows(self._review, self))
        for place, letters in enumerate(_HEADINGS.values()):
            self.table.setColumnWidth(place, self.fontMetrics().horizontalAdvance("n") * letters)
        self.table.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.table.setAccessibleName("Addresses in doubt")
        self.text.setAccessibleName("The address to look up")
        self.choices.setAccessibleName("Places that it may be")
        self.choices.setFixedHeight(self.fontMetrics().height() * 5)
        hint = label("Or click the map.", "muted", wrap=False)
        right = column(
            *(row(self.text, self.look_up), self.doubt, self.choices, self.map),
            row(hint, None, self.leave_out, self.confirm),
        )
        right.setStretchFactor(self.map, 1)
        body = row(self.table, right, spacing=14)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.setLayout(column(self.summary, body, buttons, margin=14, spacing=10))
        self.resize(min(1120, self.screen().size().width()), 640)

    def _show_row(self) -> None:
        self._looking.cancel()
        self.text.setText(self._address.text)
        self._show_match()

    def _show_match(self, *, move_map: bool = True) -> None:
        match = self._review.match(self._address.row)
        self._choices = self._review.choices(self._address.row)
        self.doubt.setText(match.doubt or "This one is settled.")
        set_role(self.doubt, "caution" if match.doubt else "note")
        self.choices.blockSignals(True)
        self.choices.clear()
        self.choices.addItems([f"{each.title}  ({each.grade})" for each in self._choices])
        self.choices.setCurrentRow(0 if match.best else -1)
        self.choices.blockSignals(False)
        self.map.mark(match.best, self._choices)
        if move_map:
            self.map.show_around([match.best] if match.best else self._choices)
        self._refresh()

    def _chosen(self) -> Candidate | None:
        """Not the current row, which the focus alone would make the answer to a question."""
        return next((self._choices[at.row()] for at in self.choices.selectedIndexes()), None)

    def _show_choice(self) -> None:
        if chosen := self._chosen():
            self.map.mark(chosen, self._choices)
            self.map.show_around([chosen])
        self._refresh()

    def _refresh(self) -> None:
        review = self._review
        unplaced, waiting = len(review.unplaced()), self._open_lines()
        sure = len(review.matches) - len(review.doubtful)
        text = f"{sure:,} of {len(review.matches):,} addresses were found without a doubt."
        if unplaced:
            text += f" To go on, place or leave out the {unplaced:,} not yet placed."
        elif waiting:
            text += " Those that you leave in doubt stay where they are shown."
        self.summary.setText(text)
        self.confirm.setEnabled(self._chosen() is not None)
        self.go_on.setEnabled(not unplaced and len(review.left_out) < len(review.matches))
        (self.confirm if waiting else self.go_on).setDefault(True)
        self.table.viewport().update()

    def _open_lines(self) -> list[int]:
        return [k for k, each in enumerate(self._review.doubtful) if self._review.is_open(each.row)]

    def _move_on(self) -> None:
        here, waiting = self.table.currentIndex().row(), self._open_lines()
        if waiting:
            self.table.selectRow(next((line for line in waiting if line > here), waiting[0]))
        else:
            self._show_match(move_map=False)
        self.choices.setFocus()

    def _confirm(self) -> None:
        if chosen := self._chosen():
            self._review.confirm(self._address.row, chosen)
            self._move_on()

    def _leave_out(self) -> None:
        self._review.left_out.add(self._address.row)
        self._move_on()

    def _put(self, longitude: float, latitude: float) -> None:
        self._looking.cancel()
        self._review.confirm(
            self._address.row, Candidate(_BY_HAND, longitude, latitude, Grade.HOUSE)
        )
        self._show_match(move_map=False)

    def _look_up(self) -> None:
        retyped = Address(self._address.row, address=self.text.text())
        find = partial(looked_up, self._review.path, [retyped])
        self._looking.run(find, self._take, lambda error: self.doubt.setText(explain(error)))

    def _take(self, matches: list[Match]) -> None:
        self._review.retry(self._address.row, matches[0])
        self._show_match()

    def _stop_looking(self) -> None:
        self._looking.cancel()
        self.map.clear()
