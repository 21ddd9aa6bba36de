"""The About box."""

import sys

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QMessageBox, QWidget

from core.folders import state_folder
from core.version import VERSION
from gui.icons import application_icon
from gui.widgets import message

_TEXT = """\
Plans routes for one or many travelling salesmen, and proves how good they are.

It stands on Qt {qt} and PySide6 (LGPL 3), pyqtgraph, HiGHS, numba, NumPy, SciPy, NetworkX and \
openpyxl, and makes QR codes with segno. {licences} Coasts and borders are Natural Earth's.

Its log and the copies of unsaved work are in {state}."""


def show_about(parent: QWidget) -> None:
    if getattr(sys, "frozen", False):
        licences = "Their licences are in the folder “licences” that comes with the application."
    else:
        licences = "Each one's licence is installed with it, in its .dist-info folder."
    text = _TEXT.format(qt=qVersion(), licences=licences, state=state_folder())
    box = message(parent, "About Toursmith", f"Toursmith {VERSION}\n\n{text}")
    box.setIconPixmap(application_icon().pixmap(72))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setStandardButtons(QMessageBox.StandardButton.Close)
    box.open()
