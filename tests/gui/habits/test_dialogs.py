"""Every dialog fits a small screen, and Enter confirms it."""

import importlib
import pkgutil
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QPushButton

import gui
from gui.commands import COMMANDS
from gui.dialogs.base import Dialog
from gui.dialogs.fault import FaultDialog
from gui.dialogs.rules import SpeedDialog
from gui.experiments.builder import SuiteBuilder
from resources.catalogue import EXAMPLES
from tests.support.keyboard import press
from tests.support.window import answer_for, assert_fits, select

TABLE = "name,lat,lon,demand,opens,closes\nDepot,50,8,,,\nA,50.1,8,2,8:00,12:00\nB,50,8.1,3,,\n"
pytestmark = pytest.mark.usefixtures("small_screen")


def each_dialog(user, look):
    """Opens what each command with three dots opens, and the dialogs that no command does."""
    window, titles = user.window, []

    def visit(dialog):
        if not isinstance(dialog, QFileDialog):
            dialog.activateWindow()
            user.wait(dialog.isActiveWindow, 30)
            titles.append(dialog.windowTitle())
            look(dialog)
        dialog.reject()

    window.files.open_example(EXAMPLES[0])
    user.settle()
    user.session.runs.add(answer_for(user.problem, [(*range(user.problem.size), 0)]))
    user.do("cities")
    select(user.workspace.cities.table, 1, 0, 1, 0)
    QApplication.clipboard().setText(TABLE)
    user.answer_all(visit)
    for command in COMMANDS:
        if command.title.endswith("…") and window.commands[command.name].isEnabled():
            user.do(command.name)
            for dialog in window.findChildren(QDialog):
                if dialog.isVisible():
                    visit(dialog)
    for dialog in (SpeedDialog(window, start=True, in_km=True), SuiteBuilder(window, user.session)):
        dialog.exec()
    assert {"New Problem", "Import Pasted table", "Experiments", "Speed"} <= set(titles)


def test_every_dialog_stands_on_the_common_one():
    for module in pkgutil.walk_packages(gui.__path__, "gui."):
        importlib.import_module(module.name)
    own = [kind for kind in QDialog.__subclasses__() if kind.__module__.startswith("gui.")]
    assert own == [Dialog]


def test_every_dialog_fits_the_smallest_screen(user):
    each_dialog(user, assert_fits)
    (fault := FaultDialog(user.window, "Details", Path("log"))).show()
    assert_fits(fault)
    fault.close()


def test_enter_presses_the_button_that_confirms(user):
    def press_enter(dialog):
        pressed, buttons = [], dialog.findChildren(QPushButton)
        for button in buttons:
            button.clicked.disconnect()
            button.clicked.connect(lambda _, button=button: pressed.append(button.text()))
        waiting = [each for each in buttons if each.isDefault() and not each.isEnabled()]
        press("Return")
        assert len(pressed) == 1 or waiting, dialog.windowTitle()
        assert not {"Cancel", "&Cancel"} & set(pressed), dialog.windowTitle()

    each_dialog(user, press_enter)


def test_enter_in_a_list_of_results_starts_no_runs(user):
    user.window.files.open_example(EXAMPLES[0])
    user.settle()
    user.do("compare")
    dialog = next(each for each in user.window.findChildren(Dialog) if each.isVisible())
    dialog.activateWindow()
    dialog.view.setFocus()
    user.wait(dialog.view.hasFocus, 30)
    press("Return")
    assert dialog.run_button.isEnabled() and not dialog.running
