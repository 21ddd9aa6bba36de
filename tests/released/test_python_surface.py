"""Every name of docs/python.md at commit b246d18, from the module that it had there.

Scripts depend on all of this, so a change here that is not an addition breaks a promise.
"""

import math

import pytest

from core.errors import InputError
from core.formats.reading import read_instance
from core.formats.routes import write_routes
from core.methods.options import Options
from core.methods.run import solve
from core.model.checker import check
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from resources import EXAMPLES
from workers.pool import Pool

POINTS = [(0, 0), (0, 3), (4, 3), (4, 0), (-5, 0)]
TOWNS = Instance(Distances.from_points(POINTS), names=("Depot", "A", "B", "C", "D"))


def test_distances_and_instances():
    matrix = [[0, 1, math.inf], [math.inf, 0, 2], [4, 9, 0]]
    instance = Instance(Distances.from_matrix(matrix))
    assert (instance.size, TOWNS.size) == (3, 5)
    assert solve(Problem(instance)).routes == ((0, 1, 2, 0),)


@pytest.mark.parametrize(
    ("settings", "value"),
    [
        ({"salesmen": 2}, 24),
        ({"salesmen": (2, 3), "salesman_cost": 0.5}, 25),
        ({"salesmen": "any", "open_routes": "all"}, 15),
        ({"salesmen": 2, "open_routes": 1}, 19),
        ({"salesmen": 2, "objective": "longest-route"}, 8 + math.sqrt(34)),
        ({"objective": "bottleneck"}, math.sqrt(34)),
        ({"depot": 3, "end": 4, "open_routes": 1}, 15),
        ({"salesmen": 2, "min_stops": 2, "max_stops": 2}, 20 + math.sqrt(34)),
        ({"salesmen": "any", "max_length": 14}, 24),
        ({"salesmen": 2, "forbidden": ((1, 2),), "required": ((0, 4),)}, 20 + math.sqrt(34)),
    ],
)
def test_every_setting_of_a_problem(settings, value):
    assert solve(Problem(TOWNS, **settings)).value == pytest.approx(value)


def test_every_option_and_every_field_of_a_result():
    options = Options(
        method="path-lexisearch",
        time_limit=None,
        iterations=10**6,
        workers=1,
        seed=5,
        start=((0, 1, 4, 0), (0, 2, 3, 0)),
        patience=100,
    )
    result = solve(Problem(TOWNS, salesmen=2), options)
    assert isinstance(result, Result)
    assert (result.status, result.value, result.bound) == ("optimal", 24, 24)
    assert (result.objective, result.method, result.seed) == ("total", "path-lexisearch", 5)
    assert sorted(map(sorted, result.routes)) == [[0, 0, 1, 2, 3], [0, 0, 4]]
    assert sorted(result.lengths) == [10, 14]
    assert 0 <= result.seconds_to_best <= result.seconds
    assert (result.reason, result.verdict) == (None, "Proven optimal: 24")
    first, last = result.history[0], result.history[-1]
    assert first.value == pytest.approx(20 + math.sqrt(34))
    assert (last.value, last.bound) == (24, 24)
    assert first.seconds <= last.seconds


def test_a_pool_with_and_without_a_block():
    problem = Problem(read_instance(EXAMPLES / "path7.atsp").instance, salesmen=2)
    with Pool() as pool:
        assert pool.solve(problem, Options(time_limit=10)).value == 225
    pool = Pool()
    try:
        assert pool.solve(problem).value == 225
    finally:
        pool.close()


def test_the_checker():
    problem = Problem(TOWNS, salesmen=2)
    good = check(problem, [[0, 1, 2, 3, 0], [0, 4, 0]])
    assert (good.value, good.lengths, good.violations, good.feasible) == (24, (14, 10), (), True)
    bad = check(problem, [[0, 1, 2, 0], [0, 4, 0]])
    assert (bad.violations, bad.feasible) == (("C is not visited.",), False)


def test_reading_and_writing(tmp_path):
    reading = read_instance(str(EXAMPLES / "path7.atsp"))
    assert (reading.instance.size, reading.warnings) == (7, ())
    problem = Problem(reading.instance, salesmen=2)
    write_routes(tmp_path / "routes.csv", problem, solve(problem))
    lines = (tmp_path / "routes.csv").read_text("utf-8-sig").splitlines()
    assert (lines[0], len(lines)) == ("route,stop,city,name,leg,cumulative", 11)


def test_bad_input_is_an_input_error_with_a_sentence(tmp_path):
    with pytest.raises(InputError, match=r"^There must be at least one salesman\.$"):
        Problem(TOWNS, salesmen=0)
    with pytest.raises(InputError, match=r"nowhere\.csv"):
        read_instance(tmp_path / "nowhere.csv")
    assert issubclass(InputError, ValueError)
