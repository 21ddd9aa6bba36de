"""The printable report: an overview, and then each salesman on pages of his own."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from core.formats.tables.handout import Handout
from core.model.text import counted
from gui.export import report_texts as texts
from gui.export.paper import ALARM, BOLD, MUTED, PLAIN, SMALL, TITLE, Page, Paper, Style
from gui.export.stop_lists import Table
from gui.map.painting import paint_map
from gui.map.scene import Scene
from gui.model import wording
from gui.model.run import Run
from gui.theme import LIGHT, Theme

MOST_LISTED = 2000  # stops in one list; nobody follows more on paper

_SPACE = 12
_FACT_TITLES = 84  # their width
_LEAD = Style(14)
_MAPS = (0.46, 0.37, 0.28)  # shares of the page's height
_FEW = 20  # stops, which a small map has room to number


class Report(NamedTuple):
    """Plain data, which any thread may lay out and paint."""

    name: str
    run: Run
    scene: Scene
    outdated: bool = False

    def pages(self, width: float, height: float) -> list[Page]:
        return _Layout(self, Paper(width, height)).pages()


class _Layout:
    def __init__(self, report: Report, paper: Paper) -> None:
        self._report, self._paper, self._run = report, paper, report.run
        self._handout = Handout(report.run.problem, report.run.result.routes)

    def pages(self) -> list[Page]:
        """The overview names the salesmen's pages, so it is laid out again once they are known."""
        paper, routes = self._paper, range(len(self._handout.routes))
        if len(routes) == 1:  # whose map would only repeat the overview's
            self._write_overview([])
            self._write_heading(0, _LEAD._replace(bold=True))
            self._write_stops(0)
            self._write_left_out()
            return paper.finish(self._report.name)
        self._write_overview([999] * len(routes))
        self._write_left_out()
        overview, firsts = len(paper.pages), []
        for route in routes:
            firsts.append(len(paper.pages) + 1)
            self._write_salesman(route)
        salesmen, paper.pages = paper.pages[overview:], []
        self._write_overview(firsts)
        self._write_left_out()
        paper.pages += salesmen
        return paper.finish(self._report.name)

    def _write_overview(self, firsts: list[int]) -> None:
        paper, run, handout = self._paper, self._run, self._handout
        paper.begin("")
        paper.paragraph(self._report.name, TITLE)
        verdict = "The best routes so far, of a run that goes on" if run.live else run.verdict
        paper.paragraph(verdict, _LEAD._replace(colour=LIGHT.accent.name()))
        self._write_warnings(handout.violations())
        paper.y += _SPACE
        for title, fact in texts.facts(run):
            paper.need(PLAIN.line)
            paper.page.write(title, 0, paper.y, MUTED)
            paper.paragraph(fact, left=_FACT_TITLES)
        scene = replace(self._report.scene, numbered=not firsts)
        self._draw_map(scene, LIGHT, _MAPS[0] if firsts else self._map_shares(0)[-1])
        if firsts:
            Table(paper, ("", "Salesman"), *texts.salesmen(handout, firsts)).write()

    def _write_left_out(self) -> None:
        paper = self._paper
        if skipped := wording.left_out(self._run.problem, self._handout.routes).tolist():
            paper.y += 2 * _SPACE
            paper.need(8 * PLAIN.line)
            paper.paragraph(f"Left out: {counted(len(skipped), 'stop')}", _LEAD._replace(bold=True))
            paper.y += _SPACE / 2
            if self._may_list(len(skipped)):
                Table(paper, ("", "City"), *texts.left_out(self._handout, skipped)).write_in_lanes()

    def _write_salesman(self, route: int) -> None:
        """With the largest map that costs no further page."""
        pages, first = self._paper.pages, len(self._paper.pages)
        trials: list[list[Page]] = []
        for share in self._map_shares(route):
            self._write_pages(route, share)
            trials.append(pages[first:])
            del pages[first:]
        shortest = min(trials, key=len)
        pages += shortest

    def _write_pages(self, route: int, map_share: float) -> None:
        handout = self._handout
        self._paper.begin(handout.name(route))
        self._write_heading(route, TITLE)
        self._write_warnings(handout.violations(route))
        cities = handout.routes[route]
        scene = replace(self._report.scene, routes=(cities,), numbered=True, alone=True)
        colours = replace(LIGHT, colours=(LIGHT.series(route).name(),))
        self._draw_map(scene, colours, map_share)
        self._write_stops(route)

    def _write_heading(self, route: int, style: Style) -> None:
        paper = self._paper
        paper.need(10 * PLAIN.line)
        paper.paragraph(self._handout.name(route), style)
        paper.y += 2
        paper.rule(LIGHT.series(route), 2.5)
        paper.y += 5
        paper.paragraph(self._handout.summary(route), Style(12))

    def _write_warnings(self, violations: list[str]) -> None:
        paper = self._paper
        if self._report.outdated:
            paper.y += _SPACE / 2
            paper.paragraph("Outdated: the problem has changed since this was planned.", ALARM)
        if violations:
            paper.y += _SPACE / 2
            paper.paragraph("Broken rules", ALARM)
        for violation in violations:
            paper.paragraph(violation, ALARM._replace(bold=False), _SPACE)

    def _write_stops(self, route: int) -> None:
        paper, handout = self._paper, self._handout
        paper.y += _SPACE / 2
        if not self._may_list(len(handout.problem.stops_on(handout.routes[route]))):
            return
        table = Table(paper, ("Stop", "City"), *texts.stops(handout, route))
        if codes := texts.codes(handout, route):
            paper.paragraph("Scan a code to open the stops beside it in Google Maps.", SMALL)
            paper.y += _SPACE / 2
            table.write(codes)
        else:
            table.write_in_lanes()

    def _may_list(self, stops: int) -> bool:
        if stops > MOST_LISTED:
            advice = f"{stops:,} stops are too many for paper. A workbook or a CSV file lists them."
            self._paper.paragraph(advice, BOLD)
        return stops <= MOST_LISTED

    def _draw_map(self, scene: Scene, colours: Theme, share: float) -> None:
        paper = self._paper
        height = round(share * paper.height)
        paper.need(height + _SPACE)
        box = QRectF(0, paper.y + _SPACE, paper.width, height)
        paper.page.drawings.append(partial(_paint_map, scene=scene, colours=colours, box=box))
        paper.y = box.bottom() + _SPACE

    def _map_shares(self, route: int) -> tuple[float, ...]:
        return _MAPS if len(self._handout.routes[route]) <= _FEW + 2 else _MAPS[:1]


def _paint_map(painter: QPainter, scene: Scene, colours: Theme, box: QRectF) -> None:
    scene = replace(scene)  # so that its arrays go once the page is painted
    painter.translate(box.topLeft())
    paint_map(painter, scene, scene.fitting(int(box.width()), int(box.height())), colours)
    painter.setPen(LIGHT.line)
    painter.drawRect(QRectF(0.5, 0.5, box.width() - 1, box.height() - 1))
