"""The geometry behind the map, and the table of commands."""

from collections import Counter

import numpy as np
import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView, QAbstractSpinBox, QComboBox

from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from gui.map.layout import estimate_positions
from gui.map.scene import Scene, unwrapped
from tests.support.problems import random_problem, scattered


def on_the_globe(*places):
    instance = Instance(Distances.from_points(places, Metric.GREAT_CIRCLE))
    return Scene(Problem(instance), unwrapped(instance))


@pytest.mark.parametrize("size", [30, 600])
def test_a_layout_recovers_the_plane_that_the_distances_came_from(size):
    matrix = scattered(size).matrix()
    drawn = Distances.from_points(estimate_positions(Distances.from_matrix(matrix))).matrix()
    assert np.corrcoef(matrix.ravel(), drawn.ravel())[0, 1] > 0.98


def test_a_layout_keeps_cities_apart_despite_zeros_negative_costs_and_missing_roads():
    for seed in range(40):
        positions = estimate_positions(random_problem(seed).instance.distances)
        apart = Distances.from_points(positions).matrix() + np.eye(len(positions))
        assert apart.min() > 0.02


def test_north_is_up_and_cities_around_the_date_line_stay_neighbours():
    scene = on_the_globe((-17, 178), (-14, -171))
    fiji, samoa = scene.fitting(800, 600).pixels(scene.positions)
    assert samoa[0] > fiji[0]
    assert samoa[1] < fiji[1]


def test_a_leg_across_the_pacific_leaves_a_world_map_at_its_sides():
    scene = on_the_globe((35, 140), (34, -118), (51, 0))
    starts, ends, _ = scene.course(np.array([[0, 1]]))
    halves = zip(np.split(starts, 2), np.split(ends, 2), strict=True)
    assert [(first[0, 0], last[-1, 0]) for first, last in halves] == [(140, 242), (-220, -118)]


@pytest.mark.parametrize(
    ("objective", "stretch"), [("bottleneck", (1, [0, 3])), ("longest-route", (0, [0, 1, 2, 0]))]
)
def test_what_sets_the_value_stands_out(objective, stretch):
    instance = Instance(Distances.from_points([(0, 0), (9, 0), (5, 8), (-10, 0)]))
    problem = Problem(instance, salesmen=2, objective=objective)
    assert Scene(problem, instance.positions, ((0, 1, 2, 0), (0, 3, 0))).decisive == stretch


def test_no_two_commands_share_a_shortcut(window):
    keys = Counter(
        key.toString() for each in window.findChildren(QAction) for key in each.shortcuts()
    )
    assert max(keys.values()) == 1


def test_every_field_and_table_has_an_accessible_name(user):
    user.load(scattered(4).instance)
    kinds = (QAbstractSpinBox, QComboBox, QAbstractItemView)
    shown = [w for kind in kinds for w in user.window.findChildren(kind) if w.isVisible()]
    named = [w for w in shown if not isinstance(w.parent(), QAbstractItemView)]  # not headers
    assert len(named) > 8
    assert all(widget.accessibleName() for widget in named)
