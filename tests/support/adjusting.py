"""A planner's hand: drags, keys and menus, as real events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.window import answer_for

LEFT = Qt.MouseButton.LeftButton


class Hand:
    """Its places are pixels of the screen."""

    def __init__(self, user):
        self.user, self.runs, self.results = user, user.session.runs, user.workspace.results
        self.adjusting, self.live = user.window.adjusting, user.workspace.live
        self._source = None

    def plan(self, instance, routes, **settings):
        self.user.load(instance, **settings)
        self.runs.add(answer_for(self.user.problem, routes))
        self.user.settle()

    @property
    def tag(self):
        tag = self.adjusting.tag
        return [line.text() for line in (tag.place, tag.cost, tag.rules)] * tag.isVisible()

    @property
    def signs(self):
        return {kind: each.tolist() for kind, each in self.adjusting.signs.layer.points.items()}

    def on_map(self, *cities):
        return self.user.map.mapToGlobal(self.user.pixel_of(*cities))

    def on_row(self, listing, row, down=0):
        middle = listing.visualRect(listing.model().index(row, 0)).center()
        return listing.viewport().mapToGlobal(middle + QPoint(0, down))

    def on_shelf(self, title):
        place = next(each for each in self.adjusting.shelf.places.values() if each.text() == title)
        assert place.isVisible()
        return place.mapToGlobal(place.rect().center())

    def take(self, at):
        self._source = self._under(at)
        QTest.mousePress(self._source, LEFT, pos=self._source.mapFromGlobal(at))
        self.carry(at + QPoint(14, 0))

    def carry(self, at):
        QTest.qWait(15)  # pyqtgraph drops moves that come faster than this
        QTest.mouseMove(self._source, self._source.mapFromGlobal(at))
        self._at = at
        self.user.settle()

    def drop(self):
        QTest.mouseRelease(self._source, LEFT, pos=self._source.mapFromGlobal(self._at))
        self.user.settle()

    def drag(self, start, end):
        self.take(start)
        self.carry(end)
        self.drop()

    def click(self, at, button=LEFT):
        widget = self._under(at)
        QTest.mouseClick(widget, button, pos=widget.mapFromGlobal(at))
        self.user.settle()

    def press(self, *keys):
        """One after another, without waiting for their work."""
        if not QApplication.activePopupWidget():
            self.user.window.activateWindow()
            self.user.wait(self.user.window.isActiveWindow, 30)
        for key in keys:
            target = QApplication.activePopupWidget() or self.user.window.focusWidget()
            QTest.keySequence(target or self.user.window, QKeySequence(key))
        self.user.settle()

    def right_click(self, at):
        widget = self._under(at)
        self.click(at, Qt.MouseButton.RightButton)
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, widget.mapFromGlobal(at), at)
        QApplication.sendEvent(widget, event)

    def pick(self, *titles):
        """From the open menu, and then from its submenu."""
        for title in titles:
            menu = QApplication.activePopupWidget()
            action = next(a for a in menu.actions() if a.text().replace("&", "").startswith(title))
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            self.user.wait(lambda menu=menu: QApplication.activePopupWidget() is not menu, 30)
            self.user.settle()

    def _under(self, at):
        return self.user.window.childAt(self.user.window.mapFromGlobal(at))
