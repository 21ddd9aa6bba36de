"""Asks where map tiles are to come from, and says what that server learns."""

from PySide6.QtWidgets import QLineEdit, QWidget

from core.model.streets import CREDIT
from gui import preferences
from gui.dialogs.questions import FormDialog
from gui.map.backdrops import Backdrops
from gui.map.tile_server import objection_to
from gui.widgets import accepted, label

_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_NOTE = (
    "Pictures of the map are fetched from this server, which so learns what region you look at. "
    "OpenStreetMap's own server is for light use only."
)


class TilesDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Map Tiles", "Show Tiles")
        stored = preferences.settings()
        self.address = QLineEdit(str(stored.value("tiles/address", _OPENSTREETMAP)))
        self.credit = QLineEdit(str(stored.value("tiles/credit", CREDIT)))
        self.objection = label(role="bad")
        self.form.addRow(label(_NOTE))
        self.form.add("Address", "With {z}, {x} and {y} for a tile's numbers", self.address)
        self.form.add("Credit", "What the tiles' maker asks a map to say", self.credit)
        self.form.addRow(self.objection)
        self.setMinimumWidth(500)

    def accept(self) -> None:
        self.objection.setText(objection_to(self.address.text().strip()) or "")
        if not self.objection.text():
            super().accept()


def toggle_tiles(parent: QWidget, backdrops: Backdrops) -> None:
    """Switching them on asks for the address and the credit, which are remembered."""
    if backdrops.backdrop.tiles:
        backdrops.show_tiles("")
    elif accepted(dialog := TilesDialog(parent)):
        address, credit = dialog.address.text().strip(), dialog.credit.text().strip() or CREDIT
        preferences.settings().setValue("tiles/address", address)
        preferences.settings().setValue("tiles/credit", credit)
        backdrops.show_tiles(address, credit)
