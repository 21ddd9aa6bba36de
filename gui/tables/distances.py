"""The Distances tab. Cells are worked out as they come into view, so any size scrolls alike."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QCheckBox, QPushButton, QWidget

from core.formats.tables.block import parse_block, parse_distance
from core.model.editing import Edit
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.solution import Routes
from core.model.text import figure
from gui.model import edits
from gui.model.mirror import Mirror
from gui.model.pasting import paste_distances
from gui.panels.fields import Index
from gui.session import Session
from gui.tables import grid
from gui.theme import theme
from gui.widgets import decimal_mark, holding, label, row, tip, typed

_TILE = 32  # cells along the side of a block that is worked out at once
_MOST_TILES = 64


class _Usage:
    """Which route takes a leg. Only a depot is left by more than one."""

    def __init__(self, size: int, routes: Routes) -> None:
        self.routes = routes
        self._next, self._route = np.full(size, -1), np.full(size, -1)
        self._first = {route[:2]: number for number, route in enumerate(routes)}
        for number, route in enumerate(routes):
            cities = np.array(route)
            self._next[cities[1:-1]], self._route[cities[1:-1]] = cities[2:], number

    def route_of(self, start: int, end: int) -> int | None:
        return (
            int(self._route[start]) if self._next[start] == end else self._first.get((start, end))
        )


class DistanceRows(grid.ProblemRows):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self.symmetric, self.mirror = True, Mirror()
        self._tiles: dict[tuple[int, int], list[list[float]]] = {}
        self._usage: _Usage | None = None
        self._rules: dict[tuple[int, int], str] = {}
        self._fonts = {"forbidden": QFont(), "required": QFont()}
        self._fonts["forbidden"].setStrikeOut(True)
        self._fonts["required"].setBold(True)

    def shape_of(self, problem: Problem) -> tuple[int, int]:
        return problem.size, problem.size

    def follow(self, problem: Problem | None) -> None:
        self._tiles, self._usage, self._rules = {}, None, {}
        if problem:
            self._rules = dict.fromkeys(problem.forbidden_legs, "forbidden")
            self._rules |= dict.fromkeys(problem.required_legs, "required")
            if problem.symmetric:
                self._rules |= {(b, a): rule for (a, b), rule in self._rules.items()}
        super().follow(problem)

    def forget_routes(self) -> None:
        self._usage = None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if self.problem is None or role not in (grid.DISPLAY, grid.TOOL_TIP):
            return None
        name = self.problem.instance.label(section)
        return name if role == grid.DISPLAY else tip(f"{name}\nDouble-click to rename")

    def flags(self, index: Index) -> Qt.ItemFlag:
        return grid.FIXED if index.row() == index.column() else grid.EDITABLE

    def data(self, index: Index, role: int = grid.DISPLAY) -> Any:
        if role == grid.ALIGNMENT:
            return grid.RIGHT
        if (problem := self.problem) is None or role > grid.FOREGROUND:
            return None
        start, end = index.row(), index.column()
        if role == grid.BACKGROUND:
            return self._tint(problem, start, end)
        if role == grid.FONT:
            return self._fonts.get(self._rules.get((start, end), ""))
        cost = self._cost(problem, start, end)
        if role == grid.DISPLAY:
            return "" if start == end else "–" if cost == math.inf else figure(cost)
        if role == grid.TOOL_TIP and start != end:
            leg = " → ".join(map(problem.instance.label, problem.instance.way(start, end)))
            rule = f", {self._rules[start, end]}" if (start, end) in self._rules else ""
            return tip(f"{leg}: {'no road' if cost == math.inf else figure(cost)}{rule}")
        return ("" if cost == math.inf else typed(cost)) if role == grid.EDIT else None

    def setData(self, index: Index, value: Any, role: int = grid.EDIT) -> bool:
        if value != self.data(index, grid.EDIT):
            self.write(index.row(), index.column(), value, both_ways=self.symmetric)
        return True

    def write(self, start: int, end: int, text: str, *, both_ways: bool) -> None:
        mirror = self.mirror
        edits.edit_instance(
            self.session.document,
            "Change of Distance",
            lambda old: mirror.write(
                old, start, end, parse_distance(text, decimal_mark()), both_ways
            ),
            slow=self.rowCount() > 1000,  # points must first become a matrix
        )

    def _cost(self, problem: Problem, start: int, end: int) -> float:
        key = start // _TILE, end // _TILE
        if key not in self._tiles:
            if len(self._tiles) > _MOST_TILES:
                self._tiles.clear()
            rows, columns = (np.arange(k * _TILE, min((k + 1) * _TILE, problem.size)) for k in key)
            self._tiles[key] = problem.instance.distances.between(rows[:, None], columns).tolist()
        return self._tiles[key][start % _TILE][end % _TILE]

    def _tint(self, problem: Problem, start: int, end: int) -> QColor | None:
        if start == end:
            return theme().panel
        if self._usage is None:
            runs = self.session.runs
            fits = runs.current and not self.session.outdated(runs.current)
            self._usage = _Usage(problem.size, runs.routes if fits else ())
        if (route := self._usage.route_of(start, end)) is not None:
            return theme().tint(theme().series(route), 0.38)
        if problem.symmetric and (route := self._usage.route_of(end, start)) is not None:
            return theme().tint(theme().series(route), 0.14)
        return None


class DistancesTab(grid.CityGrid):
    rows: DistanceRows
    by_columns = True
    why_fixed = "A city has no distance to itself. Tab and Enter skip these cells."

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Distances", DistanceRows)
        self.symmetric = QCheckBox("Keep symmetric")
        self.symmetric.setChecked(True)
        self.symmetric.setToolTip(tip("The way back follows, unless you gave it another distance"))
        self.symmetric.toggled.connect(self._set_symmetric)
        self.symmetric.clicked.connect(self._choose_symmetry)
        self._was_symmetric: bool | None = None
        self._unticked = False  # by the user, so that it must not come back by itself
        self.clash, self.make_both = label(role="caution"), QPushButton()
        self.make_both.clicked.connect(self._make_both)
        banner = row(self.clash, self.make_both)
        banner.setStretch(0, 1)
        self._banner = holding(banner)
        self._banner.hide()
        self.body.addWidget(self._banner)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.sectionDoubleClicked.connect(self.rename)
        self.table.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        session.changed.connect(self._follow_symmetry)
        session.changed.connect(self._show_clash)
        session.changed.connect(self._fit_columns)
        session.runs.shown.connect(self.rows.forget_routes)
        session.runs.shown.connect(self.repaint_cells)

    def cells(self, problem: Problem, rows: range, columns: range) -> Iterator[list[str | float]]:
        """The whole matrix comes with its labels."""
        instance, labelled = problem.instance, len(rows) == len(columns) == problem.size
        labelled &= instance.names is not None
        if labelled:
            yield ["", *map(instance.label, columns)]
        for city in rows:
            costs = instance.distances.between(city, np.array(columns)).tolist()
            yield [instance.label(city)] * labelled + costs

    def paste(self, text: str) -> None:
        (rows, columns), both_ways = self.selection(), self.rows.symmetric
        write = self.rows.mirror.write

        def edit(old: Instance) -> Edit:
            block = parse_block(text, decimal_mark())
            if block.values.size == 1 and rows:  # one value fills the selection
                costs = np.broadcast_to(block.values, (len(rows), len(columns)))
                return write(old, rows.start, columns.start, costs, both_ways)
            return paste_distances(old, rows.start, columns.start, block, both_ways, write)

        slow = len(text) > 20_000 or self.rows.rowCount() > 1000
        edits.edit_instance(self.session.document, "Paste", edit, slow=slow)

    def clear(self) -> None:
        (rows, columns), both_ways = self.selection(), self.rows.symmetric
        write = self.rows.mirror.write

        def edit(old: Instance) -> Edit:
            gone = np.broadcast_to(math.inf, (len(rows), len(columns)))
            return write(old, rows.start, columns.start, gone, both_ways)

        if rows:
            slow = self.rows.rowCount() > 1000
            edits.edit_instance(self.session.document, "No Road", edit, slow=slow)

    def start_afresh(self) -> None:
        super().start_afresh()
        self._was_symmetric, self._unticked, self.rows.mirror = None, False, Mirror()

    def _fit_columns(self) -> None:
        """To a sample of the costs, and to names if there are any."""
        if problem := self.session.problem:
            sample = problem.instance.distances.between(0, np.arange(min(problem.size, 100)))
            digits = max(10 if problem.instance.names else 5, *(len(figure(c)) for c in sample))
            width = self.fontMetrics().horizontalAdvance("0" * digits) + 18
            if width != self.table.horizontalHeader().defaultSectionSize():
                self.table.horizontalHeader().setDefaultSectionSize(width)

    def _follow_symmetry(self) -> None:
        if (problem := self.session.problem) and problem.symmetric != self._was_symmetric:
            self._was_symmetric = problem.symmetric
            self.symmetric.setChecked(problem.symmetric and not self._unticked)

    def _set_symmetric(self, symmetric: bool) -> None:
        self.rows.symmetric = symmetric

    def _choose_symmetry(self, symmetric: bool) -> None:
        """Whoever ticks it wants the ways back to follow, whatever was typed before."""
        self._unticked, self.rows.mirror = not symmetric, Mirror()
        self._show_clash()

    def _show_clash(self) -> None:
        problem, clash = self.session.problem, self.rows.mirror.clash
        if problem and clash and clash.holds_in(problem.instance):
            self.symmetric.setChecked(False)
            self.clash.setText(clash.worded(problem.instance))
            both = "No Road" if clash.cost == math.inf else figure(clash.cost)
            self.make_both.setText(f"Make Both {both}")
            self._banner.show()
        else:
            self._banner.hide()

    def _make_both(self) -> None:
        if clash := self.rows.mirror.clash:
            self.rows.mirror.forget(clash.leg[::-1])
            self.rows.write(*clash.leg, typed(clash.cost), both_ways=True)
            self.table.setFocus()
