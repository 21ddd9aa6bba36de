"""Tables for other programs, as the sheets of a workbook or as a CSV file each."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from core.errors import InputError
from core.files.atomic import replacing
from core.formats.tables.delimited import write_rows
from core.formats.tables.workbook import write_sheets
from core.model.text import plain

SUFFIXES = (".csv", ".xlsx")

Line = Sequence[str | float | None]
Sheets = Mapping[str, Sequence[Line]]  # by title; the first line of each holds its headings


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"Cannot write {path}: a table's name ends in {' or '.join(SUFFIXES)}.")


def write_tables(path: Path, sheets: Sheets) -> list[Path]:
    """Returns the files. As CSV, a further sheet "Statistics" goes to NAME.statistics.csv."""
    check_suffix(path)
    if path.suffix.lower() == ".xlsx":
        with replacing(path) as draft, draft.open("wb") as file:
            write_sheets(file, {title: _plain(lines) for title, lines in sheets.items()})
        return [path]
    further = (title.lower().replace(" ", "-") for title in list(sheets)[1:])
    files = [path, *(path.with_suffix(f".{name}.csv") for name in further)]
    for target, lines in zip(files, sheets.values(), strict=True):
        with replacing(target) as draft, draft.open("wb") as file:
            write_rows(file, _plain(lines))
    return files


def _plain(lines: Iterable[Line]) -> Iterable[Line]:
    return ([plain(cell) if isinstance(cell, float) else cell for cell in line] for line in lines)
