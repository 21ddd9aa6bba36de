import math
from dataclasses import replace

import numpy as np
import pytest

from core.errors import InputError
from core.model import editing
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.settings import carry_settings
from core.model.warm_start import carry_over

INF = math.inf
SQUARE = Instance(Distances.from_points([(0, 0), (4, 0), (4, 3), (0, 3)]), names=tuple("ABCD"))
TOUR = ((0, 1, 2, 3, 0),)


def test_editing_one_distance_of_points_keeps_the_rest_and_the_map():
    edit = editing.set_distances(SQUARE, 0, 2, 9, symmetric=True)
    assert edit.instance.distances.between([0, 2, 1], [2, 0, 3]).tolist() == [9, 9, 5]
    assert edit.instance.positions.tolist() == SQUARE.positions.tolist()
    assert edit.message.startswith("The distance from A to C and back is 9 each way.")
    assert "The distances are now a table" in edit.message
    assert SQUARE.distances.between(0, 2) == 5


def test_a_block_kept_symmetric_follows_its_upper_triangle_and_skips_gaps():
    block = [[7, 1, math.nan], [2, 7, INF]]
    edit = editing.set_distances(editing.empty_matrix(3), 0, 0, block, symmetric=True)
    assert edit.instance.distances.values.tolist() == [[0, 1, INF], [1, 0, INF], [INF, INF, 0]]
    with pytest.raises(InputError, match="does not fit"):
        editing.set_distances(SQUARE, 3, 3, block)


def test_a_random_fill_keeps_to_its_range_and_the_names():
    filled = editing.fill_at_random(SQUARE, 5, 6, symmetric=True, seed=1).instance
    assert set(filled.distances.values.flat) == {0, 5, 6}
    assert (filled.distances.symmetric, filled.names) == (True, SQUARE.names)


def test_a_city_added_to_a_matrix_has_no_roads():
    added = editing.add_cities(editing.empty_matrix(1), ["Mill"]).instance
    assert (added.names, added.distances.values.tolist()) == (("", "Mill"), [[0, INF], [INF, 0]])


@pytest.mark.parametrize("metric", [Metric.EUCLIDEAN, Metric.GEO, Metric.GREAT_CIRCLE])
def test_cities_land_where_they_are_put(metric):
    instance = Instance(Distances.from_points(np.empty((0, 2)), metric))
    instance = editing.add_cities(instance, ["", ""], [(1, 2), (-70.75, 48.5)]).instance
    instance = editing.move_cities(instance, [0], [(11.25, -33.9)]).instance
    np.testing.assert_allclose(instance.positions, [(11.25, -33.9), (-70.75, 48.5)])


def test_settings_and_routes_follow_a_removal():
    edit = editing.remove_cities(replace(SQUARE, fixed_legs=((0, 1), (2, 3))), [1])
    assert (edit.instance.names, edit.instance.fixed_legs) == (("A", "C", "D"), ((1, 2),))
    settings = {"depot": 2, "end": 1, "forbidden": ((0, 1), (3, 0))}
    assert carry_settings(settings, edit.places) == {
        "depot": 1,
        "end": None,
        "forbidden": ((2, 0),),
    }
    assert carry_over(TOUR, Problem(edit.instance), edit.places) == ((0, 1, 2, 0),)


def test_a_new_city_joins_the_routes_where_it_adds_least():
    added = editing.add_cities(SQUARE, ["E", "F"], [(2, 3.5), (-1, 3)]).instance
    assert carry_over(TOUR, Problem(added)) == ((0, 1, 2, 4, 3, 5, 0),)
    assert carry_over(((0, 1, 2, 3),), Problem(added, open_routes=1)) == ((0, 1, 2, 4, 3, 5),)


def test_a_tour_serves_from_another_depot():
    assert carry_over(TOUR, Problem(SQUARE, depot=2)) == ((2, 3, 0, 1, 2),)


def test_routes_that_break_a_new_rule_no_longer_serve():
    assert carry_over(TOUR, Problem(SQUARE, forbidden=((1, 2),))) is None
    assert carry_over(TOUR, Problem(SQUARE, salesmen=2)) is None
