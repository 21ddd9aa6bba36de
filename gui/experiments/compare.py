"""Several methods on the open problem, with their convergence overlaid."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QWidget

from core.experiments.case import Case
from core.methods.table import METHODS
from core.model.problem import Problem
from core.model.result import Moment
from gui.experiments.series import SeriesDialog
from gui.plots.convergence import ConvergencePlot
from gui.plots.curves import Curve
from gui.plots.tools import PlotTools
from gui.session import Session
from gui.theme import theme
from gui.widgets import column, holding, label, literal, row, tip
from workers.events import Improved, Progress

_TICKED_AT_FIRST = ("auto", "branch-and-cut", "local-search", "savings")


class CompareDialog(SeriesDialog):
    COLUMNS = ("method", "status", "value", "bound", "seconds_to_best", "seconds_to_proof", "nodes")

    def __init__(self, parent: QWidget | None, session: Session) -> None:
        super().__init__(parent, session, "Compare Methods")
        self._live: list[Moment] = []  # the history of the run under way
        self.plot = ConvergencePlot(self)
        self.plot.set_scales(log_time=True, log_gap=False)  # methods differ by powers of ten
        self.plot_tools = PlotTools(self.plot, session, self.say)
        self.view.lines.swatch = lambda place: theme().series(place)
        self.boxes = {name: QCheckBox(literal(method.title)) for name, method in METHODS.items()}
        for name, box in self.boxes.items():
            box.setChecked(name in (*_TICKED_AT_FIRST, session.options.method))
            box.toggled.connect(self.update_buttons)
        session.solver.reported.connect(self._follow_run)
        plot = column(row(None, self.plot_tools), self.plot, spacing=4)
        plot.setStretch(1, 1)
        self.lay_out(column(label("Methods", "heading"), *self.boxes.values()), holding(plot))

    def follow_problem(self) -> None:
        problem = self.session.problem
        for name, box in self.boxes.items():
            method = METHODS[name]
            refusal = problem and method.refusal(problem)
            box.setEnabled(not refusal)
            box.setToolTip(tip(refusal or (problem and method.caution(problem)) or method.summary))
        super().follow_problem()

    def hindrance(self, problem: Problem) -> str | None:
        return None if self._ticked() else "Tick at least one method."

    def plan(self, problem: Problem) -> list[Case]:
        return [self.case(problem, name) for name in self._ticked()]

    def title_of(self, case: Case) -> str:
        return METHODS[case.options.method].title

    def draw(self) -> None:
        if not self.session.solver.running:
            self._live = []
        histories: list[Sequence[Moment]] = [
            outcome.result.history if outcome.result else () for outcome in self.outcomes
        ]
        if self.running:
            histories.append(self._live)
        ends = [outcome.result.seconds for outcome in self.outcomes if outcome.result]
        # All lines reach the last end, so that a quick run is no mere dot.
        end = max([0.0, *ends, *(now.seconds for now in self._live[-1:])])
        curves = [
            Curve(self.title_of(case), history, end, place, case.problem)
            for place, (case, history) in enumerate(zip(self.cases, histories, strict=False))
        ]
        self.plot.set_curves(curves, self.subject)

    def _ticked(self) -> list[str]:
        return [name for name, box in self.boxes.items() if box.isChecked() and box.isEnabled()]

    def _follow_run(self, event: object) -> None:
        if self.running and isinstance(event, Improved | Progress):
            if len(self._live) > 1 and self._live[-1][1:] == self._live[-2][1:]:
                self._live.pop()  # it only marked how far the lines reached
            self._live.append(event.moment)
            self.draw()
