"""The fleet, the objective and the limits, in plain words."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QToolButton, QWidget

from core.errors import InputError
from core.model.problem import Objective, Problem, Salesmen
from core.model.settings import SETTINGS, Settings
from gui.model import edits
from gui.model.runs import same_problem
from gui.panels.fields import Choice, CityChoice, Count, Form
from gui.panels.legs import LegRules
from gui.panels.limits import Limits
from gui.session import Session
from gui.widgets import column, tip

OBJECTIVES = {
    Objective.TOTAL: ("Total length", "The least sum of all routes (min-sum)"),
    Objective.LONGEST_ROUTE: ("Longest route", "Balances the work among the salesmen (min-max)"),
    Objective.BOTTLENECK: ("Longest leg", "Keeps every single leg short (bottleneck)"),
}
_EXACTLY, _BETWEEN, _ANY = range(3)
_UNFOLDED = ("salesmen", "open_routes", "end", "depot", "objective")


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
        folded = (setting for name, setting in SETTINGS.items() if name not in _UNFOLDED)
        self._form, self.limits = self._fleet_form(), Limits(folded, self.legs)
        fleet = QWidget()
        fleet.setLayout(self._form)
        self.setLayout(column(fleet, self.limits))
        for field in (
            *(self.fleet, self.salesmen, self.most_salesmen, self.open_routes, self.end),
            *(self.depot, self.objective, self.limits),
        ):
            field.edited.connect(self._commit)
        self.all_open.clicked.connect(self._commit)
        self.central.clicked.connect(self._choose_central_depot)
        self.depot.warned.connect(session.warned)
        self.end.warned.connect(session.warned)
        self._filled_from: Problem | None = None
        session.changed.connect(self._follow)

    def _fleet_form(self) -> Form:
        form = Form()
        self.fleet.setAccessibleName("Kind of fleet")
        self.most_salesmen.setAccessibleName("Most salesmen")
        self.all_open.setAccessibleName("All routes are open")
        self.central.setText("Central")
        self.central.setAccessibleName("Choose the central city as the depot")
        self.central.setToolTip(tip("Choose the city with the least sum of distances to the rest"))
        for index, (_, detail) in enumerate(OBJECTIVES.values()):
            self.objective.explain(index, detail)

        def add(name: str, *fields: QWidget) -> QWidget:
            return form.add(SETTINGS[name].title, SETTINGS[name].hint, *fields)

        add("salesmen", self.fleet, self.salesmen, self.most_salesmen)
        add("open_routes", self.open_routes, self.all_open)
        self._end_row = add("end", self.end)
        add("depot", self.depot, self.central)
        add("objective", self.objective)
        return form

    def _follow(self) -> None:
        if (problem := self._session.problem) is None:
            return
        if problem is not self._filled_from:
            self._fill(problem)
        elif self._objection():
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
        self.limits.put(problem)
        self._arrange()

    def _arrange(self) -> None:
        self.salesmen.setVisible(self.fleet.currentIndex() != _ANY)
        self.most_salesmen.setVisible(self.fleet.currentIndex() == _BETWEEN)
        self.open_routes.setEnabled(not self.all_open.isChecked())
        any_open = self.all_open.isChecked() or self.open_routes.value() > 0
        self._form.setRowVisible(self._end_row, any_open)
        self.limits.arrange(list(OBJECTIVES)[self.objective.currentIndex()])

    def _settings(self) -> Settings:
        least, most = self.salesmen.value(), self.most_salesmen.value()
        fleets: tuple[Salesmen, ...] = (least, (least, most), "any")
        open_routes = "all" if self.all_open.isChecked() else self.open_routes.value()
        objective = list(OBJECTIVES)[self.objective.currentIndex()]
        return {
            "objective": objective,
            "salesmen": fleets[self.fleet.currentIndex()],
            "open_routes": open_routes,
            "depot": self.depot.value(),
            "end": self.end.value() if open_routes else None,
            **self.limits.values(objective),
        }

    def _objection(self) -> str | None:
        try:
            if self._session.problem:
                replace(self._session.problem, **self._settings())
        except InputError as error:
            return str(error)
        return None

    def _commit(self) -> None:
        self._arrange()
        self._session.object_to(objection := self._objection())
        if objection is None and (problem := self._session.problem):
            settings = self._settings()
            if same_problem(replace(problem, **settings), problem):
                self._fill(problem)
            else:
                self._session.document.configure("Change of Settings", **settings)

    def _choose_central_depot(self) -> None:
        edits.choose_central_depot(self._session.document)
