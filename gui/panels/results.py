"""The routes on show, the stops of the chosen one, and the list of runs."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHeaderView, QSplitter, QTableView

from core.model.text import counted, figure
from gui.icons import dot
from gui.model.runs import Run, in_column
from gui.panels.fields import Index
from gui.panels.live import clock
from gui.session import Session
from gui.theme import theme, watch
from gui.widgets import column, holding, label, row, tidy_table, tip

Role = Qt.ItemDataRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Rows(QAbstractTableModel):
    """Rows that are worked out as they come into view: a text, and then figures."""

    def __init__(
        self, parent: QObject, headings: Sequence[str], cell: Callable[[int, int, int], Any]
    ) -> None:
        super().__init__(parent)
        self._headings, self._cell, self._count = headings, cell, 0
        self.on_tick: Callable[[int, bool], None] | None = None

    def refresh(self, count: int) -> None:
        if count != self._count:
            self.beginResetModel()
            self._count = count
            self.endResetModel()
        elif count:
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(self._headings) - 1))

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return self._count

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.TextAlignmentRole:
            return _RIGHT if section else Qt.AlignmentFlag.AlignVCenter
        horizontal = orientation == Qt.Orientation.Horizontal
        return self._headings[section] if role == Role.DisplayRole and horizontal else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return _RIGHT if index.column() else None
        return self._cell(index.row(), index.column(), role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsUserCheckable if self.on_tick else flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self.on_tick and role == Role.CheckStateRole:
            self.on_tick(index.row(), Qt.CheckState(value) == Qt.CheckState.Checked)
        return True


def _table(name: str, rows: _Rows, *samples: str) -> QTableView:
    """The first column stretches, and each other is as wide as its sample."""
    view = QTableView()
    view.setAccessibleName(name)
    view.setModel(rows)
    tidy_table(view)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    _fit_columns(view, *samples)
    return view


def _fit_columns(view: QTableView, *samples: str) -> None:
    for place, sample in enumerate(samples, 1):
        view.setColumnWidth(place, view.fontMetrics().horizontalAdvance(sample) + 14)


class ResultsPanel(QSplitter):
    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._session, self._runs = session, session.runs
        self._route_rows = _Rows(self, ("Route", "Stops", "Length"), self._route_cell)
        self._stop_rows = _Rows(self, ("City", "Leg"), self._stop_cell)
        self._run_rows = _Rows(self, ("Run", "Best", "Time"), self._run_cell)
        self._run_rows.on_tick = lambda place, on: self._runs.tick(self._listed[place], on)
        self.routes = _table("Routes", self._route_rows, "000000", "000000000")
        self.stops = _table("Stops", self._stop_rows, "000000000")
        self.runs = _table("Runs", self._run_rows, "0000", "0.000 s")
        self._total, self._whose = label(role="muted", wrap=False), label(role="muted", wrap=False)
        self._listed: list[Run] = []
        self._following = False
        for title, note, view in (
            ("Routes", self._total, self.routes),
            ("Stops", self._whose, self.stops),
            ("Runs", None, self.runs),
        ):
            part = column(row(label(title, "heading"), None, note), view, spacing=4)
            part.setContentsMargins(6, 8, 10, 4)
            self.addWidget(holding(part))
        self.setSizes([190, 240, 190])
        self.setMinimumWidth(220)
        remove = QAction("Remove Run", self.runs)
        remove.setShortcut(QKeySequence.StandardKey.Delete)
        remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        remove.triggered.connect(self._remove_run)
        self.runs.addAction(remove)
        self.runs.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.routes.selectionModel().selectionChanged.connect(self._choose_route)
        self.runs.selectionModel().selectionChanged.connect(self._choose_run)
        self.runs.clicked.connect(self._choose_run)
        runs = self._runs
        for signal in (runs.shown, runs.listed, runs.route_chosen):
            signal.connect(self._refresh)
        runs.progressed.connect(self._refresh_runs)
        watch(self._refresh)

    def _refresh(self) -> None:
        runs = self._runs
        self._following = True
        self._route_rows.refresh(len(runs.routes))
        self._stop_rows.refresh(len(runs.routes[runs.route or 0]) if runs.routes else 0)
        self._total.setText(f"{figure(sum(runs.lengths))} in all" if runs.routes else "")
        self._whose.setText(f"of route {(runs.route or 0) + 1}" if runs.routes else "")
        self._refresh_runs()
        chosen_run = self._listed.index(runs.current) if runs.current in self._listed else None
        for view, place in ((self.routes, runs.route), (self.runs, chosen_run)):
            if place is None:
                view.clearSelection()
            elif not view.selectionModel().isRowSelected(place):
                view.setCurrentIndex(view.model().index(place, 0))
        self._following = False

    def _refresh_runs(self) -> None:
        self._listed = self._runs.all[::-1]
        self._run_rows.refresh(len(self._listed))
        values = (run.result.value for run in self._listed[:30])
        texts = [figure(value) for value in values if value is not None]
        _fit_columns(self.runs, max(["0000", *texts], key=len))

    def _route_cell(self, place: int, field: int, role: int) -> Any:
        run, routes = self._runs.current, self._runs.routes
        if run is None or place >= len(routes):
            return None
        route = routes[place]
        lengths = self._runs.lengths
        is_open = route[-1] != route[0]
        if role == Role.DisplayRole:
            stops = len(run.problem.stops_on(route))
            title = f"{place + 1}  open" if is_open else str(place + 1)
            return (title, str(stops), in_column(run.problem, lengths, lengths[place]))[field]
        if role == Role.DecorationRole and field == 0:
            return dot(theme().series(place))
        if role == Role.ForegroundRole and self._session.outdated(run):
            return theme().muted
        return None

    def _stop_cell(self, place: int, field: int, role: int) -> Any:
        run, routes = self._runs.current, self._runs.routes
        route = routes[self._runs.route or 0] if routes else ()
        if run is None or place >= len(route) or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        instance, leg = run.problem.instance, route[max(0, place - 1) : place + 1]
        text = instance.label(route[place])
        if place and (passed := instance.way(*leg)[1:-1]):
            text += f" (via {', '.join(map(instance.label, passed))})"
        if role == Role.ToolTipRole:
            return tip(text)
        if field == 0:
            return text
        cost = float(instance.distances.between(*leg)) if place else None
        return "" if cost is None else in_column(run.problem, self._runs.lengths, cost)

    def _run_cell(self, place: int, field: int, role: int) -> Any:
        run = self._listed[place]
        if role == Role.DisplayRole:
            value = "–" if run.result.value is None else figure(run.result.value)
            return (run.caption, value, clock(run.result.seconds))[field]
        if role == Role.CheckStateRole and field == 0:
            return Qt.CheckState.Checked if run.ticked else Qt.CheckState.Unchecked
        if role == Role.ForegroundRole and self._session.outdated(run):
            return theme().tint(theme().muted, 0.8)
        return tip(self._account(run)) if role == Role.ToolTipRole else None

    def _account(self, run: Run) -> str:
        result = run.result
        lines = [
            f"{run.title}: {counted(len(result.routes), 'route')}, {result.objective} objective",
            "Running" if run.live else result.verdict,
            "Outdated: the problem has changed since" if self._session.outdated(run) else "",
            "Tick it to overlay its curves",
        ]
        return "\n".join(filter(None, lines))

    def _choose_route(self) -> None:
        if not self._following:
            chosen = self.routes.selectionModel().selectedRows()
            self._runs.choose_route(chosen[0].row() if chosen else None)

    def _choose_run(self) -> None:
        if not self._following and (chosen := self.runs.selectionModel().selectedRows()):
            self._runs.select(self._listed[chosen[0].row()])

    def _remove_run(self) -> None:
        if self._runs.current:
            self._runs.remove(self._runs.current)
