"""Keeps a table of cities on the chosen city, and the choice on the table's row."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, QTimer

from gui.tables.grid import CityGrid

_Select = QItemSelectionModel.SelectionFlag


class ChosenRow(QObject):
    def __init__(self, grid: CityGrid) -> None:
        super().__init__(grid)
        self._grid, self._table, self._choice = grid, grid.table, grid.session.choice
        self._table.selectionModel().selectionChanged.connect(self._choose)
        self._choice.changed.connect(self._mark)
        grid.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            QTimer.singleShot(0, self, self._mark)  # once the table has filled itself
        return False

    def _choose(self) -> None:
        cities, problem = self._grid.selected_cities(), self._grid.rows.problem
        if problem and len(cities) == 1 and self._table.hasFocus():
            self._choice.choose(problem.instance, cities[0])

    def _mark(self) -> None:
        problem = self._grid.rows.problem
        city = self._choice.city_in(problem.instance) if problem else None
        if city is not None and city not in self._grid.selected_cities():
            cell = self._grid.rows.index(city, max(0, self._table.currentIndex().column()))
            self._table.selectionModel().setCurrentIndex(
                cell, _Select.ClearAndSelect | _Select.Rows
            )
            self._table.scrollTo(cell)
