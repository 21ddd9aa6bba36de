"""Clicks that go to a window, which finds the widget under them, as a mouse's do."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication


def click(widget, at=None):
    """At a point of the widget, or in its middle. The test fails if it is hidden or covered."""
    QApplication.processEvents()
    window = widget.window()
    spot = widget.mapTo(window, widget.rect().center() if at is None else at)
    under = window.childAt(spot) or window
    assert widget.isEnabled()
    assert under is widget or widget.isAncestorOf(under)
    QTest.mouseClick(window.windowHandle(), Qt.MouseButton.LeftButton, pos=spot)
    QApplication.processEvents()


def click_button(parent, title):
    """The one button or tick box in view that reads so."""
    buttons = (each for each in parent.findChildren(QAbstractButton) if each.isVisible())
    (found,) = (each for each in buttons if each.text().replace("&", "") == title)
    left = found.rect().center()
    left.setX(found.height() // 2)  # a tick box may be wider than what takes its clicks
    click(found, left)


def click_tab(bar, title):
    place = [bar.tabText(k) for k in range(bar.count())].index(title)
    click(bar, bar.tabRect(place).center())


def click_row(view, row):
    index = view.model().index(row, 0)
    view.scrollTo(index)
    click(view.viewport(), view.visualRect(index).center())


def pick(box, title):
    """From a drop-down list."""
    click(box)
    view = box.view()
    index = view.model().index(box.findText(title), 0)
    view.scrollTo(index)
    popup = view.window()  # held, since PySide drops a window's handle with its widget's wrapper
    spot = view.viewport().mapTo(popup, view.visualRect(index).center())
    QTest.mouseMove(popup.windowHandle(), spot)
    click_row(view, index.row())
    assert box.currentText() == title


def pick_from_menu(window, *titles):
    """From the menu bar, and on through its menus."""
    menu = window.menuBar()
    for title in titles:
        (action,) = (each for each in menu.actions() if each.text().replace("&", "") == title)
        click(menu, menu.actionGeometry(action).center())
        menu = QApplication.activePopupWidget()
