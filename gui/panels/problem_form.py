"""The fleet, the objective and the limits, in plain words."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QToolButton, QWidget

from core.errors import Cure, InputError, worded
from core.model import kinds
from core.model.problem import Objective, Problem, Salesmen
from core.model.settings import SETTINGS, Settings, settings_of
from core.model.text import counted
from gui.model import edits
from gui.model.side_tables import SIDE_TABLES
from gui.panels.fields import Choice, CityChoice, Count, Form
from gui.panels.legs import LegRules
from gui.panels.limits import Limits
from gui.panels.side_tables import TableRow
from gui.session import Session
from gui.widgets import column, label, tip

OBJECTIVES = {
    Objective.TOTAL: ("Total length", "The least sum of all routes (min-sum)"),
    Objective.LONGEST_ROUTE: ("Longest route", "Balances the work among the salesmen (min-max)"),
    Objective.LONGEST_DAY: ("Longest day", "Balances the hours, with service and waiting"),
    Objective.BOTTLENECK: ("Longest leg", "Keeps every single leg short (bottleneck)"),
}
_EXACTLY, _BETWEEN, _ANY = range(3)
_UNFOLDED = ("salesmen", "open_routes", "end", "depot", "objective", "clock", "pins", "locks")


def _ties(problem: Problem) -> str:
    counts = ((len(problem.pins), "pinned stop"), (len(problem.locks), "locked route"))
    return ", ".join(counted(count, noun) for count, noun in counts if count)


def _field_for(cure: Cure) -> str | None:
    title = cure.setting in SETTINGS and SETTINGS[cure.setting].title
    return f"see “{title}”" if title else None


def _without_unit(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_without_unit, value))
    return float(value) if isinstance(value, kinds.Minutes) else value


class ProblemForm(QWidget):
    """Settings that make no problem stay in the form, with an objection, until they are mended."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.fleet = Choice("Exactly", "Between", "Any number")
        self.salesmen, self.most_salesmen = Count(1), Count(1)
        self.open_routes, self.all_open = Count(0), QCheckBox("All")
        self.end, self.depot = CityChoice(SETTINGS["end"].blank), CityChoice()
        self.central = QToolButton()
        self.objective = Choice(*(title for title, _ in OBJECTIVES.values()))
        self.legs = LegRules(session)
        self.tables = {table.name: TableRow(session, table) for table in SIDE_TABLES}
        self.pins, self.unpin = label(), QToolButton()
        self._aside = label(role="muted")
        folded = [setting for name, setting in SETTINGS.items() if name not in _UNFOLDED]
        self.limits = Limits("Limits", (each for each in folded if not each.workday))
        self.limits.form.addRow(self.legs)
        self.day = Limits("Loads and times", (each for each in folded if each.workday))
        for table in SIDE_TABLES:
            self.day.form.add(table.title, table.hint, self.tables[table.name])
        self._form, self._folds = self._fleet_form(), (self.limits, self.day)
        fleet = QWidget()
        fleet.setLayout(self._form)
        self.setLayout(column(fleet, *self._folds))
        for field in (
            *(self.fleet, self.salesmen, self.most_salesmen, self.open_routes, self.end),
            *(self.depot, self.objective, *self._folds),
        ):
            field.edited.connect(self._commit)
        self.all_open.clicked.connect(self._commit)
        self.central.clicked.connect(self._choose_central_depot)
        self.unpin.clicked.connect(session.adjuster.clear_pins)
        self.depot.warned.connect(session.warned)
        self.end.warned.connect(session.warned)
        self._filled_from: Problem | None = None
        session.changed.connect(self._follow)
        session.document.replaced.connect(self._fold_up)

    def _fleet_form(self) -> Form:
        form = Form()
        self.fleet.setAccessibleName("Kind of fleet")
        self.most_salesmen.setAccessibleName("Most salesmen")
        self.all_open.setAccessibleName("All routes are open")
        self.central.setText("Central")
        self.central.setAccessibleName("Choose the central city as the depot")
        self.central.setToolTip(tip("Choose the city in the middle of the others"))
        self.unpin.setText("Clear")
        self.unpin.setAccessibleName("Clear the pins and locks")
        for index, (_, detail) in enumerate(OBJECTIVES.values()):
            self.objective.explain(index, detail)

        def add(name: str, *fields: QWidget) -> QWidget:
            return form.add(SETTINGS[name].title, SETTINGS[name].hint, *fields)

        conjunction = label("and", wrap=False)
        conjunction.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for box in (self.salesmen, self.most_salesmen):
            box.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            box.setFixedWidth(box.fontMetrics().horizontalAdvance("0000") + 28)
        add("salesmen", self.fleet, self.salesmen)
        self._most_row = form.add("", SETTINGS["salesmen"].hint, conjunction, self.most_salesmen)
        self._open_row = add("open_routes", self.open_routes, self.all_open)
        self._end_row = add("end", self.end)
        self._depot_row = add("depot", self.depot, self.central)
        form.addRow(self._aside)
        add("objective", self.objective)
        hint = "A pin ties a stop to one salesman, and a lock keeps his whole route"
        self._pins_row = form.add("Pins", hint, self.pins, self.unpin)
        return form

    def _follow(self) -> None:
        if (problem := self._session.problem) is None:
            return
        if problem is not self._filled_from:
            self._fill(problem)
        elif isinstance(self._proposal(problem), str):
            self._commit()  # only the options changed, and the objection stands

    def _fill(self, problem: Problem) -> None:
        self._filled_from = problem
        least, most = problem.asked_salesmen
        ranged = isinstance(problem.salesmen, tuple)
        self.fleet.setCurrentIndex(_ANY if most is None else _BETWEEN if ranged else _EXACTLY)
        if most is not None:
            self.salesmen.put(least)
            self.most_salesmen.put(most if ranged else most + 2)
        self.all_open.setChecked(problem.open_routes == "all")
        self.open_routes.put(problem.open_among(least))
        self.end.put(problem.instance, problem.end)
        self.depot.put(problem.instance, problem.depot)
        self.objective.setCurrentIndex(list(OBJECTIVES).index(problem.objective))
        for fold in self._folds:
            fold.put(problem)
        for table in self.tables.values():
            table.put(problem)
        self.pins.setText(_ties(problem))
        self._arrange(problem)

    def _fold_up(self) -> None:
        for fold in self._folds:
            fold.head.setChecked(False)
        self._filled_from = None

    def _arrange(self, problem: Problem) -> None:
        """What the fleet's table or real roads decide steps aside."""
        own_depot = edits.has_own_depot(problem)
        self._aside.setText(
            f"{'Open routes' if own_depot else 'Depots and open routes'}: see Fleet"
        )
        self.salesmen.setVisible(self.fleet.currentIndex() != _ANY)
        self.open_routes.setEnabled(not self.all_open.isChecked())
        any_open = self.all_open.isChecked() or self.open_routes.value() > 0
        for part, shown in (
            (self._most_row, self.fleet.currentIndex() == _BETWEEN),
            (self._open_row, not problem.fleet),
            (self._end_row, any_open),
            (self._depot_row, own_depot),
            (self._aside, bool(problem.fleet)),
            (self._pins_row, bool(problem.pins or problem.locks)),
        ):
            self._form.setRowVisible(part, shown)
        for field in (self.day.fields["speed"], self.tables["durations"]):
            if row := field.parentWidget():
                self.day.form.setRowVisible(row, not problem.instance.streets)
        for fold in self._folds:
            fold.arrange(list(OBJECTIVES)[self.objective.currentIndex()], problem.fleet or ())

    def _settings(self, problem: Problem) -> Settings:
        least, most = self.salesmen.value(), self.most_salesmen.value()
        fleets: tuple[Salesmen, ...] = (least, (least, most), "any")
        open_routes = "all" if self.all_open.isChecked() else self.open_routes.value()
        objective = list(OBJECTIVES)[self.objective.currentIndex()]
        typed = self.limits.values(objective) | self.day.values(objective)
        changed = {name: value for name, value in typed.items() if value != getattr(problem, name)}
        settings = {
            "objective": objective,
            "salesmen": fleets[self.fleet.currentIndex()],
            "open_routes": open_routes,
            **edits.depot_at(problem, self.depot.value() or 0),
            "end": self.end.value() if open_routes else None,
            "clock": problem.clock or any(map(kinds.has_unit, changed.values())),
            **{name: _without_unit(value) for name, value in changed.items()},
        }
        return settings | {"clock": edits.keeps_clock(settings_of(problem) | settings)}

    def _proposal(self, problem: Problem) -> Settings | str:
        """The settings that differ from the problem's, or why they make no problem."""
        try:
            settings = self._settings(problem).items()
            changed = {name: value for name, value in settings if value != getattr(problem, name)}
            if changed:
                replace(problem, **changed)
        except InputError as error:
            return worded(error.message, _field_for)
        return changed

    def _commit(self) -> None:
        if (problem := self._session.problem) is None:
            return
        self._arrange(problem)
        proposal = self._proposal(problem)
        self._session.object_to(proposal if isinstance(proposal, str) else None)
        if not proposal:
            self._fill(problem)
        elif not isinstance(proposal, str):
            self._session.document.configure("Change of Settings", **proposal)

    def _choose_central_depot(self) -> None:
        edits.choose_central_depot(self._session.document)
