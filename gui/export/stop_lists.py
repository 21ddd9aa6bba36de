"""Tables on paper: a name that wraps, figures to its right, remarks below, and codes alongside."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from gui.export import codes
from gui.export.paper import BOLD, MUTED, PLAIN, Paper, Style
from gui.theme import LIGHT

_GAP, _WIDE_GAP = 11, 36  # between columns, and the most that spare room adds
_PADDING = 3  # above and below a row
_LEAST_NAME = 90  # pixels
_LANE_GAP = 26


class Row(NamedTuple):
    number: str
    name: str
    remarks: Sequence[str] = ()
    colour: QColor | None = None  # of a swatch beside the number


class Code(NamedTuple):
    rows: range  # those that it stands beside
    caption: str
    link: str


class Table:
    """`headings` are those of the numbers and the names."""

    def __init__(
        self,
        paper: Paper,
        headings: tuple[str, str],
        rows: Sequence[Row],
        figures: Mapping[str, Sequence[str]],
    ) -> None:
        self._paper, self._headings, self._rows, self._figures = paper, headings, rows, figures
        self._numbers = max(_widest(headings[0], [row.number for row in rows]), 16)
        self._widths = [_widest(heading, cells) + _GAP for heading, cells in figures.items()]
        self._width, self._lanes = paper.width, 1
        self._name_style = BOLD if any(row.remarks for row in rows) else PLAIN

    def write(self, beside: Sequence[Code] = ()) -> None:
        """The rows of a code stay on its page."""
        paper = self._paper
        if beside:
            self._width -= _GAP + codes.SIDE + 2 * codes.QUIET
        self._spread()
        starts = {code.rows.start: code for code in beside}
        paper.need(self._height(range(min(3, len(self._rows)))) + 2 * PLAIN.line)
        self._write_head()
        paper.on_turn = self._continue
        page, clear = paper.page, 0.0  # where the last code ends
        for at in range(len(self._rows)):
            if code := starts.get(at):
                paper.y = max(paper.y, clear if paper.page is page else 0.0)
                paper.need(self._height(code.rows))
                paper.need(codes.HEIGHT + _PADDING)
                paper.rule(LIGHT.muted, 0.7)
                corner = QPointF(paper.width - codes.SIDE - codes.QUIET, paper.y + _PADDING)
                paint = partial(codes.paint_code, link=code.link, caption=code.caption)
                paper.page.drawings.append(partial(paint, corner=corner))
                page, clear = paper.page, paper.y + codes.HEIGHT + _PADDING
            elif at:
                paper.need(self._height(range(at, at + 1)))
                paper.rule(LIGHT.line, 0.7, self._width)
            self._write_row(at)
        paper.y, paper.on_turn = max(paper.y, clear if paper.page is page else 0.0), None

    def write_in_lanes(self) -> None:
        """As a newspaper's columns, if the rows are narrow and too many for the page."""
        paper, rows, line = self._paper, self._rows, PLAIN.line
        lanes = int((paper.width + _LANE_GAP) // (self._needed() + _LANE_GAP))
        fits = paper.y + (len(rows) + 1) * (line + 2 * _PADDING + 1) <= paper.height
        if lanes < 2 or fits or any(row.remarks for row in rows):
            self.write()
            return
        self._lanes, self._width = lanes, (paper.width + _LANE_GAP) / lanes - _LANE_GAP
        paper.need(5 * line)
        self._write_head()
        paper.on_turn, first = self._continue, 0
        while first < len(rows):
            paper.need(line + _PADDING)
            room = int((paper.height - paper.y - _PADDING) // line)
            depth = min(room, -(-(len(rows) - first) // lanes))
            for k, row in enumerate(rows[first : first + depth * lanes]):
                left, y = self._left(k // depth), paper.y + _PADDING + k % depth * line
                cells = [cells[first + k] for cells in self._figures.values()]
                self._write_line((row.number, " ".join(row.name.split()), *cells), left, y, PLAIN)
            for lane in range(1, lanes):
                divide = QRectF(self._left(lane) - _LANE_GAP / 2, paper.y, 0.7, depth * line)
                paper.page.fill(divide, LIGHT.muted)
            paper.y, first = paper.y + _PADDING + depth * line, first + depth * lanes
        paper.on_turn = None

    def _needed(self) -> float:
        """The width in which no name wraps."""
        names = {self._headings[1], *(row.name for row in self._rows)}
        return self._numbers + _GAP + max(map(self._name_style.width, names)) + sum(self._widths)

    def _spread(self) -> None:
        spare = max(0.0, self._width - self._needed()) / (2 * len(self._widths) or 1)
        self._widths = [width + min(_WIDE_GAP, spare) for width in self._widths]

    def _left(self, lane: int) -> float:
        return lane * (self._width + _LANE_GAP)

    def _lines(self, at: int) -> list[tuple[str, Style]]:
        """The name's lines and then the remarks'. All but the first may run under the figures."""
        row, room = self._rows[at], self._width - self._numbers - _GAP
        name, style = " ".join(row.name.split()), self._name_style
        first, *_ = style.wrapped(name, max(_LEAST_NAME, room - sum(self._widths))) or [""]
        lines = [(line, style) for line in (first, *style.wrapped(name.removeprefix(first), room))]
        return lines + [(line, PLAIN) for line in PLAIN.flowed(row.remarks, room)]

    def _height(self, rows: range) -> float:
        return sum(len(self._lines(at)) * PLAIN.line + 2 * _PADDING + 1 for at in rows)

    def _write_row(self, at: int) -> None:
        paper, row = self._paper, self._rows[at]
        paper.y += _PADDING
        if row.colour:
            paper.page.fill(QRectF(0, paper.y + 5, self._numbers, 5), row.colour)
        cells = (cells[at] for cells in self._figures.values())
        self._write_line((row.number, "", *cells), 0, paper.y, PLAIN)
        for k, (line, style) in enumerate(self._lines(at)):
            paper.need(PLAIN.line if k else 0)
            paper.page.write(line, self._numbers + _GAP, paper.y, style)
            paper.y += PLAIN.line
        paper.y += _PADDING

    def _write_line(self, cells: Sequence[str], left: float, y: float, style: Style) -> None:
        page, (number, name, *figures) = self._paper.page, cells
        page.write(number, left + self._numbers, y, style, right=True)
        page.write(name, left + self._numbers + _GAP, y, style)
        right = left + self._width - sum(self._widths)
        for figure, width in zip(figures, self._widths, strict=True):
            page.write(figure, right := right + width, y, style, right=True)

    def _write_head(self) -> None:
        paper = self._paper
        for lane in range(self._lanes):
            self._write_line((*self._headings, *self._figures), self._left(lane), paper.y, MUTED)
        paper.y += PLAIN.line + _PADDING
        paper.rule(LIGHT.muted, 0.7)

    def _continue(self) -> None:
        paper = self._paper
        if paper.page.section:
            whose = BOLD.shortened(paper.page.section, 0.8 * paper.width)
            paper.paragraph(f"{whose}, continued", BOLD)
            paper.y += 2 * _PADDING
        self._write_head()


def _widest(heading: str, cells: Sequence[str]) -> float:
    return max(map(PLAIN.width, {heading, *cells}))
