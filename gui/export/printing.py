"""A report on its way to a PDF file or a printer. Only the dialog needs the GUI thread."""

import sys
from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from gui.export.paper import Page
from gui.export.report import Report
from gui.widgets import accepted

_DOTS_AN_INCH = 96  # of the layout
_MARGINS = QMarginsF(16, 14, 16, 10)  # millimetres
_PICKS_PAGES = sys.platform != "linux"  # where CUPS does, and doing it twice would lose some


def pdf_of(report: Report) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    american = QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4)
    writer.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
    writer.setResolution(_DOTS_AN_INCH)
    writer.setTitle(report.name)
    writer.setCreator("Toursmith")
    _paint(writer, report.pages(writer.width(), writer.height()))
    return bytes(buffer.data().data())


def ask_printer(window: QWidget, name: str) -> QPrinter | None:
    printer = QPrinter()
    printer.setDocName(name)
    printer.setCreator("Toursmith")
    printer.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
    dialog = QPrintDialog(printer, window)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, _PICKS_PAGES)
    return printer if accepted(dialog) else None


def print_on(printer: QPrinter, report: Report) -> None:
    scale = _DOTS_AN_INCH / printer.logicalDpiX()
    pages = report.pages(scale * printer.width(), scale * printer.height())
    if _PICKS_PAGES and not (ranges := printer.pageRanges()).isEmpty():
        pages = [page for number, page in enumerate(pages, 1) if ranges.contains(number)]
    if not pages:
        raise InputError("The report has no such pages.")
    if printer.duplex() is not QPrinter.DuplexMode.DuplexNone and printer.pageRanges().isEmpty():
        pages = on_sheets_of_their_own(pages)
    _paint(printer, pages * (1 if printer.supportsMultipleCopies() else printer.copyCount()))
    if printer.printerState() is QPrinter.PrinterState.Error:
        raise InputError("The printer did not take the report.")


def on_sheets_of_their_own(pages: Sequence[Page]) -> list[Page]:
    """With blank backs, so that two salesmen never share a sheet that is printed on both sides."""
    sides: list[Page] = []
    for page in pages:
        sides += [Page("")] * (page.opens and len(sides) % 2) + [page]
    return sides


def _paint(device: QPagedPaintDevice, pages: Sequence[Page]) -> None:
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("The printer cannot be reached, or its file cannot be written.")
    try:
        painter.scale(*[device.logicalDpiX() / _DOTS_AN_INCH] * 2)
        for number, page in enumerate(pages):
            if number:
                device.newPage()
            page.paint(painter)
    finally:
        painter.end()
