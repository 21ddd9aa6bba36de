"""The log of faults, shared by the window and the command line."""

import logging
from logging.handlers import RotatingFileHandler
from pathlib import Path

from core.folders import state_folder

_NAME = "toursmith"


def start_log() -> Path:
    """Send warnings and errors to the log file from now on, and say where it is."""
    file, root = state_folder() / "toursmith.log", logging.getLogger()
    for handler in [handler for handler in root.handlers if handler.name == _NAME]:
        root.removeHandler(handler)
        handler.close()
    handler = RotatingFileHandler(
        file, maxBytes=1 << 20, backupCount=1, encoding="utf-8", delay=True
    )
    handler.name = _NAME
    handler.setFormatter(logging.Formatter("%(asctime)s %(process)d %(levelname)s %(message)s"))
    root.addHandler(handler)
    return file
