"""Text as a table: CSV, TSV, and columns parted by blanks."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import BinaryIO

from core.files.atomic import as_text
from core.files.source import Source
from core.formats.options import Row, TableError
from core.formats.tables import braces
from core.formats.tables.addresses import address_role, is_street_address
from core.formats.tables.cells import as_duration, defused, is_no_road, is_number
from core.formats.tables.headings import meaning
from core.formats.tables.pairs import pair_in
from core.formats.tables.sheet import Sheet

_PLAIN = re.compile(r"\w[^(\[=]*")  # as most lines are, which need no other look
_DECLARED = re.compile(r'"?sep=([^"\n])"?[,;\t]*$', re.IGNORECASE)  # Excel's first line
_RULE = re.compile(r"```|[|+: ]*[-=]{3}[-=|+: ]*$")  # as in Markdown, or under a heading
_LIKE_THOUSANDS = re.compile(r"-?[0-9]{1,3}\.[0-9]{3}")
_BRACKETED = re.compile(r"\s*[\[({]+([-+.,\deinf ]+)[\])}]+,?\s*$")  # as code has rows
_BARE_PAIR = re.compile(r"(?<=,) *([(\[] *-?[0-9.]+, *-?[0-9.]+ *[)\]])(?= *(,|$))")
_WITH_DIGIT = re.compile(r"\n(?![#/])[^\n0-9]*[0-9]")
_GAP = re.compile(r"\s{2,}|\t")
_CLOSING_LINE = "\0"  # which no source lets through
_MY_MAPS = "WKT,name,description\n"  # Google quotes no comma in a name or a description
_SAMPLE_LINES = 40
_SAMPLE_WIDTH = 2_000


def sheet_of(source: Source, separator: str | None = None) -> Sheet:
    if separator in (None, ",") and braces.is_nested(source.opening):
        return Sheet(lambda: braces.rows(source.lines()), ",")
    filled = (line[:_SAMPLE_WIDTH] for line in source.lines() if line.strip())
    sample = list(islice(filled, _SAMPLE_LINES))
    chosen = separator or _separator(sample)
    if chosen == " " and _is_aligned(sample):
        return Sheet(lambda: _rows(map(_gaps_as_tabs, source.lines()), "\t"), chosen)
    if chosen == "," and sample[:1] == [_MY_MAPS]:
        return Sheet(lambda: map(_in_three_cells, _rows(source.lines(), ",")), ",")
    return Sheet(lambda: _rows(source.lines(), chosen), chosen)


def rows_with_digits(source: Source, enough: int) -> int:
    """No more than the text has of them. The count stops once there are `enough`."""
    count, in_quotes = 0, False
    for piece in source.pieces():
        parts = piece.split('"')
        for at in range(not in_quotes, len(parts), 2):
            parts[at] = parts[at].replace("\n", " ")
        in_quotes ^= len(parts) % 2 == 0
        count += len(_WITH_DIGIT.findall("".join(parts)))
        if count >= enough:
            break
    return count


def write_rows(
    file: BinaryIO, rows: Iterable[Sequence[str | float | None]], separator: str = ","
) -> None:
    """With a byte-order mark, so that Excel reads accents."""

    def written(cell: str | float | None) -> str | float | None:
        if separator != "," and isinstance(cell, float) and _LIKE_THOUSANDS.fullmatch(str(cell)):
            return f"{cell}0"
        return defused(cell) if isinstance(cell, str) else cell

    with as_text(file, "utf-8-sig") as text:
        csv.writer(text, delimiter=separator).writerows(map(written, row) for row in rows)


def _rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    # The reader takes the closing line for a cell's text only if a quotation mark is left open.
    prepared = chain((_prepared(line, separator) for line in lines), [_CLOSING_LINE])
    reader = csv.reader(prepared, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == [_CLOSING_LINE]:
                return
            if cells and cells[-1].endswith(_CLOSING_LINE):
                raise TableError(f"Row {number}: a quotation mark is never closed.")
            if any(map(str.strip, cells)):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise TableError(
            f"Row {number}: a cell is too long. Is a quotation mark never closed?"
        ) from error


def _prepared(line: str, separator: str) -> str:
    if separator != " " and _PLAIN.fullmatch(line):
        return line
    if line.startswith(("# ", "##", "// ")):  # a comment, unless it is numpy's kind of header
        cells = line.lstrip("#/ ").split(separator.strip(" ") or None)
        if len(cells) > 1 and all(map(meaning, cells)):
            line = line.lstrip("#/ ")
        elif separator == " " or not any(map(is_number, cells[1:])):  # else a name: "# 5 Mill Lane"
            return "\n"
    if _DECLARED.match(line) or _RULE.match(line):
        return "\n"
    if line[:3].lstrip().startswith(("[", "(", "{")) and (listed := _BRACKETED.match(line)):
        line = listed[1] + "\n"
    elif separator == "," and ("(" in line or "[" in line) and '"' not in line:
        line = _BARE_PAIR.sub(r'"\1"', line)
    return " ".join(line.split()) + "\n" if separator == " " else line


def _in_three_cells(row: Row) -> Row:
    return Row(row.number, [*row.cells[:2], ", ".join(filter(None, row.cells[2:]))])


def _gaps_as_tabs(line: str) -> str:
    return _GAP.sub("\t", line.strip()) + "\n"


def _is_aligned(sample: list[str]) -> bool:
    """Whether only wide gaps part the columns, and a single blank belongs to a name."""
    by_blanks = {len(_split(line, " ")) for line in sample} - {0}
    by_gaps = {len(_split(_gaps_as_tabs(line), "\t")) for line in sample} - {0}
    return len(by_blanks) > 1 and len(by_gaps) == 1 and max(by_gaps) > 2


def _separator(sample: list[str]) -> str:
    """Semicolons, bars and tabs hardly occur by chance. Commas and blanks must earn it."""
    if sample and (declared := _DECLARED.match(sample[0])):
        return declared[1]
    lines = [line for line in sample if line[0] != "#" and re.search("[0-9]", line)] or sample
    if sample and not re.search("[,;|\t]", sample[0]) and address_role(sample[0]) == "address":
        return "\t"  # one column, whatever commas its addresses hold
    split = {mark: [_split(line, mark) for line in lines] for mark in ";|\t, "}
    shares = {mark: _share_of_numbers(rows) for mark, rows in split.items()}
    even = {mark for mark in split if len({len(_split(line, mark)) for line in sample}) == 1}
    for mark in ";|\t":
        telling = sum(len(cells) > 1 and any(map(_is_numeric, cells)) for cells in split[mark])
        only_padding = mark == "\t" and shares[mark] < 1 and 1 in (shares[" "], shares[","])
        outdone = mark not in even and any(shares[rival] > shares[mark] for rival in even - {" "})
        if telling and telling >= len(lines) / 2 and not only_padding and not outdone:
            return mark
    best = max(",;|\t ", key=shares.__getitem__)
    if best == " " and _most_headings(sample, ",") > max(1, _most_headings(sample, " ")):
        return ","  # the numbers between blanks are those of houses
    if best == " " and sum(map(_is_bare_address, lines)) > len(lines) / 2:
        return next((mark for mark in ";|\t" if mark in lines[0]), ",")
    marks = ";|\t," if best == " " else ";|\t" if best == "," else ""
    if real := next((m for m in marks if _is_left_inside(m, best, sample, lines)), None):
        return real
    return best if shares[best] else next((m for m in "\t;|" if m in "".join(lines)), ",")


def _is_bare_address(line: str) -> bool:
    ends_in_a_point = all(map(is_number, line.split()[-2:]))
    return is_street_address(line) and '"' not in line and not ends_in_a_point


def _is_left_inside(mark: str, separator: str, sample: list[str], lines: list[str]) -> bool:
    """Whether the mark parts the columns, and the separator only the words of "2 h 30 min"."""

    def holds_mark(line: str) -> bool:
        cells = _split(line, separator)
        if separator == " " and mark == "\t":  # which it takes for a blank
            return mark in line.strip() and not all(map(is_number, cells[-2:]))
        inside = any(mark in cell and not is_number(cell) for cell in cells)
        return inside and len(_split(line, mark)) > 1

    if separator == ",":  # a semicolon among names must be in the header too
        return not re.search("[0-9]", sample[0]) and all(map(holds_mark, sample))
    return not _is_aligned(sample) and sum(map(holds_mark, lines)) > len(lines) * 0.7


def _most_headings(sample: list[str], separator: str) -> int:
    return max(sum(bool(meaning(cell)) for cell in _split(line, separator)) for line in sample)


def _split(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([_prepared(line, separator)], delimiter=separator), [])
    return [cell.strip() for cell in cells]


def _is_numeric(cell: str) -> bool:
    return is_number(cell) or as_duration(cell) is not None or pair_in(cell) is not None


def _share_of_numbers(rows: list[list[str]]) -> float:
    numbers = sum(is_number(c) or is_no_road(c) for row in rows if len(row) > 1 for c in row)
    return numbers / max(1, sum(bool(cell) for row in rows for cell in row))
