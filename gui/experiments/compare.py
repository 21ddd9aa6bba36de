"""Several methods on the open problem, with their convergence overlaid."""

from PySide6.QtWidgets import QCheckBox, QWidget

from core.experiments.case import Case
from core.methods.table import METHODS
from core.model.problem import Problem
from core.model.result import Moment
from gui.convergence import ConvergencePlot, Curve
from gui.experiments.series import SeriesDialog
from gui.session import Session
from gui.theme import theme
from gui.widgets import column, label, literal, tip
from workers.events import Improved, Progress

_TICKED_AT_FIRST = ("auto", "branch-and-cut", "local-search", "savings")


class CompareDialog(SeriesDialog):
    COLUMNS = ("method", "status", "value", "bound", "seconds_to_best", "seconds_to_proof", "nodes")

    def __init__(self, parent: QWidget | None, session: Session) -> None:
        super().__init__(parent, session, "Compare Methods")
        self._live: list[Moment] = []  # the history of the run under way
        self.plot = ConvergencePlot(self)
        self.plot.set_logarithmic(True)  # methods differ by orders of magnitude
        self.view.lines.swatch = lambda place: theme().series(place)
        self.boxes = {name: QCheckBox(literal(method.title)) for name, method in METHODS.items()}
        for name, box in self.boxes.items():
            box.setChecked(name in _TICKED_AT_FIRST)
            box.toggled.connect(self.update_buttons)
        session.solver.reported.connect(self._follow_run)
        key = label("Solid lines are the best routes so far, and dashed ones the bound.", "muted")
        self.lay_out(column(label("Methods", "heading"), *self.boxes.values(), key), self.plot)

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
        curves = [
            Curve(self.title_of(self.cases[place]), result.history, result.seconds, place)
            for place, outcome in enumerate(self.outcomes)
            if (result := outcome.result)
        ]
        if self.running and self._live:
            place = len(self.outcomes)
            title = self.title_of(self.cases[place])
            curves.append(Curve(title, self._live, self._live[-1].seconds, place))
        end = max((curve.seconds for curve in curves), default=0.0)  # so a quick run is no mere dot
        self.plot.set_curves([curve._replace(seconds=end) for curve in curves])

    def _ticked(self) -> list[str]:
        return [name for name, box in self.boxes.items() if box.isChecked() and box.isEnabled()]

    def _follow_run(self, event: object) -> None:
        if self.running and isinstance(event, Improved | Progress):
            if len(self._live) > 1 and self._live[-1][1:] == self._live[-2][1:]:
                self._live.pop()  # it only marked how far the lines reached
            self._live.append(event.moment)
            self.draw()
