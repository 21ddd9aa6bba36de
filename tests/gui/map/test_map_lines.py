"""The lines of legs, their lanes on a shared street, and what lies under them from close by."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from core.model.problem import Problem
from core.model.streets import Cost, Travel
from core.model.ways import encoded, ends_of
from core.osm.contents import UNITS, Layer, Lines
from core.osm.reading import read_map
from core.streets.tables import awaiting_streets
from gui.map.background import Backdrop, background
from gui.map.frame import Frame, mercator
from gui.map.lanes import shifted
from gui.map.marks import flattened
from gui.map.scene import LANE, Scene
from gui.map.streets import StreetMap
from gui.map.thinning import joined
from gui.map.world import world
from gui.theme import LIGHT
from tests.support import alderford as town
from tests.support.streets import places

pytestmark = pytest.mark.usefixtures("qapp")


def around(spot, scale):
    return Frame(400, 400, *mercator(np.array([spot]))[0], scale, geographic=True)


def test_a_long_leg_keeps_to_its_great_circle():
    instance = places((-74, 40.7), (37.6, 55.8))
    scene = Scene(Problem(instance), instance.positions)
    frame = scene.fitting(800, 600)
    segments = scene.course(np.array([[0, 1]])).segments(frame)
    corners = [frame.position(*at) for at in segments[:, 2:]]
    along = places((-74, 40.7), *corners).distances
    pieces = [along.between(k, k + 1) for k in range(len(corners))]
    assert len(pieces) > 20
    assert sum(pieces) == pytest.approx(instance.distances.between(0, 1))


@pytest.mark.parametrize("step", [(1, 0), (0, 1), (-1, 0), (1, 1), (-2, 1)])
def test_routes_on_one_street_lie_side_by_side_and_each_can_be_clicked(step):
    """The street has a corner at every step, and stops between. Only one route goes to its end."""

    def at(*steps):
        return np.outer(steps, step) / 1000

    stops = 0, 2.5, 2.8, 6
    straight, routes = places(*at(*stops)), ((0, 1, 0), (0, 2, 0), (0, 3, 0))
    streets = awaiting_streets(straight, "gone.osm.pbf", Travel.CAR, Cost.DISTANCE).streets
    instance = replace(straight, streets=streets)
    for leg in (leg for route in routes for leg in pairwise(route)):
        way = at(*range(int(stops[max(leg)]) + 1), stops[max(leg)])
        streets.ways[ends_of(instance, leg)] = encoded(way[::-1] if leg[0] else way)
    scene = Scene(Problem(instance, salesmen=3), instance.positions, routes)
    frame, right = scene.fitting(900, 900), np.array(step[::-1]) / np.hypot(*step)

    def routes_across(steps):
        (middle,) = frame.pixels(at(steps))
        legs = (scene.leg_at(frame, *middle + k * LANE * right, reach=0.3) for k in (-1, 0, 1))
        return [leg and leg.route for leg in legs]

    assert routes_across(0.5) == routes_across(1.5) == routes_across(2.2) == [0, 1, 2]
    assert routes_across(4.5) == [None, 2, None]


def test_a_shifted_line_stays_whole_around_a_corner():
    line, rows = shifted(np.array([(0.0, 0, 100, 0), (100, 0, 100, 100)]), np.array([-2.0, -2.0]))
    assert joined(line).all() and rows.tolist() == [0, 0, 0, 1, 1, 1]
    assert [*line[0, :2], *line[2, 2:], *line[-1, 2:]] == [0, -2, 102, -2, 102, 100]


def test_the_sea_still_shows_from_close_by():
    frame = around((-30, 40), 100_000)
    colour = flattened(world(frame, LIGHT), frame, 1).image.pixelColor(200, 200)
    assert frame.metres < 1 and colour.alpha() == 255 and colour.blue() > colour.red()


def test_a_map_files_own_coast_has_the_sea_on_its_right_and_the_rest_is_dry():
    """The world's coarse coast would put all of this in the Atlantic."""
    contents, northward = read_map(town.MAP), np.array([(-30, 39.9), (-30, 40.1)]) * UNITS
    coast = Lines(northward.astype(np.int32), np.array([0, 2]), np.zeros(1, np.int32))
    streets = StreetMap(replace(contents, layers={**contents.layers, Layer.COAST: coast}))
    frame = around((-30, 40), 100_000)
    image = flattened(background(Backdrop(streets), frame, LIGHT), frame, 1).image
    assert [image.pixelColor(x, 200).alpha() for x in (100, 192, 208)] == [0, 0, 255]


def test_house_numbers_appear_only_from_close_by():
    streets = StreetMap(read_map(town.MAP))
    for scale, numbered in ((20_000, False), (150_000, True)):
        names = streets.names(around(town.ONE_WAY_END, scale), LIGHT)
        assert any(name.text.isdigit() for name in names) == numbered
