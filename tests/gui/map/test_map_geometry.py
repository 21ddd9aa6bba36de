"""Projection, thinning and lettering, against known values."""

from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from core.formats.reading import read_instance
from core.model.problem import Problem
from gui.map.background import background
from gui.map.frame import Frame, mercator
from gui.map.items import affordable
from gui.map.margin import scale_bar
from gui.map.marks import Areas, Dots, Labels, Picture, Strokes, flattened
from gui.map.routes import foreground
from gui.map.scene import Scene
from gui.map.thinning import Shapes, clipped, joined, lengths, thinned
from gui.map.tiles import tiles_in
from gui.map.world import world
from gui.theme import LIGHT
from resources import EXAMPLES
from tests.support.problems import scattered
from tests.support.streets import places

pytestmark = pytest.mark.usefixtures("qapp")

SQUARE = Frame(100, 100, 0, 0, 1.0)


def around(east, north, scale):
    return Frame(200, 200, *mercator(np.array([(east, north)]))[0], scale, geographic=True)


def test_the_plane_is_web_mercator():
    metres = mercator(np.array([(10.0, 60.0)]))[0] * 20_037_508.34 / 180
    assert metres == pytest.approx((1_113_194.91, 8_399_737.89))
    assert around(10, 60, 50).position(100, 100) == pytest.approx((10, 60))


def test_the_first_tile_is_the_one_in_the_middle():
    assert tiles_in(around(13.37771, 52.51628, 256 * 2**17 / 360))[0][0] == (17, 70406, 42987)


def test_the_scale_bar_measures_the_ground():
    frame = around(10, 60, 3000)
    pixels, words = scale_bar(frame)
    ends = places(frame.position(0, 100), frame.position(pixels, 100))
    assert words == "2 km"
    assert ends.distances.between(0, 1) == pytest.approx(2, rel=0.005)


@pytest.mark.parametrize(
    ("east", "north", "land"),
    [(10, 50, True), (-30, 40, False), (-175, 67, True), (185, 67, True), (40, -80, True)],
)
def test_land_and_sea_lie_where_they_should(east, north, land):
    frame = around(east, north, 20)
    areas = [mark for mark in world(frame, LIGHT) if isinstance(mark, Areas)]
    assert (flattened(areas, frame, 1).image.pixelColor(100, 100) == LIGHT.paper) == land


def test_segments_are_cut_to_the_view():
    segments = np.array([(-1e9, 50, 1e9, 50), (-90, 20, 20, -90), (5, 5, 5, 9)])
    parts, rows = clipped(segments, SQUARE)
    assert parts == pytest.approx(np.array([(-16, 50, 116, 50), (5, 5, 5, 9)]), abs=1e-5)
    assert rows.tolist() == [0, 2]


def test_a_thinned_line_is_whole_and_keeps_its_shape():
    turns = np.linspace(0, 2 * np.pi, 50_000)
    circle = 40 * np.column_stack([np.cos(turns), np.sin(turns)])
    thin = thinned(np.hstack([circle[:-1], circle[1:]]))
    assert len(thin) < 300 and joined(thin).all()
    assert lengths(thin).sum() == pytest.approx(80 * np.pi, rel=0.001)


def test_a_ring_far_larger_than_the_view_still_covers_it():
    turns = np.linspace(0, 2 * np.pi, 5000)
    ring = Shapes.of(1e4 * np.column_stack([np.cos(turns), np.sin(turns)]), np.array([0, 5000]))
    points, rings = ring.seen(SQUARE)
    assert len(points) < 100
    assert Areas(points, rings, LIGHT.ink).path.contains(QRectF(0, 0, 100, 100))


def test_only_heavy_marks_are_flattened():
    light = Strokes(np.array([(0.0, 0, 9, 9)]), LIGHT.ink, 2)
    heavy = light._replace(segments=light.segments.repeat(4000, axis=0))
    assert [type(mark) for mark in affordable([heavy, light], SQUARE, 1)] == [Picture, Strokes]


def box_of(label):
    return QFontMetricsF(label.font).tightBoundingRect(label.text).translated(label.x, label.y)


@pytest.mark.parametrize("width", [600, 900, 1260])
def test_a_name_is_nearest_to_its_own_disc_and_covers_no_degrees(width):
    instance = read_instance(EXAMPLES / "world-cities.csv").instance
    scene = Scene(Problem(instance), instance.positions, ((0, *range(59, -1, -1)),), numbered=True)
    frame = scene.fitting(width, 800)
    marks, pixels = foreground(scene, frame, LIGHT), frame.pixels(instance.positions)
    dots = [mark for mark in marks if isinstance(mark, Dots)]
    centres = np.vstack([mark.points for mark in dots])
    radii = np.concatenate([np.full(len(mark.points), mark.size / 2) for mark in dots])
    degrees = [*map(box_of, background(scene.backdrop, frame, LIGHT)[-1].labels)]
    assert len(marks[-1].labels) > 15
    for label in marks[-1].labels:
        box = box_of(label)
        inside = centres.clip(box.topLeft().toTuple(), box.bottomRight().toTuple())
        nearest = centres[(np.linalg.norm(centres - inside, axis=1) - radii).argmin()]
        assert np.linalg.norm(nearest - pixels[instance.names.index(label.text)]) < 9, label.text
        assert not any(map(box.intersects, degrees)), label.text


def test_a_long_name_is_cut_short_only_for_want_of_room():
    name = "Apotheke am Schlossberg Nord"
    instance = places((0, 0), (0, 1), names=("A", name))
    scene = Scene(Problem(instance), instance.positions)
    wide, narrow = (foreground(scene, scene.fitting(w, 400), LIGHT)[-1].labels for w in (600, 150))
    assert wide[1].text == name
    assert narrow[1].text.endswith("…")


def test_labels_keep_off_the_routes_and_each_other():
    instance, route = scattered(25).instance, (*range(25), 0)
    scene = Scene(Problem(instance), instance.positions, (route,))
    frame = scene.fitting(800, 600)
    boxes = [*map(box_of, foreground(scene, frame, LIGHT)[-1].labels)]
    corners = frame.pixels(instance.positions[list(route)])
    ink = np.linspace(corners[:-1], corners[1:], 700).reshape(-1, 2)
    assert len(boxes) > 20
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
    assert not any(box.contains(QPointF(*at)) for at in ink.tolist() for box in boxes)


@pytest.mark.parametrize("size", [70, 3000])
def test_the_chosen_city_is_named_however_crowded_the_map(size):
    instance = scattered(size).instance
    for city in range(1, 70, 9):
        scene = Scene(Problem(instance), instance.positions, ((*range(size), 0),), marked=city)
        first = foreground(scene, scene.fitting(300, 200), LIGHT)[-1].labels[0]
        assert first.text == str(city + 1)
        assert 0 < first.x < 300
        assert 0 < first.y < 200


def test_stops_bear_their_places_in_their_routes_and_the_depot_none():
    instance = places((0, 0), (1, 0), (2, 1), (0, 2), names=tuple("ABCD"))
    routes = (0, 2, 1, 0), (0, 3, 0)
    scene = Scene(Problem(instance, salesmen=2), instance.positions, routes, numbered=True)
    frame = scene.fitting(400, 400)
    numbers, names = (m.labels for m in foreground(scene, frame, LIGHT) if isinstance(m, Labels))
    assert {scene.city_at(frame, n.x, n.y): n.text for n in numbers} == {2: "1", 1: "2", 3: "1"}
    assert [name.text for name in names] == list("ABCD")
