"""The main window, which wires the session to its panels and commands."""

from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from gui import preferences
from gui.actions import Actions
from gui.dialogs.fault import Faults
from gui.dialogs.rules import ask_speed
from gui.frame import Frame
from gui.icons import application_icon
from gui.model.state import SpeedWanted
from gui.panels.notices import Notices
from gui.panels.start import StartPage
from gui.screens import resize_within_screen
from gui.side_tables import import_table
from gui.widgets import message


class MainWindow(Frame):
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(application_icon())
        self.setAcceptDrops(True)
        self.faults, self.notices = Faults(self), Notices(self.session)
        self.commands = commands = Actions(self)
        self.workspace.offer(commands.__getitem__)
        self.adjusting.offer(commands.__getitem__)
        self.start_page = StartPage(commands["open"], commands["new"], commands["open-clipboard"])
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.notices)
        self.workspace.ensurePolished()  # now, so that opening the first file does not stall on it
        for child in self.findChildren(QWidget):
            child.setAcceptDrops(False)  # a field would take a dropped file's name as its text
        self._may_close = False
        self._connect()
        self._restore_geometry()
        self._refresh()

    def shut_down(self) -> None:
        """Close without a question, and leave no thread, worker or spare copy."""
        self._may_close = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.session.unsaved and not self._may_close:
            event.ignore()
            self.files.after_asking(lambda: QTimer.singleShot(0, self, self.shut_down))
            return
        preferences.settings().setValue("geometry", self.saveGeometry())
        preferences.settings().setValue("panels", self.workspace.saveState())
        self.hide()  # a file that is being written may take a while yet
        self.session.close()
        self.files.recovery.close()
        self.closed.emit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if any(url.isLocalFile() for url in data.urls()) or (data.hasText() and not data.hasUrls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        data = event.mimeData()
        if files := [url.toLocalFile() for url in data.urls() if url.isLocalFile()]:
            self.files.open(Path(files[0]))
        else:
            self.files.open_text(data.text())

    def _connect(self) -> None:
        session = self.session
        self.start_page.example_chosen.connect(self.files.open_example)
        self.start_page.file_chosen.connect(self.files.open)
        self.files.busy.connect(self.notices.set_busy)
        self.files.created.connect(self.workspace.begin_editing)
        self.files.example_opened.connect(self.workspace.offer_steps)
        self.faults.occurred.connect(self.files.recovery.keep)
        self.faults.occurred.connect(lambda: self.notices.set_busy(""))
        session.import_wanted.connect(lambda table: import_table(self, session, table))
        # Queued, since a cell's editor may still be open and must not lose the focus to a dialog.
        session.document.speed_wanted.connect(self._ask_speed, Qt.ConnectionType.QueuedConnection)
        session.failed.connect(self._show_error)
        for signal in (
            *(session.flagged, session.document.saved, session.solver.state_changed),
            *(session.runs.shown, session.runs.listed),
            *(self.workspace.tabs.currentChanged, self.files.created),
            *(session.choice.changed, session.runs.route_chosen),
        ):
            signal.connect(self._refresh)

    def _restore_geometry(self) -> None:
        self.resize(1280, 800)
        stored = preferences.settings()
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if not self.isMaximized():
            resize_within_screen(self, self.size())
        if isinstance(panels := stored.value("panels"), QByteArray):
            self.workspace.restoreState(panels)

    def _refresh(self) -> None:
        name, opened = self.session.document.name, self.session.problem is not None
        self._pages.setCurrentWidget(self.workspace if opened else self.start_page)
        self.setWindowTitle(f"{name}[*] – Toursmith" if opened else "Toursmith[*]")
        self.setWindowModified(self.session.unsaved)
        self.commands.refresh()

    def _ask_speed(self, wanted: SpeedWanted) -> None:
        ask_speed(self, self.session, wanted)

    def _show_error(self, text: str) -> None:
        message(self, "Toursmith", text).open()
