"""Asks for a name, writes tables on another thread, and says what was written."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.model.tasks import Tasks
from gui.widgets import ask_save_path

Say = Callable[[str], None]


def export_tables(
    parent: QWidget, tasks: Tasks, name: str, write: Callable[[Path], Sequence[Path]], say: Say
) -> None:
    if path := ask_save_path(parent, "Export", name, "Excel workbook (*.xlsx);;CSV (*.csv)"):
        tasks.run(partial(write, path), partial(tell_written, say))


def tell_written(say: Say, files: Sequence[Path]) -> None:
    say(f"Exported {', '.join([str(files[0]), *(file.name for file in files[1:])])}")
