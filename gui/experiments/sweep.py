"""The open problem for a range of salesmen: what each one more costs, and what it saves."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.experiments.case import Case
from core.methods.table import method_named
from core.model.problem import Problem
from core.model.text import counted
from gui.experiments.controls import count_box
from gui.experiments.series import SeriesDialog
from gui.experiments.sweep_plot import SweepPlot
from gui.panels.problem_form import OBJECTIVES
from gui.session import Session
from gui.widgets import column, label, row

_SIZES_AT_FIRST = 6


class SweepDialog(SeriesDialog):
    COLUMNS = ("salesmen", "status", "total", "longest_route", "bound", "seconds")

    def __init__(self, parent: QWidget | None, session: Session) -> None:
        super().__init__(parent, session, "Fleet Sweep")
        self.least = count_box("Fewest salesmen", 1)
        self.most = count_box("Most salesmen", _SIZES_AT_FIRST)
        self._aim = label(role="muted")
        self.plot = SweepPlot(self)
        self.plot.picked.connect(self._pick)
        self.view.chosen.connect(self.plot.mark)
        sizes = row(self.least, label("to", wrap=False), self.most)
        for box in (self.least, self.most):
            sizes.setStretchFactor(box, 1)
            box.valueChanged.connect(self.update_buttons)
        key = label("A filled dot is proven to be the least possible.", "muted")
        self.lay_out(column(label("Salesmen", "heading"), sizes, self._aim, key), self.plot)

    def follow_problem(self) -> None:
        if problem := self.session.problem:
            fewest = 1 if problem.open_routes == "all" else max(1, problem.open_routes)
            fleet = sum(row.count for row in problem.fleet or ()) or problem.stop_count
            for box in (self.least, self.most):
                box.setRange(fewest, max(fewest, min(problem.stop_count, fleet)))
            method = method_named(self.session.options.method).title
            aim = OBJECTIVES[problem.objective][0].lower()
            self._aim.setText(f"{method} minimises the {aim}, as set in the main window.")
        super().follow_problem()

    def hindrance(self, problem: Problem) -> str | None:
        if self.least.value() > self.most.value():
            return "The range of salesmen is empty."
        try:  # pins may need more salesmen than the fewest
            replace(problem, salesmen=max(self.least.value(), problem.open_among(1)))
        except InputError as error:
            return str(error)
        largest = max(self.most.value(), problem.open_among(1))
        return method_named(self.session.options.method).refusal(replace(problem, salesmen=largest))

    def plan(self, problem: Problem) -> list[Case]:
        sizes, method = (
            range(self.least.value(), self.most.value() + 1),
            self.session.options.method,
        )
        self.plot.mark(None)
        return [self.case(replace(problem, salesmen=size), method) for size in sizes]

    def title_of(self, case: Case) -> str:
        return counted(case.problem.asked_salesmen[0], "salesman", "salesmen")

    def draw(self) -> None:
        self.plot.set_rows(self.rows())

    def _pick(self, place: int) -> None:
        self.view.clearSelection()  # so that a second click on one point shows it again
        self.view.select(place)
