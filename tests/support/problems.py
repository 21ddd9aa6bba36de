"""Small problems for property tests, and a monitor that records what a method reports."""

import math

import numpy as np
import pytest
from hypothesis import strategies as st

from core.methods.run import admit, prepare, work
from core.model.checker import check
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Objective, Problem
from core.model.rules import Rule
from core.runs.monitor import Monitor
from core.runs.options import Options
from tests.support.brute_force import brute_force

UNTIMED = (Objective.TOTAL, Objective.LONGEST_ROUTE, Objective.BOTTLENECK)


def matrix_problem(matrix, names=None, **settings):
    return Problem(Instance(Distances.from_matrix(matrix), names=names), **settings)


def scattered(size, seed=0, **settings):
    """A problem on points spread evenly over a square."""
    points = np.random.default_rng(seed).uniform(0, 1000, (size, 2))
    return Problem(Instance(Distances.from_points(points)), **settings)


def random_problem(seed, most_cities=7, objectives=UNTIMED, rules=tuple(Rule)):
    """Any mix of the given rules, with ties, zeros, negative costs and missing roads."""
    random = np.random.default_rng(seed)

    def some(low, high):
        return int(random.integers(low, high + 1))

    def asked(rule, chance):
        return random.random() < chance and rule in rules

    def legs(count):
        return tuple(tuple(random.choice(size, 2, replace=False).tolist()) for _ in range(count))

    size = max(some(2, most_cities), some(2, most_cities), some(2, most_cities))
    matrix = _random_matrix(random, size)
    settings = {"objective": objectives[some(0, len(objectives) - 1)], "depot": some(0, size - 1)}
    most = settings["salesmen"] = some(2, 3) if asked(Rule.SEVERAL_SALESMEN, 0.65) else 1
    if asked(Rule.FREE_FLEET, 0.3):
        least = some(1, 2)
        most = least + some(1, 3)
        settings["salesmen"] = "any" if random.random() < 0.4 else (least, most)
    if asked(Rule.OPEN_ROUTES, 0.4):
        settings["open_routes"] = "all" if random.random() < 0.3 else some(1, min(most, 3))
        if asked(Rule.END, 0.4):
            settings["end"] = (settings["depot"] + some(1, size - 1)) % size
    if asked(Rule.STOP_LIMITS, 0.2):
        settings["min_stops"] = some(2, 3)
    if asked(Rule.STOP_LIMITS, 0.2):
        settings["max_stops"] = settings.get("min_stops", 1) + some(0, 3)
    if asked(Rule.MAX_LENGTH, 0.2):
        typical = np.abs(matrix[np.isfinite(matrix)]).mean()
        settings["max_length"] = round(float(typical * random.uniform(1, 6)), 1)
    if settings["objective"] == Objective.TOTAL and asked(Rule.SALESMAN_COST, 0.3):
        settings["salesman_cost"] = float(random.choice([1, 2.5, 20, -3]))
    if asked(Rule.REQUIRED_LEGS, 0.25):
        settings["required"] = legs(some(1, 2))
    if random.random() < 0.2:
        settings["forbidden"] = tuple(set(legs(some(1, 3))) - set(settings.get("required", ())))
    return matrix_problem(matrix, **settings)


def _random_matrix(random, size):
    low, high = [(0, 4), (1, 100), (1, 100), (-20, 50)][random.integers(4)]
    matrix = random.uniform(low, high, (size, size)).round(random.choice([0, 0, 3]))
    matrix[random.random((size, size)) < random.choice([0, 0, 0.1, 0.3])] = math.inf
    if random.random() < 0.5:
        matrix = np.triu(matrix, 1) + np.triu(matrix, 1).T
    np.fill_diagonal(matrix, 0)
    return matrix


def small_problems(**scope):
    """A strategy for `random_problem`; a failure prints the seed that makes its problem."""
    return st.integers(0, 2**32).map(lambda seed: random_problem(seed, **scope))


class Recorder(Monitor):
    """Keeps all that it is told."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.offered, self.incumbents, self.bounds, self.insights = [], [], [], []

    def report_solution(self, solution):
        self.offered.append(solution)
        super().report_solution(solution)
        if self.incumbent is solution:
            self.incumbents.append(solution)

    def report_bound(self, bound, *, share=False):
        self.bounds.append(min(bound, self.cutoff))
        super().report_bound(bound, share=share)

    def show(self, insight):
        self.insights.append(insight)


def record(problem, method, **settings):
    """Run a method in this process, and return its `Recorder`."""
    options = Options(method=method, workers=1, **settings)
    prepare(admit(problem, options))
    recorder = Recorder(problem, options)
    work(problem, options, recorder)
    return recorder


def assert_proved(problem, result, bounds=()):
    """The result is what brute force finds, with a proof, and no bound passed the optimum."""
    optimum = brute_force(problem)
    if optimum is None:
        assert result.status == "infeasible"
        assert result.reason
        return
    assert result.status == "optimal"
    assert result.value == pytest.approx(optimum, rel=1e-9, abs=1e-9)
    assert check(problem, result.routes).violations == ()
    reported = [*bounds, *(moment.bound for moment in result.history if moment.bound is not None)]
    assert max(reported) <= optimum + 1e-9 * max(1, abs(optimum))
