"""Asks where roads come from, for whom, and what a leg costs."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QLineEdit, QPushButton, QSizePolicy, QWidget

from core.errors import InputError
from core.model.streets import Cost, Travel
from core.streets.connection import is_address
from gui.dialogs.questions import FormDialog
from gui.model.road_edits import RoadChoice, choice_of, use_roads, use_straight_lines
from gui.panels.fields import Choice
from gui.session import Session
from gui.widgets import accepted, ask_open_path, label, literal
from workers.streets.memory import SUFFIXES
from workers.streets.router import source_named

MAP_FILTER = f"OpenStreetMap extract ({' '.join('*' + suffix for suffix in SUFFIXES)})"

_MAP, _SERVER, _NOWHERE = range(3)
_USE_ROADS = "Use Real Roads…"
_EXTRACTS = (
    "Nothing leaves this computer. Extracts of any region are free at "
    '<a href="https://download.geofabrik.de">download.geofabrik.de</a> and '
    '<a href="https://extract.bbbike.org">extract.bbbike.org</a>. '
    "Take the smallest .osm.pbf file that covers your stops."
)
_SENT = (
    "The positions of all your stops will be sent to this server, now and whenever one is added "
    "or moved. Their names stay here. The server decides the way of travel."
)


class RoadsDialog(FormDialog):
    """Once it is accepted, `choice` is None for straight lines."""

    def __init__(self, parent: QWidget, before: RoadChoice | None) -> None:
        super().__init__(parent, "Real Roads", "Use")
        self.choice = before
        self.kind = Choice("A map file", "An OSRM server", "Nowhere: straight lines")
        self.file, self.server = QLineEdit(), QLineEdit(placeholderText="http://localhost:5000")
        self.browse = QPushButton("&Browse…", autoDefault=False)
        self.travel = Choice("By car", "By bicycle", "On foot")
        self.cost = Choice("Its kilometres", "Its minutes")
        extracts = QLabel(_EXTRACTS, wordWrap=True, openExternalLinks=True)
        extracts.setTextFormat(Qt.TextFormat.RichText)
        self.caution, self.fault = label(_SENT, "caution"), label(role="bad")
        add = self.form.add
        add("Roads from", "Where distances and travel times come from", self.kind)
        self._rows = {  # each with the kinds that show it
            add("Map file", "An OpenStreetMap extract", self.file, self.browse): [_MAP],
            add("Address", "The server's address", self.server): [_SERVER],
            add("Travel", "The roads that are open, and the speeds", self.travel): [_MAP],
            add("A leg costs", "What routes are to save", self.cost): [_MAP, _SERVER],
            extracts: [_MAP],
            self.caution: [_SERVER],
        }
        for note in (extracts, self.caution, self.fault):
            self.form.addRow(note)
        self.setMinimumWidth(480)
        if before:
            self._put(before)
        self.kind.currentIndexChanged.connect(self._arrange)
        self.browse.clicked.connect(self._browse)
        self._arrange()
        (self.server if self.kind.currentIndex() == _SERVER else self.file).setFocus()

    def accept(self) -> None:
        try:
            self.choice = self._chosen()
        except InputError as error:
            self.fault.setText(str(error))
        else:
            super().accept()

    def _put(self, choice: RoadChoice) -> None:
        served = is_address(choice.source)
        self.kind.setCurrentIndex(_SERVER if served else _MAP)
        (self.server if served else self.file).setText(choice.source)
        self.travel.setCurrentIndex(list(Travel).index(choice.travel))
        self.cost.setCurrentIndex(list(Cost).index(choice.cost))

    def _chosen(self) -> RoadChoice | None:
        if (kind := self.kind.currentIndex()) == _NOWHERE:
            return None
        text = (self.server if kind == _SERVER else self.file).text().strip()
        if kind == _SERVER and not is_address(text):
            raise InputError("Give the server's address, beginning with http:// or https://.")
        if kind == _MAP and (not text or is_address(text)):
            raise InputError("Choose a map file that is on this computer.")
        known = self.choice and self.choice.source == text  # its cost can change without the map
        return RoadChoice(
            text if known else source_named(text),
            list(Travel)[self.travel.currentIndex()],
            list(Cost)[self.cost.currentIndex()],
        )

    def _arrange(self) -> None:
        self.fault.clear()
        for row, kinds in self._rows.items():
            self.form.setRowVisible(row, self.kind.currentIndex() in kinds)

    def _browse(self) -> None:
        if path := ask_open_path(self, "Open a Map", MAP_FILTER):
            self.file.setText(str(path))
            self.fault.clear()


class RoadsButton(QPushButton):
    """Holds a choice of roads for a table that is yet to be opened."""

    chosen = Signal()

    def __init__(self) -> None:
        super().__init__(_USE_ROADS, autoDefault=False)
        self.choice: RoadChoice | None = None
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(self._ask)

    def put(self, choice: RoadChoice | None) -> None:
        self.choice = choice
        self.setText(literal(choice.title) if choice else _USE_ROADS)
        self.chosen.emit()

    def _ask(self) -> None:
        if accepted(dialog := RoadsDialog(self.window(), self.choice)):
            self.put(dialog.choice)


def ask_roads(parent: QWidget, session: Session, source: Path | None = None) -> None:
    """`source` is a map file that the user has already picked."""
    if (problem := session.problem) is None:
        return
    dialog = RoadsDialog(parent, choice_of(problem.instance))
    if source:
        dialog.kind.setCurrentIndex(_MAP)
        dialog.file.setText(str(source))
    if not accepted(dialog):
        return
    if dialog.choice:
        session.roads.allow(dialog.choice.source)
        use_roads(session.document, dialog.choice)
        session.ways.try_again()
    else:
        use_straight_lines(session.document)
