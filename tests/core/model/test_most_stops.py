from dataclasses import replace

import numpy as np

from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.most_stops import as_many_as_possible
from core.model.problem import Problem
from core.model.stop_data import StopData
from tests.support.brute_force import best_plan
from tests.support.problems import scattered
from tests.support.workdays import random_workday


def served(plan):
    return {city for stops in plan.values() for city in stops}


def test_no_saving_is_worth_leaving_out_one_more_stop():
    incomplete = 0
    for seed in range(120):
        problem = random_workday(seed, 5, risk=0.3)
        eased = as_many_as_possible(problem)
        if plan := best_plan(eased):
            compulsory = np.isinf(problem.skip_costs)
            dearer = replace(eased.stop_data, skip_cost=np.where(compulsory, 1e9, 0))
            fullest = best_plan(replace(eased, stop_data=dearer))
            count = compulsory[list(served(plan))].sum()
            assert count == compulsory[list(served(fullest))].sum(), seed
            incomplete += count < compulsory[problem.stops].sum()
    assert incomplete > 15


def test_salesmen_without_work_stay_at_home():
    loads = StopData(demand=[0, 5, 21, 22])
    problem = scattered(4, salesmen=3, capacity=20, stop_data=loads, objective="longest-route")
    assert list(best_plan(as_many_as_possible(problem)).values()) == [(1,)]


def test_the_values_of_a_large_problem_stay_whole_and_exact():
    points = np.random.default_rng(0).uniform(0, 10_000, (20_000, 2))
    eased = as_many_as_possible(
        Problem(Instance(Distances.from_points(points, Metric.ROUNDED_EUCLIDEAN)))
    )
    assert eased.whole
    assert eased.skip_costs[eased.stops].sum() < 2**53
