"""The window's shortcuts work wherever the focus is."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QComboBox, QLineEdit, QWidget

from gui.commands import COMMANDS
from tests.support.keyboard import press, write
from tests.support.problems import scattered

EDITING = ("copy", "paste")  # which a field keeps


@pytest.fixture
def ran(user, monkeypatch):
    """The commands that keys have called for. All are enabled, and none is carried out."""
    user.load(scattered(5).instance)
    names = []
    monkeypatch.setattr(user.window.commands, "refresh", lambda: None)
    monkeypatch.setattr(user.window.commands, "_carry_out", lambda each: names.append(each.name))
    for command in COMMANDS:
        user.window.commands[command.name].setEnabled(True)
    return names


def assert_all_keys_work(window, ran):
    for command in COMMANDS:
        for key in window.commands[command.name].shortcuts():
            if command.name not in EDITING and key[0].key() < Qt.Key.Key_F13:
                ran.clear()
                press(key.toString())
                assert ran == [command.name], (key.toString(), QApplication.focusWidget())


def test_every_shortcut_works_in_every_field(user, ran):
    fields = [
        each
        for each in user.window.findChildren(QWidget)
        if isinstance(each, QLineEdit | QAbstractSpinBox | QComboBox) and each.isVisible()
    ]
    assert len(fields) > 5
    for field in fields:
        field.setFocus()
        assert_all_keys_work(user.window, ran)


def test_every_shortcut_works_in_an_open_cell(user, ran):
    user.workspace.tabs.setCurrentIndex(1)
    press("Tab", "F2")
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    assert_all_keys_work(user.window, ran)


def test_undo_takes_back_the_typing_first_and_then_the_last_edit(user):
    user.load(scattered(5).instance)
    field, undo = user.workspace.settings.run.time_limit, QKeySequence.StandardKey.Undo
    before = user.session.options.time_limit
    user.enter(field, "12")
    write("3")
    press(QKeySequence(undo).toString())
    assert (field.text(), user.session.options.time_limit) == ("12", 12)
    press(QKeySequence(undo).toString())
    assert user.session.options.time_limit == before
