"""A plot as a picture with its title and axes, or as the table of its data."""

from functools import partial

from PySide6.QtCore import QSize

from core.formats.tables.export import SUFFIXES, write_tables
from gui import pictures
from gui.model.tasks import Tasks
from gui.plots.plot import Plot
from gui.saving import Say, tell_written
from gui.widgets import ask_save_path

_FILTERS = f"{pictures.FILTERS};;Its data as CSV (*.csv);;Its data as an Excel workbook (*.xlsx)"
_PAGE = QSize(800, 460)


def export_plot(plot: Plot, tasks: Tasks, name: str, say: Say) -> None:
    """Asks for a file, whose suffix chooses between the two."""
    if plot.empty:
        say(f"Nothing to export. {plot.blank.text()}")
        return
    if not (path := ask_save_path(plot.window(), "Export the Plot", name, _FILTERS)):
        return
    tell = partial(tell_written, say)
    if path.suffix.lower() in SUFFIXES:
        tasks.run(partial(write_tables, path, {"Plot": plot.lines()}), tell)
        return

    def write(drawing: pictures.Drawing) -> None:
        tasks.run(partial(pictures.write_drawing, path, drawing), lambda _: tell([path]))

    # Drawn on this thread, since a plot is a widget.
    tasks.settle(partial(pictures.draw, path, _PAGE, partial(plot.paint_page, size=_PAGE)), write)
