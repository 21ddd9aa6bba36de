"""A table and its statistics as CSV or as a workbook."""

import os
from collections.abc import Sequence
from pathlib import Path

from core.errors import InputError
from core.experiments.statistics import MEASURES, Statistic, has_repeats, summarise
from core.experiments.table import Row
from core.formats.tables.export import Line, check_suffix, write_tables


def check_writable(path: Path) -> None:
    """Raises `InputError` for what would otherwise show only when the first run has ended."""
    check_suffix(path)
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(
            f"Cannot write {path}: it is {'a folder' if path.is_dir() else 'read-only'}."
        )


def export(path: Path, rows: Sequence[Row]) -> list[Path]:
    """Write the rows, with their statistics as a second sheet or file. Returns the files."""
    check_writable(path)
    sheets: dict[str, list[Line]] = {"Runs": [Row._fields, *rows]}
    if has_repeats(rows):
        summary = (statistic for measure in MEASURES for statistic in summarise(rows, measure))
        sheets["Statistics"] = [Statistic._fields, *summary]
    return write_tables(path, sheets)
