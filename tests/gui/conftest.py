import gc
import multiprocessing
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt, QThread
from PySide6.QtGui import QWindow
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.app import Application
from gui.window import MainWindow
from tests.support.window import User


def _threads():
    return {each for each in threading.enumerate() if not each.name.startswith("Dummy")}


@pytest.fixture(scope="session")
def qapp_cls():
    return Application


@pytest.fixture(autouse=True)
def no_keys_held(qapp):
    """Qt believes that the modifiers of the last simulated event are still down."""
    if QApplication.keyboardModifiers():
        QTest.keyClick(QWindow(), Qt.Key.Key_Space)
    assert not QApplication.keyboardModifiers()


@pytest.fixture
def window(qtbot):
    """The main window. The test fails if closing it leaves a thread or a process."""
    threads, children = _threads(), set(multiprocessing.active_children())
    gc.disable()  # as in the application, since Qt's objects must be collected on this thread
    window = MainWindow()
    window.resize(1280, 720)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield window
    window.shut_down()
    running = [thread for thread in window.findChildren(QThread) if thread.isRunning()]
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()
    gc.collect()
    assert not running
    assert _threads() <= threads
    assert set(multiprocessing.active_children()) <= children
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]


@pytest.fixture
def user(window):
    return User(window)
