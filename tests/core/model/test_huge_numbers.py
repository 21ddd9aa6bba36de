"""Numbers near the largest float, whose sums would overflow."""

import math
import sys

import pytest

from core.errors import InputError
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.stop_data import StopData

LARGEST = sys.float_info.max
LINE = Instance(Distances.from_points([(0, 0), (1, 0), (2, 0)]))


def test_a_cost_near_the_largest_float_is_no_road():
    distances = Distances.from_matrix([[0, LARGEST, 1e200], [1e149, 0, 2], [math.inf, 3, 0]])
    assert distances.values.tolist() == [[0, math.inf, math.inf], [1e149, 0, 2], [math.inf, 3, 0]]


def test_a_gain_or_a_coordinate_of_that_size_is_refused():
    with pytest.raises(InputError, match=r"city 1 to city 2 .* too far below zero"):
        Distances.from_matrix([[0, -LARGEST], [1, 0]])
    with pytest.raises(InputError, match="City 2 has a coordinate that is too large"):
        Distances.from_points([(0, 0), (0, -1e200)])


@pytest.mark.parametrize("name", ["salesman_cost", "service", "skip_cost", "min_length"])
def test_a_setting_that_is_added_up_cannot_be_that_large(name):
    with pytest.raises(InputError, match="too large"):
        Problem(LINE, **{name: LARGEST})


@pytest.mark.parametrize("name", ["demand", "service", "earliest", "skip_cost"])
def test_nor_can_a_stops_cell(name):
    with pytest.raises(InputError, match=r"City 3 has .* too large"):
        Problem(LINE, stop_data=StopData(**{name: [0, 1, LARGEST]}))
