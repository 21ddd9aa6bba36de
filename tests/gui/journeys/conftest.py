import pytest
from PySide6.QtWidgets import QApplication

from tests.support.keyboard import press, write


@pytest.fixture
def turn_to(user):
    """Gives a window the keyboard, as a window manager would, and returns it."""

    def turn(window):
        window.activateWindow()
        user.wait(lambda: QApplication.focusWindow() is window.windowHandle(), 30)
        return window

    return turn


@pytest.fixture
def name_file(user, turn_to):
    """Has a path typed into the next file dialog."""

    def expect(path):
        def answer(dialog):
            turn_to(dialog)
            press("Ctrl+A")
            write(f"{path}\n")

        user.expect(answer)
        return path

    return expect
