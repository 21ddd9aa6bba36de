"""The choice of a suite, and of how to run it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QGridLayout, QLineEdit, QWidget

from core.experiments.case import Suite
from core.experiments.studies import PAPER, STUDIES
from core.experiments.suites import load_suite
from core.experiments.tsplib import Library
from core.methods.table import METHODS
from gui import preferences
from gui.experiments.builder import SUITE_FILTER, SuiteBuilder
from gui.experiments.controls import button, named, seconds_box
from gui.session import Session
from gui.widgets import accepted, ask_open_path, label, tip
from workers.experiments.cluster import run_on_cluster
from workers.experiments.local import run_locally
from workers.experiments.runner import Runner
from workers.streets.files import road_readers

_FOLDER_SETTING = "experiments/tsplib"
_FIRST_WITHOUT_TSPLIB = "random-savings"


class SuitePicker(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.suites = named(QComboBox(), "Suite")
        for study in STUDIES.values():
            self.suites.addItem(study.title, study.name)
        self.new_button = button("&New…", self._build)
        self._summary = label(role="muted")
        self.method = named(QComboBox(), "Method")
        self.method.addItem("As the suite says", None)
        self.method.addItem("That of each case's paper", PAPER)
        for method in METHODS.values():
            self.method.addItem(method.title, method.name)
        self.time_limit = seconds_box("Time limit for each run", 0, least=0)
        self.time_limit.setSpecialValueText("As the suite says")
        saved = preferences.settings().value(_FOLDER_SETTING)
        library = Library(Path(str(saved)) if saved else None)
        self.folder = named(QLineEdit(str(library.folder)), "Folder of TSPLIB files")
        self.scheduler = named(QLineEdit(placeholderText="This computer"), "Scheduler")
        self.scheduler.setToolTip(
            tip("A Dask scheduler, such as tcp://host:8786. Use one only on a network you trust.")
        )
        if not library.find("br17"):
            self.suites.setCurrentIndex(self.suites.findData(_FIRST_WITHOUT_TSPLIB))
        self._lay_out()
        self.suites.currentIndexChanged.connect(self._announce)
        self.method.currentIndexChanged.connect(self._announce)
        self.time_limit.valueChanged.connect(self._announce)
        self.folder.editingFinished.connect(self._follow_folder)
        self._announce()

    def loader(self) -> Callable[[], Suite]:
        """Reads the chosen suite, on any thread."""
        limit = {"time_limit": seconds} if (seconds := self.time_limit.value()) else {}
        folder, method = Path(self.folder.text()), self.method.currentData()
        chosen, roads = self.suites.currentData(), self._session.roads

        def load() -> Suite:
            with roads.watching() as watch:
                return load_suite(chosen, folder, method, road_readers(watch), **limit)

        return load

    def runner(self) -> Runner:
        address = self.scheduler.text().strip()
        return partial(run_on_cluster, address=address) if address else run_locally

    def choose_file(self, path: Path) -> None:
        """Choosing a file again reads it again."""
        if self.suites.findData(str(path)) < 0:
            self.suites.addItem(path.name, str(path))
        if self.suites.currentData() == str(path):
            self._announce()
        self.suites.setCurrentIndex(self.suites.findData(str(path)))

    def _lay_out(self) -> None:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(4, 12)
        for line, place, title, field in (
            (0, 0, "Su&ite", self.suites),
            (2, 0, "TSPLIB &folder", self.folder),
            (0, 5, "&Method", self.method),
            (1, 5, "&Time for each", self.time_limit),
            (2, 5, "R&un on", self.scheduler),
        ):
            caption = label(title, wrap=False)
            caption.setBuddy(field)
            grid.addWidget(caption, line, place)
            grid.addWidget(field, line, place + 1)
        grid.addWidget(button("&Open…", self._open), 0, 2)
        grid.addWidget(self.new_button, 0, 3)
        grid.addWidget(self._summary, 1, 1, 1, 3)
        grid.addWidget(button("&Browse…", self._browse), 2, 2, 1, 2)
        self.setLayout(grid)

    def _announce(self) -> None:
        chosen = self.suites.currentData()
        self._summary.setText(STUDIES[chosen].summary if chosen in STUDIES else chosen)
        self.changed.emit()

    def _follow_folder(self) -> None:
        if self.folder.isModified():
            self.folder.setModified(False)
            preferences.settings().setValue(_FOLDER_SETTING, self.folder.text())
            self._announce()

    def _browse(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "TSPLIB Folder", self.folder.text()):
            self.folder.setText(folder)
            self.folder.setModified(True)
            self._follow_folder()

    def _open(self) -> None:
        if path := ask_open_path(self, "Open a Suite", SUITE_FILTER):
            self.choose_file(path)

    def _build(self) -> None:
        builder = SuiteBuilder(self, self._session)
        if accepted(builder) and builder.path:
            self.choose_file(builder.path)
