"""Joins the map and the lists to the drag and the menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from core.model.draft import Move, Salesman
from gui.adjust.chosen import Chosen
from gui.adjust.drag import Drag
from gui.adjust.floating import PriceTag, Shelf
from gui.adjust.in_lists import ListDragging
from gui.adjust.on_map import MapDragging
from gui.adjust.salesmen_menu import SalesmenMenu
from gui.adjust.signs import Signs
from gui.map.pointer import MapView
from gui.panels.listing import Listing
from gui.panels.results import ResultsPanel
from gui.session import Session


class Adjusting(QObject):
    def __init__(
        self, window: QWidget, session: Session, view: MapView, results: ResultsPanel
    ) -> None:
        super().__init__(window)
        self._session, self._view, self._results = session, view, results
        self._action: Callable[[str], QAction]
        self.chosen, self.drag = Chosen(session), Drag(session, self)
        self.shelf, self.tag = Shelf(self.drag, window), PriceTag(self.drag, window)
        self.on_map, self.signs = MapDragging(self.drag, view), Signs(session, view)
        ListDragging(self.drag, results)
        self.drag.began.connect(self._offer_shelf)
        view.menu_opened.connect(self._fill)
        for listing in (results.routes, results.stops):
            listing.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            listing.customContextMenuRequested.connect(partial(self._open_menu, listing))

    def offer(self, action: Callable[[str], QAction]) -> None:
        """The menus show the window's own commands, with their keys."""
        self._action = action

    def ask_salesman(self) -> None:
        """Open the menu of salesmen at the chosen stop's row."""
        if (stop := self.chosen.stop) is not None:
            stops = self._results.stops
            menu = self._move_menu(stop, stops)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.setActiveAction(menu.actions()[0])
            menu.popup(_under_current_row(stops))

    def _open_menu(self, listing: Listing, at: QPoint) -> None:
        menu = QMenu(listing)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        rows = listing.selectionModel().selectedRows() if listing is self._results.stops else []
        self._fill(menu, any(self._results.cities[k.row()] == self.chosen.stop for k in rows), True)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(listing.viewport().mapToGlobal(at))

    def _fill(self, menu: QMenu, on_stop: bool, on_route: bool) -> None:
        names, draft = ["take-over"], self._session.adjuster.draft
        if on_stop and draft and (stop := self.chosen.stop) is not None:
            if self.chosen.movable:
                menu.addMenu(self._move_menu(stop, menu))
            menu.addActions(self._enabled("earlier", "later", "leave-out"))
            menu.addSeparator()
            if len(draft.salesmen) + len(draft.idle) > 1 or draft.problem.rows[0].count > 1:
                pin = partial(self._session.adjuster.pin, stop)
                menu.addMenu(SalesmenMenu("Pin to", menu, self._session, stop, pin))
            names = ["pin", "lock", *names]
        elif on_route:
            names = ["lock", *names]
        menu.addActions(self._enabled(*names))
        if not menu.isEmpty():
            menu.addSeparator()

    def _enabled(self, *names: str) -> list[QAction]:
        return [action for action in map(self._action, names) if action.isEnabled()]

    def _move_menu(self, stop: int, parent: QWidget) -> QMenu:
        def give(salesman: Salesman) -> None:
            self._session.adjuster.move(Move(stop, salesman))

        return SalesmenMenu("Move to", parent, self._session, stop, give)

    def _offer_shelf(self, source: QWidget) -> None:
        """Inside the map's lower edge, or just below the list."""
        on_map = source is self._view
        edge = QPoint(source.width() // 2, source.height() + (-6 if on_map else 4))
        self.shelf.offer(source.mapToGlobal(edge), upward=on_map)


def _under_current_row(listing: Listing) -> QPoint:
    row = listing.visualRect(listing.currentIndex())
    return listing.viewport().mapToGlobal(QPoint(20, row.bottom()))
