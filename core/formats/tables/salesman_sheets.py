"""A workbook's sheet for each salesman, laid out to be handed over or printed."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, count
from typing import Any, NamedTuple

from core.files.documents import xml_text
from core.formats.tables.handout import Handout
from core.formats.tables.placing import MATCH_NOTE
from core.model.text import plain

Cell = str | float | None

_LONGEST_TITLE = 31  # in UTF-16
_NOT_IN_A_TITLE = re.compile(r"[\\/?*:\[\]\s\x00-\x1f]+")
_RESERVED = "history"  # by Excel
_NARROWEST, _WIDEST = 6, 40  # letters; longer text wraps
_SAMPLE = 500  # rows that the columns are fitted to
_UPRIGHT = 85  # letters across a page, beyond which it lies on its side


class Column(NamedTuple):
    heading: str
    cells: Sequence[Cell]
    shown: str = "General"  # the number format; the numbers themselves keep every digit

    @property
    def width(self) -> int:
        cells = (c if isinstance(c, str) else f"{c:.0f}.00" for c in self.cells[:_SAMPLE] if c)
        widest = max(map(_letters, (self.heading, *cells)))
        return min(_WIDEST, max(_NARROWEST, widest + 2))


def add_salesmen(book: Any, handout: Handout) -> None:
    """To a write-only workbook of openpyxl."""
    names = [handout.name(route) for route in range(len(handout.routes))]
    for route, title in enumerate(sheet_titles(names, book.sheetnames)):
        broken = [f"Breaks a rule: {each}" for each in handout.violations(route)]
        head = [names[route], handout.summary(route), *broken]
        _write(book.create_sheet(title), head, _columns(handout, route))


def sheet_titles(names: Iterable[str], taken: Iterable[str]) -> Iterator[str]:
    """As near to the names as a spreadsheet allows, which ignores case and bars some signs."""
    used = {_RESERVED, *map(str.casefold, taken)}
    for name in names:
        stem = _NOT_IN_A_TITLE.sub(" ", xml_text(name)).strip(" '") or "Salesman"
        endings = ("" if k == 1 else f" ({k})" for k in count(1))
        titles = (_cut(stem, _LONGEST_TITLE - len(ending)) + ending for ending in endings)
        title = next(title for title in titles if title.casefold() not in used)
        used.add(title.casefold())
        yield title


def _cut(text: str, length: int) -> str:
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").rstrip(" '")


def _letters(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)


def _columns(handout: Handout, route: int) -> list[Column]:
    """Those in which anything is written."""
    problem, cities, legs = handout.problem, handout.routes[route], handout.legs(route)
    instance, places = problem.instance, range(len(cities))
    columns = [Column("Stop", places), Column("City", [*map(instance.label, cities)])]
    if instance.predecessors is not None:
        ways = (instance.way(*cities[at - 1 : at + 1])[1:-1] if at else () for at in places)
        columns.append(Column("Via", [", ".join(map(instance.label, way)) for way in ways]))
    columns += (Column(heading, cells) for heading, cells in handout.visits(route).items())
    if handout.loaded:
        loads = [None if c in problem.depots else plain(problem.demands[c]) for c in cities]
        columns.append(Column("Load", loads))
    unit, shown = f" ({handout.scale.unit})" * bool(handout.scale.unit), _format(handout)
    for heading, lengths in (("Leg", legs[1:]), ("So far", accumulate(legs[1:]))):
        cells = [plain(length) if length < math.inf else "no road" for length in lengths]
        columns.append(Column(heading + unit, [None, *cells], shown))
    for heading, notes in instance.notes.items():
        if heading != MATCH_NOTE:
            columns.append(Column(heading, [notes[city] for city in cities]))
    return [each for each in columns if any(cell not in ("", None) for cell in each.cells)]


def _format(handout: Handout) -> str:
    scale = handout.scale
    if scale.whole:
        return "0"
    return "0." + "0" * (scale.decimals(scale.typical) if scale.typical else 2)


def _write(page: Any, head: list[str], columns: list[Column]) -> None:
    """`head` is a title, a summary, and then warnings."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Border, Font, Side

    def cell(value: Cell, **style: Any) -> Any:
        made = WriteOnlyCell(page, xml_text(value) or None if isinstance(value, str) else value)
        if isinstance(value, str) and value:
            made.data_type = "s"
        for name, setting in style.items():
            setattr(made, name, setting)
        return made

    _set_up(page, columns, len(head) + 2)
    fonts = [Font(bold=True, size=14), Font(), *[Font(bold=True, color="B8321A")] * len(head)]
    for line, font in zip(head, fonts, strict=False):
        page.append([cell(line, font=font)])
    page.append([])
    texts = [all(isinstance(value, str) for value in each.cells) for each in columns]
    sides = [
        Alignment("left" if text else "right", "top", wrap_text=text, indent=1) for text in texts
    ]
    bold, rule = Font(bold=True), Border(bottom=Side("thin"))
    page.append(
        [
            cell(each.heading, font=bold, border=rule, alignment=side)
            for each, side in zip(columns, sides, strict=True)
        ]
    )
    # "@" keeps a phone number text, with its zeros, when it is typed over.
    models = [
        cell(None, number_format="@" if text else each.shown, alignment=side)
        for each, text, side in zip(columns, texts, sides, strict=True)
    ]
    for row in zip(*(each.cells for each in columns), strict=True):
        page.append([cell(v, _style=model._style) for v, model in zip(row, models, strict=True)])
    page.close()  # or a large fleet would hold a file open for each


def _set_up(page: Any, columns: list[Column], header: int) -> None:
    from openpyxl.utils import get_column_letter

    widths = [each.width + 1 for each in columns]
    for at, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(at)].width = width
    page.freeze_panes, page.print_title_rows = f"A{header + 1}", f"{header}:{header}"
    page.sheet_properties.pageSetUpPr.fitToPage, page.page_setup.fitToHeight = True, 0
    page.page_setup.orientation = "landscape" if sum(widths) > _UPRIGHT else "portrait"
    page.print_options.gridLines = True
    page.page_margins.left = page.page_margins.right = 0.5
    page.oddFooter.left.text, page.oddFooter.right.text = "&A", "Page &P of &N"
