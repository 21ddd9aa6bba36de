"""What the pages of a report hold, and their way to a file or a printer."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import segno
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Problem
from gui.export import codes
from gui.export.printing import on_sheets_of_their_own
from gui.export.report import Report
from gui.map.scene import Scene
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.window import answer_for, button, file_named

pytestmark = pytest.mark.usefixtures("qapp")

WIDTH, HEIGHT = 672, 1032  # of A4, within its margins
NOTES = {
    "Street": ("", "Mill Lane", "", "", ""),
    "Town": ("", "Alderford", "", "", ""),
    "Phone": ("", "007", "", "<b>0815</b>", ""),
}


def pages_of(problem, routes, *, outdated=False):
    run = answer_for(problem, routes)
    scene = Scene(problem, problem.instance.positions, run.result.routes)
    return Report("Monday", run, scene, outdated).pages(WIDTH, HEIGHT)


def lines_of(page):
    """From the top down, with a bar between two cells."""
    texts = sorted(page.texts, key=lambda text: (text.y, text.x))
    heights = dict.fromkeys(text.y for text in texts)
    return [" | ".join(text.text for text in texts if text.y == y) for y in heights]


def crowd(stops, note=""):
    """Two salesmen, of whom the second has one stop."""
    points = np.random.default_rng(1).integers(0, 1000, (stops + 2, 2))
    names = tuple(f"Shop {city}." for city in range(stops + 2))
    notes = {"Note": (note,) * len(names)} if note else {}
    instance = Instance(Distances.from_points(points), names=names, notes=notes)
    return Problem(instance, salesmen=2), [(*range(stops + 1), 0), (0, stops + 1, 0)]


def test_each_salesman_has_his_stops_times_and_notes_on_a_page_of_his_own():
    pages = pages_of(Problem(replace(TOWN, notes=NOTES), **DAY), ROUTES)
    overview, van, bike = map(lines_of, pages)
    assert "van 2 | 2 | 12 of 20 | 08:30–11:00 | 2 h 30 | 120.0 | 2" in overview
    assert "1 | Mill | 08:30–09:00 | 09:00 | 09:00 | 09:10 | 5 | 30.0" in van
    assert "Mill Lane, Alderford · Phone: 007" in van
    assert "Phone: <b>0815</b>" in bike
    assert "does not return" in bike[1]
    assert "Inn" not in "".join(van)
    assert bike[-1] == "Monday · bike | Page 3 of 3"


@pytest.mark.parametrize("note", ["", "Ring twice. " * 30, "x" * 400])
def test_a_long_route_lists_each_stop_once_and_no_text_meets_another(note):
    pages = pages_of(*crowd(30 if note else 200, note))
    told = [text.text for page in pages[1:-1] for text in page.texts]
    shops = [int(shop[5:-1]) for shop in told if shop.startswith("Shop")]
    assert shops == [*range(31 if note else 201), 0]
    assert "Salesman 1, continued" in told
    assert lines_of(pages[0])[-2].endswith(f"| {len(pages)}")
    for page in pages:
        boxes = [QRectF(x, y, style.width(text), style.size) for text, x, y, style in page.texts]
        assert all(QRectF(-1, 0, WIDTH + 2, HEIGHT).contains(box) for box in boxes)
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


def test_every_salesman_is_told_that_his_route_is_outdated():
    pages = pages_of(Problem(TOWN, **DAY), ROUTES, outdated=True)
    assert all(any(line.startswith("Outdated") for line in lines_of(page)) for page in pages)


def test_two_salesmen_never_share_a_sheet():
    sides = on_sheets_of_their_own(pages_of(Problem(TOWN, **DAY), ROUTES))
    assert [side.section for side in sides] == ["", "", "van 2", "", "bike"]


def test_a_code_is_painted_module_for_module():
    link = "https://www.google.com/maps/dir/?api=1&destination=52.45000,-2.90000"
    modules = np.array(segno.make_qr(link, error="l").matrix, dtype=bool)
    image = QImage(4 * codes.SIDE, 4 * codes.HEIGHT, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(4, 4)
        codes.paint_code(painter, link, "Stop 1", QPointF())
    middles = ((np.arange(len(modules)) + 0.5) * 4 * codes.SIDE / len(modules)).astype(int).tolist()
    top = 4 * (codes.HEIGHT - codes.SIDE - codes.QUIET)
    dark = [[image.pixelColor(x, top + y).black() > 127 for x in middles] for y in middles]
    assert np.array_equal(dark, modules)


@pytest.fixture
def planned(user):
    user.load(TOWN, **DAY)
    user.session.runs.add(answer_for(user.problem, ROUTES))
    return user


def printing_to(path):
    def answer(dialog):
        dialog.printer().setOutputFileName(str(path))
        dialog.done(dialog.DialogCode.Accepted)

    return answer


def test_print_gives_the_pages_of_the_pdf(planned, tmp_path):
    planned.do("export-report", file_named(tmp_path / "saved.pdf"))
    planned.do("print", printing_to(tmp_path / "printed.pdf"))
    for name in ("saved.pdf", "printed.pdf"):
        assert len(re.findall(rb"/Type /Page\b", (tmp_path / name).read_bytes())) == 3


def test_print_asks_before_it_spends_paper_on_outdated_routes(planned, tmp_path):
    planned.session.document.configure("Service", service=5)
    planned.do("print", button("Cancel"))
    planned.do("print", button("Print"), printing_to(tmp_path / "printed.pdf"))
    assert (tmp_path / "printed.pdf").read_bytes().startswith(b"%PDF")
