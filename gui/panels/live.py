"""The figures of the run on show, its end in words, and its convergence."""

import re

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QWidget

from core.model.result import Status
from core.model.text import percent
from gui.glossary import meaning
from gui.model.run import Run
from gui.model.wording import listed
from gui.narrow import Shelf
from gui.panels.balance import BalanceNote
from gui.plots.convergence import ConvergencePlot
from gui.plots.curves import Curve
from gui.plots.tools import PlotTools
from gui.session import Session
from gui.widgets import column, holding, label, row, set_role, tip
from workers.events import Compiling

_FIGURES = ("Best", "Bound", "Gap", "Time", "Nodes", "Cuts")
_DETAILS = ("Nodes", "Cuts")
_TIME = "Without pauses and first-time compiling"
_NO_PLOT = "A run for the most stops has no plot."
_CHANGED = "The problem has changed. Press Solve."
_OUTDATED = f"{_CHANGED} To keep these routes, use Adjust › Take Over Outdated Routes."
_IN_A_FIGURE = re.compile(r"(?<=\d) (?=(h|min|s|km|m)\b)|(?<=\d h) ")  # no place to break a line
_REDRAW = 200  # milliseconds at least, between two drawings of the plot


def clock(seconds: float) -> str:
    if seconds < 1:
        return f"{seconds:.3f} s"
    minutes, tenths = divmod(round(10 * seconds), 600)
    return f"{minutes}:{tenths / 10:04.1f}"


def most_stops_button(session: Session) -> QPushButton:
    button = QPushButton("Plan as Many Stops as Possible")
    button.setToolTip(tip("Keep every rule, and list the stops that do not fit"))
    button.clicked.connect(session.solve_most_stops)
    session.solver.state_changed.connect(lambda: button.setDisabled(session.solver.running))
    return button


def _figures(run: Run) -> dict[str, str | None]:
    result = run.result
    always: dict[str, str | None] = {"Best": run.best, "Time": clock(result.seconds)}
    if run.by_hand:
        del always["Time"]
    if run.most:
        return always
    return always | {
        "Bound": run.bound,
        "Gap": None if result.gap is None else percent(result.gap),
        "Nodes": f"{result.nodes:,}" if result.nodes else None,
        "Cuts": f"{result.cuts:,}" if result.cuts else None,
    }


class LivePanel(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setProperty("role", "sheet")
        self.verdict, self.reason = label(role="heading"), label(role="muted")
        self.figures = {name: label("–", "figure", wrap=False) for name in _FIGURES}
        self._tiles = {name: self._tile(name) for name in _FIGURES}
        self.plot = ConvergencePlot(captioned=False)
        self.plot.setMinimumHeight(70)
        self.plot_tools = PlotTools(self.plot, session, session.notify)
        for text in (self.verdict, self.reason):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.most_stops = most_stops_button(session)
        self.balance = BalanceNote(session)
        words = row(self.verdict, self.most_stops, self.plot_tools)
        words.setStretch(0, 1)
        self._shelf = Shelf(*self._tiles.values())
        head = holding(column(words, self.reason, self.balance, self._shelf, margin=6, spacing=3))
        head.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = column(head, self.plot, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._redraw = QTimer(self, interval=_REDRAW, singleShot=True)
        self._redraw.timeout.connect(self._draw_if_stale)
        self._stale = self._compiling = False
        session.solver.compiling.connect(self._set_compiling)
        self.plot.clicked.connect(session.runs.look_back)
        runs = session.runs
        runs.listed.connect(self._ask_for_drawing)
        runs.progressed.connect(self._ask_for_drawing)
        for signal in (runs.listed, runs.progressed, runs.shown, session.solver.state_changed):
            signal.connect(self._refresh)
        session.flagged.connect(self._refresh)

    @property
    def curves(self) -> list[Curve]:
        runs = self._session.runs.overlaid
        return [
            Curve(run.caption, run.result.history, run.result.seconds, run.number, run.problem)
            for run in runs
        ]

    def show_plot(self, shown: bool) -> None:
        self.plot.setVisible(shown)
        self._refresh()

    def export_plot(self) -> None:
        self._draw_if_stale()  # the drawing may lag behind the runs
        self.plot_tools.export()

    def _tile(self, name: str) -> QWidget:
        self.figures[name].setAccessibleName(name)
        tile = holding(row(label(name, "muted", wrap=False), self.figures[name], spacing=5))
        tile.setToolTip(tip(_TIME if name == "Time" else meaning(name)))
        return tile

    def _set_compiling(self, compiling: Compiling | None) -> None:
        self._compiling = compiling is not None
        self._refresh()

    def _ask_for_drawing(self) -> None:
        self._stale = True
        if not self._redraw.isActive():
            self._draw_if_stale()

    def _refresh(self) -> None:
        run, then = self._session.runs.current, self._session.runs.snapshot
        verdict, role, reason = self._words(run)
        self.verdict.setText(_IN_A_FIGURE.sub("\N{NO-BREAK SPACE}", verdict))
        set_role(self.verdict, role)
        self.reason.setText(reason)
        self.reason.setVisible(bool(reason))
        self.plot.mark(then.seconds if then else None)
        texts, most_stops = _figures(run) if run else {}, bool(run and run.most)
        always = () if most_stops else ("Best", "Bound", "Gap") + ("Time",) * (run is None)
        for name, widget in self.figures.items():
            widget.setText(texts.get(name) or "–")
        wanted = [name for name in _FIGURES if self._session.detailed or name not in _DETAILS]
        self._shelf.put([self._tiles[name] for name in wanted if texts.get(name) or name in always])
        self.plot.explain_blank(_NO_PLOT if most_stops else None)
        stuck = bool(run and self._stuck(run))
        self.most_stops.setVisible(stuck)
        plotted = bool(self._session.runs.overlaid) and not self.plot.isHidden()
        self.plot_tools.setVisible(plotted and not (stuck or most_stops))

    def _stuck(self, run: Run) -> bool:
        """Whether it ended without routes, and the box under the form offers no way on."""
        flag = self._session.flag
        answered = run.live or run.result.routes or run.most
        if answered or not self._session.partly_possible:
            return False
        return not (self._session.outdated(run) or (flag and flag.impossible))

    def _words(self, run: Run | None) -> tuple[str, str, str]:
        if run is None:
            return "Press Solve to find routes", "heading", ""
        if run.live and self._compiling:
            return (
                "Compiling, for the first time only…",
                "heading",
                "These are rough first routes. " * bool(run.result.routes)
                + "The run starts by itself afterwards.",
            )
        if run.live:
            doing = "Searching step by step" if run.options.trace else "Solving"
            doing = doing if run.started else "Getting ready"
            going_on = ", from earlier routes" if run.went_on else ""
            paused = self._session.solver.paused
            return "Paused" if paused else f"{doing}{going_on}…", "heading", ""
        result = run.result
        if self._session.outdated(run) and not self._session.runs.pinned:
            return f"Outdated. {run.verdict}", "muted", _OUTDATED if result.routes else _CHANGED
        roles = {Status.OPTIMAL: "good", Status.INFEASIBLE: "bad"}
        if run.by_hand:
            roles[Status.UNKNOWN] = "bad"
        skipped = listed(run.problem.instance, self._session.runs.skipped.tolist())
        reason = " ".join(filter(None, (result.reason, skipped and f"Left out: {skipped}.")))
        partial = run.most and skipped
        return run.verdict, "heading" if partial else roles.get(result.status, "heading"), reason

    def _draw_if_stale(self) -> None:
        if not self._stale:
            return
        self._stale = False
        self._redraw.start()
        self.plot.set_curves(self.curves, self._session.document.name)
