"""The routes on show, the stops of the chosen one, and the list of runs."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QSplitter

from core.model.problem import Problem
from core.model.text import counted
from gui.model import wording
from gui.model.run import Run, in_column
from gui.panels.listing import Column, Listing, Role, WrappedListing
from gui.panels.live import clock
from gui.panels.route_columns import route_columns, skipped_columns, stop_columns
from gui.panels.route_looks import route_look, stop_look
from gui.session import Session
from gui.theme import theme, watch
from gui.widgets import choose, column, holding, label, row, tip

_NARROWEST, _WIDEST = 220, 470  # pixels that the panel asks for, by its columns
_FOR_RUNS = 310  # pixels, once their names must tell them apart
_FOR_GOOD = "Remove these routes? They were made by hand, and Solve may not find them again."


def _time_of(run: Run) -> str:
    return "" if run.by_hand else clock(run.result.seconds)


class ResultsPanel(QSplitter):
    widened = Signal()  # `wanted_width` has grown

    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._session, self._runs = session, session.runs
        self.routes = Listing("Routes", self._route_look)
        self.stops = Listing("Stops", self._stop_look)
        self.runs = WrappedListing("Runs", self._run_look)
        self.runs.rows.on_tick = lambda place, on: self._runs.tick(self._listed[place], on)
        self._total, self._whose = label(role="muted", wrap=False), label(role="muted", wrap=False)
        self._listed: list[Run] = []
        self.cities: Sequence[int] = ()  # those in Stops
        self._following = self._listing_skipped = False
        for title, note, view in (
            ("Routes", self._total, self.routes),
            ("Stops", self._whose, self.stops),
            ("Runs", None, self.runs),
        ):
            part = column(row(label(title, "heading"), None, note), view, spacing=4)
            part.setContentsMargins(6, 8, 10, 4)
            self.addWidget(holding(part))
        self.setSizes([190, 240, 190])
        self.setMinimumWidth(_NARROWEST)
        self.wanted_width = _NARROWEST
        remove = QAction("Remove Run", self.runs)
        remove.setShortcut(QKeySequence.StandardKey.Delete)
        remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        remove.triggered.connect(self._remove_run)
        self.runs.addAction(remove)
        self.runs.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.routes.selectionModel().selectionChanged.connect(self._choose_route)
        self.routes.clicked.connect(self._choose_route)
        self.stops.selectionModel().selectionChanged.connect(self._choose_stop)
        self.runs.selectionModel().selectionChanged.connect(self._choose_run)
        self.runs.clicked.connect(self._choose_run)
        runs = self._runs
        for signal in (runs.shown, runs.listed, runs.route_chosen):
            signal.connect(self._refresh)
        session.choice.changed.connect(self._refresh)
        runs.progressed.connect(self._refresh_runs)
        session.document.replaced.connect(lambda: setattr(self, "wanted_width", _NARROWEST))
        watch(self._refresh)

    @property
    def _problem(self) -> Problem | None:
        return self._runs.current.problem if self._runs.current else self._session.problem

    @property
    def _route(self) -> int | None:
        """The chosen route, or else that of the chosen stop."""
        return self._session.choice.route if self._runs.route is None else self._runs.route

    def _refresh(self) -> None:
        runs = self._runs
        self._following = True
        if problem := self._problem:
            self._refresh_routes(problem)
        self._refresh_runs()
        chosen_run = self._listed.index(runs.current) if runs.current in self._listed else None
        chosen_route = len(runs.routes) if self._listing_skipped else self._route
        stop = self._session.choice.stop
        chosen_stop = self.cities.index(stop) if stop in self.cities else None
        views = self.routes, self.stops, self.runs
        for view, place in zip(views, (chosen_route, chosen_stop, chosen_run), strict=True):
            if place is None:
                view.clearSelection()
            elif not view.selectionModel().isRowSelected(place):
                view.setCurrentIndex(view.model().index(place, 0))
        self._following = False

    def _refresh_routes(self, problem: Problem) -> None:
        runs = self._runs
        routes, lengths, skipped = runs.routes, runs.lengths, runs.skipped
        if (stop := self._session.choice.stop) is not None:
            self._listing_skipped = stop in skipped
        self._listing_skipped &= runs.route is None and len(skipped) > 0
        count = len(routes) + (len(skipped) > 0)
        self.routes.fill(count, route_columns(problem, routes, lengths, skipped))
        self._total.setText(f"{in_column(problem, lengths, sum(lengths))} in all" if routes else "")
        if self._listing_skipped:
            self.cities = cities = skipped.tolist()
            priced = not (runs.current and runs.current.most)
            self.stops.fill(len(cities), skipped_columns(problem, cities, priced=priced))
            self._whose.setText("that are left out")
        else:
            place = self._route or 0
            self.cities = route = routes[place] if routes else ()
            self.stops.fill(len(route), stop_columns(problem, route, lengths))
            whose = routes and wording.salesman_of(problem, routes, place)
            self._whose.setText(f"of {'' if problem.fleet else 'route '}{whose}" if whose else "")
        # It only grows, or the map would twitch with every new figure of a run.
        for_runs = _FOR_RUNS if any(run.traits for run in runs.all) else 0
        wanted = min(_WIDEST, max(self.routes.wanted_width, self.stops.wanted_width, for_runs))
        if wanted > self.wanted_width:
            self.wanted_width = wanted
            self.widened.emit()

    def _refresh_runs(self) -> None:
        self._listed = listed = self._runs.all[::-1]
        widest = max(["0000", *(run.best for run in listed[:30])], key=len)
        columns = (
            Column("Run", lambda place: listed[place].caption),
            Column("Best", lambda place: listed[place].best, widest),
            Column("Time", lambda place: _time_of(listed[place]), "0.000 s"),
        )
        self.runs.fill(len(listed), columns)

    def _route_look(self, place: int, field: int, role: int) -> Any:
        title = partial(self.routes.rows.columns[0].text, place)
        return route_look(self._session, place, title, field, role)

    def _stop_look(self, place: int, field: int, role: int) -> Any:
        if (problem := self._problem) is None:
            return None
        name = partial(self.stops.rows.columns[0].text, place)
        return stop_look(self._session, problem, self.cities[place], name, field, role)

    def _run_look(self, place: int, field: int, role: int) -> Any:
        run = self._listed[place]
        if role == Role.CheckStateRole and field == 0 and not run.by_hand:
            return Qt.CheckState.Checked if run.ticked else Qt.CheckState.Unchecked
        if role == Role.ForegroundRole and self._session.outdated(run):
            return theme().tint(theme().muted, 0.8)
        return tip(self._account(run)) if role == Role.ToolTipRole else None

    def _account(self, run: Run) -> str:
        result = run.result
        lines = [
            run.label * (run.label != run.title),
            f"{run.title}: {counted(len(result.routes), 'route')}, {result.objective} objective",
            "Running" if run.live else run.verdict,
            "Outdated: the problem has changed since" if self._session.outdated(run) else "",
            "Double-click to rename it" + ", and tick it to overlay its curves" * (not run.by_hand),
        ]
        return "\n".join(filter(None, lines))

    def _choose_route(self) -> None:
        if not self._following:
            chosen = self.routes.selectionModel().selectedRows()
            place = chosen[0].row() if chosen else None
            self._listing_skipped = place == len(self._runs.routes)
            if self._listing_skipped:
                self._session.choice.clear()
            self._runs.choose_route(None if self._listing_skipped else place)
            self._refresh()

    def _choose_stop(self) -> None:
        chosen, problem = self.stops.selectionModel().selectedRows(), self._problem
        if chosen and problem and not self._following:
            city = self.cities[chosen[0].row()]
            if city not in problem.depots:
                self._session.choice.choose(problem.instance, city)

    def _choose_run(self) -> None:
        if not self._following and (chosen := self.runs.selectionModel().selectedRows()):
            self._runs.select(self._listed[chosen[0].row()])

    def _remove_run(self) -> None:
        if (run := self._runs.current) is None:
            return
        if not run.by_hand or choose(self, "Remove Run", _FOR_GOOD, "Remove", "Cancel") == 0:
            self._runs.remove(run)
