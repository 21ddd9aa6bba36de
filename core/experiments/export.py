"""A table and its statistics as CSV or as a workbook."""

import os
from collections.abc import Sequence
from pathlib import Path

from core.errors import InputError
from core.experiments.statistics import MEASURES, Statistic, has_repeats, summarise
from core.experiments.table import Row
from core.files.atomic import replacing
from core.formats.tables.delimited import write_rows
from core.formats.tables.workbook import write_sheets
from core.model.text import plain

SUFFIXES = (".csv", ".xlsx")

_Line = Sequence[str | float | None]


def check_writable(path: Path) -> None:
    """Raises `InputError` for what would otherwise show only when the first run has ended."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"Cannot write {path}: a table's name ends in {' or '.join(SUFFIXES)}.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(
            f"Cannot write {path}: it is {'a folder' if path.is_dir() else 'read-only'}."
        )


def export(path: Path, rows: Sequence[Row]) -> list[Path]:
    """Write the rows, with their statistics as a second sheet or file. Returns the files."""
    check_writable(path)
    sheets: dict[str, list[_Line]] = {"Runs": [Row._fields, *map(_plain, rows)]}
    if has_repeats(rows):
        summary = (statistic for measure in MEASURES for statistic in summarise(rows, measure))
        sheets["Statistics"] = [Statistic._fields, *map(_plain, summary)]
    if path.suffix.lower() == ".xlsx":
        with replacing(path) as draft, draft.open("wb") as file:
            write_sheets(file, sheets)
        return [path]
    files = dict(zip((path, path.with_suffix(".statistics.csv")), sheets.values(), strict=False))
    for target, sheet in files.items():
        with replacing(target) as draft, draft.open("wb") as file:
            write_rows(file, sheet)
    return list(files)


def _plain(line: _Line) -> _Line:
    return [plain(cell) if isinstance(cell, float) else cell for cell in line]
