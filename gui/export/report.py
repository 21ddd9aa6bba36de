"""A printable PDF: the summary and the map, and then a list of stops for each salesman."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QLocale, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPageLayout, QPageSize, QPainter, QPdfWriter, QPen

from core.formats.itinerary import Visit, visits
from core.model.problem import Problem
from core.model.text import counted, figure, percent
from gui.map.painting import paint_map
from gui.map.scene import Frame, Scene
from gui.model.runs import Run, in_column
from gui.panels.problem_form import OBJECTIVES
from gui.theme import LIGHT

_LINE = 19  # the height of a row, at 96 to the inch
_MAP_HEIGHT = 520
_LEFT, _RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight
# Each column's left edge and width as shares of the page, and its alignment.
_FACTS = ((0.0, 0.2, _LEFT), (0.2, 0.8, _LEFT))
_STOPS = ((0.0, 0.07, _RIGHT), (0.1, 0.6, _LEFT), (0.7, 0.15, _RIGHT), (0.85, 0.15, _RIGHT))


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
        pages = _Pages(writer, painter, name)
        pages.write_summary(run)
        pages.draw_map(scene)
        pages.write_key(run)
        listed = visits(run.problem.instance, run.result.routes)
        for number, stops in groupby(listed, lambda visit: visit.route):
            pages.write_route(run, number - 1, list(stops))
    return bytes(buffer.data().data())


def _facts(run: Run) -> list[tuple[str, str]]:
    problem, result = run.problem, run.result
    fleet = counted(len(result.routes), "salesman", "salesmen")
    facts = [
        ("Cities", f"{problem.size}, with the depot at {problem.instance.mention(problem.depot)}"),
        ("Routes", f"{fleet}, {figure(sum(result.lengths))} in all"),
        ("Minimised", f"{OBJECTIVES[problem.objective][0]}: {figure(result.value or 0)}"),
        ("Limits", "; ".join(_limits(problem))),
        ("Method", f"{run.title}, {result.seconds:.2f} s"),
    ]
    if result.bound is not None and result.gap:
        facts.append(("Bound", f"{figure(result.bound)} (a gap of {percent(result.gap)})"))
    return [fact for fact in facts if fact[1]]


def _route_title(run: Run, route: int) -> str:
    cities, length = run.result.routes[route], figure(run.result.lengths[route])
    stops = counted(len(run.problem.stops_on(cities)), "stop")
    unit = " km" if run.problem.instance.distances.metric.geographic else ""
    ending = ", does not return" if cities[0] != cities[-1] else ""
    return f"Salesman {route + 1}: {stops}, length {length}{unit}{ending}"


def _limits(problem: Problem) -> list[str]:
    end = problem.end
    limits = (
        end is not None and f"open routes end at {problem.instance.mention(end)}",
        problem.min_stops > 1 and f"at least {problem.min_stops} stops",
        problem.max_stops is not None and f"at most {counted(problem.max_stops, 'stop')}",
        problem.max_length is not None and f"at most {figure(problem.max_length)} long",
        problem.salesman_cost != 0 and f"{figure(problem.salesman_cost)} a salesman",
        bool(problem.forbidden_legs) and counted(len(problem.forbidden_legs), "forbidden leg"),
        bool(problem.required_legs) and counted(len(problem.required_legs), "required leg"),
    )
    return [limit for limit in limits if limit]


class _Pages:
    """Writes from the top down, and turns the page when it is full. All text is drawn as it is."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, name: str) -> None:
        self._writer, self._painter, self._name = writer, painter, name
        self._width, self._bottom = writer.width(), writer.height() - 2 * _LINE
        self._y, self._page = 0.0, 1
        self._write_footer()

    def write_summary(self, run: Run) -> None:
        self._write(self._name, size=24, bold=True)
        self._y += 36
        self._write(run.result.verdict, size=15, colour=LIGHT.accent)
        self._y += 30
        for fact in _facts(run):
            self._write_row(fact, _FACTS)

    def draw_map(self, scene: Scene) -> None:
        painter, frame = self._painter, Frame.fitting(scene, self._width, _MAP_HEIGHT)
        box = QRectF(0, 0, frame.width, frame.height)
        painter.save()
        painter.translate(0, self._y + 12)
        painter.setClipRect(box)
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
            self._write(_route_title(run, route), (0.05, 0.95, _LEFT))
            self._y += _LINE

    def write_route(self, run: Run, route: int, stops: list[Visit]) -> None:
        """A list that fits on one page is not split over two."""
        instance = run.problem.instance
        self._y += _LINE
        if self._y + _LINE * (len(stops) + 3) > self._bottom:
            self._turn()
        self._write_head(_route_title(run, route), route)
        for visit in stops:
            costs = [
                in_column(run.problem, run.result.lengths, cost) if visit.stop else ""
                for cost in (visit.leg, visit.cumulative)
            ]
            rows = [("", f"via {instance.label(city)}", "", "") for city in visit.via]
            for cells in (*rows, (str(visit.stop), instance.label(visit.city), *costs)):
                if self._y + _LINE > self._bottom:
                    self._turn()
                    self._write_head(f"Salesman {route + 1}, continued", route)
                if visit.stop % 2:
                    self._painter.fillRect(QRectF(0, self._y - 2, self._width, _LINE), LIGHT.panel)
                self._write_row(cells, _STOPS, LIGHT.ink if cells[0] else LIGHT.muted)

    def _write_head(self, title: str, route: int) -> None:
        self._write(title, size=14, bold=True)
        self._y += _LINE + 5
        self._painter.setPen(QPen(LIGHT.series(route), 2))
        self._painter.drawLine(QLineF(0, self._y, self._width, self._y))
        self._y += 4
        self._write_row(("Stop", "City", "Leg", "So far"), _STOPS, LIGHT.muted)

    def _write_row(
        self,
        cells: Sequence[str],
        columns: Sequence[tuple[float, float, Qt.AlignmentFlag]],
        colour: QColor = LIGHT.ink,
    ) -> None:
        for text, place in zip(cells, columns, strict=True):
            self._write(text, place, colour=colour)
        self._y += _LINE

    def _write(
        self,
        text: str,
        place: tuple[float, float, Qt.AlignmentFlag] = (0.0, 1.0, _LEFT),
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
