import math

import numpy as np
import pytest

from core.compiled.costs import cost, costs_of, tabulate
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem


@pytest.mark.parametrize("axes", [2, 3])
@pytest.mark.parametrize("metric", list(Metric)[1:], ids=lambda metric: metric.name)
def test_compiled_distances_equal_the_checkers(metric, axes):
    points = np.random.default_rng(1).uniform(-80, 80, (60, 2 if metric.geographic else axes))
    distances = Distances.from_points(points.round(1), metric)
    costs = costs_of(Problem(Instance(distances)), tabulate_up_to=0)
    np.testing.assert_allclose(tabulate(costs), distances.matrix(), rtol=1e-13)


def test_forbidden_legs_and_legs_over_the_ceiling_cost_infinity():
    distances = Distances.from_points([[0, 0], [3, 4], [0, 1], [0, 90]]).capped(50)
    costs = costs_of(Problem(Instance(distances), forbidden=((2, 0),)))
    assert [cost(costs, 0, city) for city in (1, 2, 3)] == [5, math.inf, math.inf]
