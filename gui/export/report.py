"""A printable PDF: the summary and the map, and then a list of stops for each salesman."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QLocale, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPageLayout, QPageSize, QPainter, QPdfWriter, QPen

from core.formats.itinerary import Visit, visits
from core.model.instance import Instance
from core.model.text import counted
from gui.export import report_texts as texts
from gui.export.report_texts import StopColumn
from gui.map.painting import paint_map
from gui.map.scene import Scene
from gui.model import wording
from gui.model.run import Run
from gui.theme import LIGHT

Place = tuple[float, float, Qt.AlignmentFlag]  # a left edge and a width, as shares of the page

_LINE = 19  # the height of a row, at 96 to the inch
_MAP_HEIGHT = 520
_LEFT, _RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight
_ACROSS = 80  # letters that are sure to fit beside a margin
_FACTS = ((0.0, 0.2, _LEFT), (0.2, 0.8, _LEFT))
_ASIDE = ((0.07, 0.93, _LEFT),)


def report(name: str, run: Run, scene: Scene) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    american = QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4)
    writer.setPageMargins(QMarginsF(18, 16, 18, 12), QPageLayout.Unit.Millimeter)
    writer.setResolution(96)
    writer.setTitle(name)
    writer.setCreator("Toursmith")
    with QPainter(writer) as painter:
        pages = _Pages(writer, painter, name, run.problem.instance)
        pages.write_summary(run)
        pages.draw_map(scene)
        pages.write_key(run)
        listed, columns = visits(run.problem.instance, run.result.routes), texts.visit_columns(run)
        for route, stops in groupby(listed, lambda visit: visit.route - 1):
            title, whose = texts.route_title(run, route), texts.salesman(run, route)
            pages.write_list(title, whose, LIGHT.series(route), columns, list(stops))
        if skipped := wording.left_out(run.problem, run.result.routes).tolist():
            unvisited = [Visit(0, k, city, 0.0, 0.0, []) for k, city in enumerate(skipped, 1)]
            title = f"Left out: {counted(len(skipped), 'stop')}"
            pages.write_list(
                title, "Left out", LIGHT.bad, texts.city_columns(run.problem), unvisited
            )
    return bytes(buffer.data().data())


class _Pages:
    """Writes from the top down, and turns the page when it is full. All text is drawn as it is."""

    def __init__(
        self, writer: QPdfWriter, painter: QPainter, name: str, instance: Instance
    ) -> None:
        self._instance = instance
        self._writer, self._painter, self._name = writer, painter, name
        self._width, self._bottom = writer.width(), writer.height() - 2 * _LINE
        self._y, self._page = 0.0, 1
        self._write_footer()

    def write_summary(self, run: Run) -> None:
        self._write(self._name, size=24, bold=True)
        self._y += 36
        self._write(run.verdict, size=15, colour=LIGHT.accent)
        self._y += 30
        for title, fact in texts.facts(run):
            for place, line in enumerate(textwrap.wrap(fact, _ACROSS)):
                self._write_row(("" if place else title, line), _FACTS)

    def draw_map(self, scene: Scene) -> None:
        painter, frame = self._painter, scene.fitting(self._width, _MAP_HEIGHT)
        box = QRectF(0, 0, frame.width, frame.height)
        painter.save()
        painter.translate(0, self._y + 12)
        paint_map(painter, scene, frame, LIGHT)
        painter.setPen(LIGHT.line)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box.adjusted(0.5, 0.5, -0.5, -0.5))
        painter.restore()
        self._y += _MAP_HEIGHT + 12

    def write_key(self, run: Run) -> None:
        """Which colour is whose."""
        self._y += _LINE
        for route in range(len(run.result.routes) if len(run.result.routes) > 1 else 0):
            if self._y + _LINE > self._bottom:
                self._turn()
            self._painter.fillRect(QRectF(0, self._y + 5, 22, 4), LIGHT.series(route))
            self._write(texts.route_title(run, route), (0.05, 0.95, _LEFT))
            self._y += _LINE

    def write_list(
        self, title: str, name: str, colour: QColor, columns: list[StopColumn], stops: list[Visit]
    ) -> None:
        """A list that fits on one page is not split over two."""
        edges = [1 - sum(each.width for each in columns[k:]) for k in range(len(columns) + 1)]
        figures = ((edge, each.width, _RIGHT) for edge, each in zip(edges, columns, strict=False))
        places = ((0.0, 0.05, _RIGHT), (0.07, edges[0] - 0.07, _LEFT), *figures)
        headings = ("Stop", "City", *(column.heading for column in columns))
        entries = [self._entry(visit, columns) for visit in stops]
        self._y += _LINE
        if self._y + _LINE * (sum(map(len, entries)) + 3) > self._bottom:
            self._turn()
        self._write_head(title, colour, headings, places)
        for visit, entry in zip(stops, entries, strict=True):
            for cells in entry:
                if self._y + _LINE > self._bottom:
                    self._turn()
                    self._write_head(f"{name}, continued", colour, headings, places)
                if visit.stop % 2:
                    self._painter.fillRect(QRectF(0, self._y - 2, self._width, _LINE), LIGHT.panel)
                if len(cells) > 1:
                    self._write_row(cells, places)
                else:
                    self._write_row(cells, _ASIDE, LIGHT.muted)

    def _entry(self, visit: Visit, columns: list[StopColumn]) -> list[tuple[str, ...]]:
        """A stop's row, after the cities passed on the way and before the user's notes on it."""
        instance = self._instance
        notes = " · ".join(wording.notes_on(instance, visit.city)) if visit.stop else ""
        return [
            *((f"via {instance.label(city)}",) for city in visit.via),
            (str(visit.stop), instance.label(visit.city), *(each.text(visit) for each in columns)),
            *((line,) for line in textwrap.wrap(notes, _ACROSS)),
        ]

    def _write_head(
        self, title: str, colour: QColor, headings: Sequence[str], places: Sequence[Place]
    ) -> None:
        for line in textwrap.wrap(title, _ACROSS):
            self._write(line, size=13, bold=True)
            self._y += _LINE
        self._y += 5
        self._painter.setPen(QPen(colour, 2))
        self._painter.drawLine(QLineF(0, self._y, self._width, self._y))
        self._y += 4
        self._write_row(headings, places, LIGHT.muted)

    def _write_row(
        self,
        cells: Sequence[str],
        columns: Sequence[Place],
        colour: QColor = LIGHT.ink,
    ) -> None:
        for text, place in zip(cells, columns, strict=True):
            self._write(text, place, colour=colour)
        self._y += _LINE

    def _write(
        self,
        text: str,
        place: Place = (0.0, 1.0, _LEFT),
        *,
        size: int = 12,
        bold: bool = False,
        colour: QColor = LIGHT.ink,
    ) -> None:
        painter, font = self._painter, QFont(self._painter.font())
        font.setPixelSize(size)
        font.setBold(bold)
        painter.setFont(font)
        painter.setPen(colour)
        box = QRectF(place[0] * self._width, self._y, place[1] * self._width, 2 * size)
        text = painter.fontMetrics().elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, int(box.width())
        )
        painter.drawText(box, place[2], text)

    def _write_footer(self) -> None:
        self._y = self._bottom + _LINE
        self._write(self._name, (0.0, 0.8, _LEFT), size=10, colour=LIGHT.muted)
        self._write(f"Page {self._page}", (0.8, 0.2, _RIGHT), size=10, colour=LIGHT.muted)
        self._y = 0.0

    def _turn(self) -> None:
        self._writer.newPage()
        self._page += 1
        self._write_footer()
