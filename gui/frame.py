"""The main window without its menus: all that a command may reach."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMainWindow

from gui import preferences
from gui.adjust.adjusting import Adjusting
from gui.export.exports import Exports
from gui.files import Files
from gui.session import Session
from gui.theme import set_appearance
from gui.workspace import Workspace


class Frame(QMainWindow):
    def __init__(self) -> None:
        set_appearance(str(preferences.settings().value("appearance", "system")))
        super().__init__()
        self.session = Session(self)
        self.files = Files(self, self.session)
        self.exports = Exports(self, self.session, self.files)
        self.workspace = Workspace(self.session)
        self.adjusting = Adjusting(
            self, self.session, self.workspace.map.view, self.workspace.results
        )

    def paste(self) -> None:
        """Into the table on show, or else as a new problem."""
        text = QGuiApplication.clipboard().text()
        if text and self.workspace.grid:
            self.workspace.grid.paste(text)
        else:
            self.files.open_clipboard()

    def choose_appearance(self, choice: str) -> None:
        preferences.settings().setValue("appearance", choice)
        set_appearance(choice)
