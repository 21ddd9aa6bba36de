"""Drives the window as a user would: by its commands, its dialogs and the mouse."""

import time
from dataclasses import replace

from PySide6.QtCore import (
    QCoreApplication,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QPoint,
    QPointF,
    QSize,
    Qt,
    QTimer,
)
from PySide6.QtGui import QGuiApplication, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from core.runs.monitor import Monitor
from core.runs.options import Options
from gui.dialogs.lookup import LookupDialog
from gui.model.run import Run
from gui.model.work import fresh_work
from gui.window import MainWindow

PATIENCE = 800  # seconds; the first run of a method may have to compile it
SMALLEST_ROOM = QSize(952, 456)  # 1920 × 1080 at 200 %, less a task bar and a window's frame


class User:
    def __init__(self, window: MainWindow):
        self.window, self.session, self.workspace = window, window.session, window.workspace
        self.form, self.map = self.workspace.settings.problem, self.workspace.map.view
        self._answers, self._standing_answer = [], None
        self._watcher = QTimer(window, interval=10)
        self._watcher.timeout.connect(self._answer_dialog)
        self._watcher.start()

    @property
    def problem(self):
        return self.session.problem

    @property
    def notice(self):
        return self.window.notices.text.text()

    def wait(self, condition, seconds=PATIENCE):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "the window never got there"
            time.sleep(0.002)
            QCoreApplication.processEvents()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def settle(self):
        """Until the background work is done, and every expected dialog is answered."""
        for _ in range(2):
            QCoreApplication.processEvents()
            self.wait(lambda: self.session.tasks.idle and not self._answers, 60)

    def do(self, command, *answers):
        """Each answer is a function of the next dialog that opens."""
        self.expect(*answers)
        assert self.window.commands[command].isEnabled()
        self.window.commands[command].trigger()
        self.settle()

    def expect(self, *answers):
        self._answers += answers

    def answer_all(self, answer):
        """For each dialog from now on that has no answer of its own."""
        self._standing_answer = answer

    def load(self, instance, **settings):
        self.session.load(fresh_work(instance, **settings), "Test", None)
        self.settle()

    def set_options(self, **options):
        self.session.document.set_options(replace(self.session.options, **options))

    def solve(self):
        self.do("solve")
        self.wait(lambda: not self.session.solver.running)
        return self.session.runs.current.result

    def paste(self, text, *answers):
        QGuiApplication.clipboard().setText(text)
        self.do("paste", *answers)

    def type_into(self, field, text):
        """The typing is left unfinished, as it is when a shortcut follows."""
        self.window.activateWindow()
        field.setFocus()
        self.wait(field.hasFocus, 30)
        QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClicks(field, text)

    def enter(self, field, text):
        self.type_into(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def edit_cell(self, table, row, column, text):
        table.setCurrentIndex(table.model().index(row, column))
        table.edit(table.currentIndex())
        self.enter(table.indexWidget(table.currentIndex()), text)

    def pixel_of(self, *cities):
        """Where a city is on the map, or the middle of several."""
        points = self.map.frame.pixels(self.map.scene.positions[list(cities)])
        return QPoint(*points.mean(axis=0).round().astype(int).tolist())

    def click_map(self, at):
        QTest.mouseClick(self.map.graphics.viewport(), Qt.MouseButton.LeftButton, pos=at)
        self.settle()

    def pick_from_map_menu(self, at, words):
        menu = self.map.menu_at(at.toPointF())
        next(action for action in menu.actions() if action.text().startswith(words)).trigger()
        menu.deleteLater()
        self.settle()

    def _answer_dialog(self):
        """A dialog that nobody answers would hang the test, so it is closed and fails it."""
        dialog = QApplication.activeModalWidget()
        if dialog and not isinstance(dialog, LookupDialog):  # which closes by itself
            try:
                answer = self._answers.pop(0) if self._answers else self._standing_answer
                assert answer, f"an unexpected dialog: {dialog.windowTitle()}"
                answer(dialog)
            except Exception:
                dialog.reject()
                raise


def assert_fits(window):
    QCoreApplication.processEvents()
    size = window.size().expandedTo(window.minimumSizeHint())
    assert size.boundedTo(SMALLEST_ROOM) == size, f"{window.windowTitle()} needs {size}"


def select(table, top, left, bottom, right):
    block = QItemSelection(table.model().index(top, left), table.model().index(bottom, right))
    table.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def click_cell(table, row, column=0):
    at = table.visualRect(table.model().index(row, column)).center()
    table.setFocus()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)


def shown(table):
    """The text of each column, by its heading."""
    model = table.model()
    return {
        model.headerData(column, Qt.Orientation.Horizontal, Qt.ItemDataRole.DisplayRole): [
            model.index(row, column).data() for row in range(model.rowCount())
        ]
        for column in range(model.columnCount())
    }


def point_at(plot, x, y):
    """Move the mouse to a point of a plot's own scales, and return that pixel."""
    plot.grab()  # a plot finds its layout when it is painted
    pixel = plot.view.mapFromScene(plot.box.mapViewToScene(QPointF(x, y)))
    window = plot.window()
    QTest.mouseMove(window.windowHandle(), plot.view.viewport().mapTo(window, pixel))
    return pixel


def text_of(label):
    """The words of a label that holds markup."""
    return " ".join(QTextDocumentFragment.fromHtml(label.text()).toPlainText().split())


def file_named(path):
    def answer(dialog):
        assert isinstance(dialog, QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return answer


def button(title):
    def answer(box):
        next(each for each in box.buttons() if each.text() == title).click()

    return answer


def reading(texts):
    """Close a message box, and add its text to `texts`."""

    def answer(box):
        assert isinstance(box, QMessageBox)
        assert box.textFormat() == Qt.TextFormat.PlainText
        texts.append(box.text())
        box.close()

    return answer


def accept(dialog):
    dialog.accept()


def answer_for(problem, routes):
    """A finished run that found these routes, for tests that need no worker."""
    monitor = Monitor(problem, Options())
    monitor.report_bound(0.8 * monitor.report_routes(routes).value)
    return Run(problem, Options(), replace(monitor.ledger.result(), seconds=1.0), "Automatic")
