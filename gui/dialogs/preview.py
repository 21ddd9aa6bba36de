"""Shows what was understood of a table, and lets the user correct it before it is opened."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QDialogButtonBox,
    QPushButton,
    QWidget,
)

from core.errors import Cure, InputError, cures_of, worded
from core.files.progress import Progress
from core.formats.options import (
    ADDRESS_ROLES,
    KIND_TITLES,
    OPTIONAL_ROLES,
    ROLES,
    SEPARATORS,
    STOP_ROLES,
    AddressError,
    AmbiguityError,
    Column,
    Kind,
    Preview,
    Reading,
    ReadOptions,
)
from core.model.problem import Problem
from gui.dialogs.base import Dialog
from gui.dialogs.lookup import MAP_WANTED, MapButton
from gui.dialogs.preview_table import PreviewTable
from gui.dialogs.roads import RoadsButton
from gui.dialogs.rules import RulesForm, Unanswered
from gui.model.addresses import Review, roads_of
from gui.model.road_edits import RoadChoice
from gui.model.tasks import Latest, explain
from gui.model.work import problem_in
from gui.panels.fields import Amount, Count, Form, Pick
from gui.session import Session
from gui.widgets import column, holding, label, literal, row, set_role

Reader = Callable[[ReadOptions, Progress], Reading]

FIRST_OPTIONS = ReadOptions(file_rules=True)

_LAYOUT = ("sheet", "separator", "encoding", "kind")  # after these, the columns are found anew
_OF_ADDRESSES = (*_LAYOUT, *ADDRESS_ROLES, "first_row", "header", "latitude", "longitude")
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1256", "gb18030", "shift_jis")


def _with_role(columns: Mapping[str, Column], role: str, column: Column) -> dict[str, Column]:
    """A rule that had the column gives it up."""
    taken = (other for other in STOP_ROLES if column is not None and columns.get(other) == column)
    return {**columns, **dict.fromkeys(taken), role: column}


class PreviewDialog(Dialog):
    """Only what the user changed is passed on, so that the reader works out the rest afresh."""

    def __init__(
        self, parent: QWidget, session: Session, name: str, read: Reader, first: Reading | Exception
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self.reading: Reading | None = None
        self.problem: Problem | None = None  # that of the reading, with the answers about the day
        self._name, self._readings, tasks = name, session.readings, session.tasks
        self._readings.progressed.connect(self._show_progress)
        self._read, self._rereading, self._asked = read, Latest(tasks), FIRST_OPTIONS
        self._checking, self._outcome = Latest(tasks), first
        self.roads, self.map_button = RoadsButton(), MapButton(tasks)
        self.map_button.placed.connect(self._take_places)
        self.map_button.failed.connect(self.report)
        self.roads.chosen.connect(lambda: self._show(self._outcome))
        self.rules = RulesForm()
        self.rules.corrected.connect(self._correct)
        self.rules.day.edited.connect(self._check)
        self.picks = {
            name: Pick()
            for name in ("kind", "sheet", "separator", "decimal", "encoding", "header", "two_way")
        }
        self.columns = {
            role: Pick() for roles in (*ROLES.values(), ADDRESS_ROLES) for role in roles
        }
        self.first_row, self.no_road = Count(1), Amount("Only empty, -, x, inf")
        self.pass_through = QCheckBox("Routes may pass through other cities")
        self.table, self.summary = PreviewTable(), label()
        self._answers = column()
        self._form = Form()
        self._titles: dict[str, str] = {}
        self._advised: set[str] = set()  # settings that a message has named, which stay on show
        self._rows = self._add_rows()
        self._titles |= self.rules.titles
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.open_button = buttons.addButton("Open", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(self.map_button, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._stop_reading)
        self._side = side = QWidget()
        side.setLayout(self._form)
        side.hide()
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 47)
        middle = holding(column(self.table, self.summary, self._answers))
        body = row(side, middle, self.rules, spacing=14)
        self.setLayout(column(body, buttons, margin=14, spacing=10))
        self._show(first)
        self.resize(960, 500)
        self._make_room()
        self.rules.switch.clicked.connect(self._make_room)
        (self.map_button if self.map_button.addresses else self.open_button).setFocus()
        self.rules.day.ask()

    @property
    def _roads(self) -> RoadChoice | None:
        return self.roads.choice if self.reading and self.reading.instance.geographic else None

    def _make_room(self) -> None:
        if self.rules.switch.isChecked():
            self.resize(max(self.width(), min(1240, self.screen().size().width())), self.height())

    def _add_rows(self) -> dict[str, QWidget]:
        fields: dict[str, tuple[str, str, Any]] = {
            "sheet": ("Sheet", "The sheet of the workbook", self.picks["sheet"]),
            "kind": ("It holds", "What kind of table this is", self.picks["kind"]),
            **{
                role: (
                    f"{role.split('_')[-1].title()} column",
                    f"The column that holds '{role}'",
                    pick,
                )
                for role, pick in self.columns.items()
            },
            "two_way": ("Roads", "Whether a listed road also leads back", self.picks["two_way"]),
            "no_road": ("No road", "A number that means no road, such as 0 or 999", self.no_road),
            "first_row": ("First row", "Where the table begins, with its headings", self.first_row),
            "header": ("That row has", "Whether the table has headings", self.picks["header"]),
            "separator": ("Separator", "What stands between two cells", self.picks["separator"]),
            "decimal": ("Decimals", "The decimal mark", self.picks["decimal"]),
            "encoding": ("Encoding", "Change it if names look garbled", self.picks["encoding"]),
        }
        rows = {}
        for name, (title, hint, field) in fields.items():
            rows[name], self._titles[name] = self._form.add(title, hint, field), title
            field.edited.connect(partial(self._correct, name, field.value))
        rows["roads"] = self._form.add("Distances", "Straight lines, or real roads", self.roads)
        self._titles["roads"] = "Distances"
        self._form.addRow(self.pass_through)
        self._form.addRow(self.rules.switch)
        self.pass_through.setToolTip("Each leg then follows the shortest path along the roads")
        self.pass_through.clicked.connect(
            lambda: self._correct("pass_through", self.pass_through.isChecked)
        )
        return {**rows, "pass_through": self.pass_through}

    def _correct(self, name: str, value: Callable[[], Any]) -> None:
        asked = replace(self._asked, columns={}) if name in _LAYOUT else self._asked
        if name in _OF_ADDRESSES:
            asked = replace(asked, geocode=None, left_out=())
        if name == "file_rules":
            kept = {role: at for role, at in asked.columns.items() if role not in STOP_ROLES}
            asked = replace(asked, columns=kept, fleet_sheet=None)
        try:
            if name in (*self.columns, *STOP_ROLES):
                asked = replace(asked, columns=_with_role(asked.columns, name, value()))
            else:
                asked = replace(asked, **{name: value()})
        except InputError as error:
            self._show(error)
        else:
            if asked != self._asked or self.reading is None:
                self._reread(asked)

    def _take_places(self, review: Review) -> None:
        self.roads.put(self.roads.choice or roads_of(review.path))
        self._reread(review.applied(self._asked))

    def _reread(self, options: ReadOptions) -> None:
        self._asked, self.reading, self.problem = options, None, None
        self._checking.cancel()
        self.open_button.setEnabled(False)
        self.summary.setText("Reading…")
        task = self._readings.task(self._name, partial(self._read, options))
        self._rereading.run(task, self._show, self._show)

    def _show_progress(self, doing: str, share: float | None) -> None:
        if doing and self._rereading.busy:
            self.summary.setText(f"Reading… {share:.0%}")

    def _stop_reading(self) -> None:
        self._rereading.cancel()
        self._readings.cancel()
        self._checking.cancel()

    def _show(self, outcome: Reading | Exception) -> None:
        preview: Preview | None = getattr(outcome, "preview", None)
        self._outcome = outcome
        self.map_button.put(outcome)
        (self.map_button if self.map_button.addresses else self.open_button).setDefault(True)
        self.reading = outcome if isinstance(outcome, Reading) else None
        self.report(outcome if isinstance(outcome, Exception) else None)
        while (item := self._answers.takeAt(0)) and (button := item.widget()):
            button.deleteLater()
        for choice in outcome.choices if isinstance(outcome, AmbiguityError) else ():
            button = QPushButton(literal(choice.title), autoDefault=False)
            button.clicked.connect(lambda _, options=choice.options: self._reread(options))
            self._answers.addWidget(button)
        if preview:
            self._side.show()
            self._fill_form(preview)
            self.table.put(preview, with_rules=bool(self._asked.file_rules))
        self.rules.put(
            preview, self._asked, read=self.reading is not None, on_roads=bool(self._roads)
        )
        self._check()

    def _check(self) -> None:
        """Open only once the reading and the answers make a problem, so that nothing is lost."""
        self.problem = None
        self.open_button.setEnabled(False)
        self._checking.cancel()
        if reading := self.reading:
            try:
                answers = self.rules.day.answers()
            except InputError as error:
                self.report(error)
            else:
                self._checking.run(
                    partial(problem_in, reading, answers, self._roads), self._allow, self.report
                )

    def _allow(self, problem: Problem) -> None:
        self.problem = problem
        self.open_button.setEnabled(True)
        self.report(None)

    def report(self, error: Exception | None) -> None:
        messages, role = [], "note"
        if (reading := self.reading) and (preview := reading.preview):
            # A list of doubtful addresses has had a dialog of its own.
            warnings = [
                w.partition("\n  Row")[0] if "\n  Row" in w else w for w in reading.warnings
            ]
            messages = [f"{preview.summary} {preview.rules.summary}".strip(), *warnings]
            if self._roads:
                messages.insert(1, "Real roads will take the place of the straight lines.")
            role = "caution" if warnings else role
        if isinstance(error, AddressError):
            messages, role = [MAP_WANTED], "caution"
        elif error:
            messages.append(error.message if isinstance(error, InputError) else explain(error))
            role = "caution" if isinstance(error, AmbiguityError | Unanswered) else "error"
        set_role(self.summary, role)
        self._advised |= {cure.setting for message in messages for cure in cures_of(message)}
        self.summary.setText("\n".join(worded(message, self._field_for) for message in messages))

    def _field_for(self, cure: Cure) -> str | None:
        title = self._titles.get(cure.setting)
        return title and f"see “{title}”"

    def _fill_form(self, preview: Preview) -> None:
        settled = preview.options
        offers: dict[str, dict[Any, str]] = {
            "kind": dict(KIND_TITLES),
            "sheet": {sheet: sheet for sheet in preview.sheets},
            "separator": {mark: name.title() for name, mark in SEPARATORS.items()},
            "decimal": {".": "Point: 1.5", ",": "Comma: 1,5"},
            "encoding": {name: name for name in _ENCODINGS},
            "header": {True: "Headings", False: "Data"},
            "two_way": {True: "Lead both ways", False: "Are one-way"},
        }
        for name, titles in offers.items():
            self.picks[name].offer(titles, getattr(settled, name))
        for role, pick in self.columns.items():
            nothing: dict[Any, str] = {None: "None"} if role in OPTIONAL_ROLES else {}
            pick.offer(nothing | dict(enumerate(preview.headings)), settled.columns.get(role))
        self.first_row.put(settled.first_row)
        self.no_road.put(settled.no_road)
        self.pass_through.setChecked(settled.pass_through)
        shown = {
            "kind",
            "first_row",
            "header",
            "decimal",
            *(ROLES[settled.kind] if settled.kind else ()),
        }
        if {*settled.columns, *self._asked.columns} & {*ADDRESS_ROLES}:
            shown |= set(ADDRESS_ROLES) if settled.kind is Kind.GEOGRAPHIC else set()
        shown |= {"sheet"} if preview.sheets else {"separator", "encoding"}
        shown |= {"no_road", "pass_through"} if settled.kind in (Kind.MATRIX, Kind.ROADS) else set()
        shown |= {"two_way"} if settled.kind is Kind.ROADS else set()
        if not (preview.sheets or settled.separator):  # a map's places, which have no layout
            shown, self._advised = set(), set()
        shown |= {"roads"} if settled.kind is Kind.GEOGRAPHIC else set()
        for name, holder in self._rows.items():
            self._form.setRowVisible(holder, name in shown | self._advised)
