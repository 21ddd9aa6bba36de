"""The assignment bound on the total: give each city a successor, and allow loops off the depot."""

import math

import numpy as np
from scipy.optimize import linear_sum_assignment

from core.model.problem import Problem


def assignment_bound(problem: Problem) -> float:
    """Each salesman is a row, to leave the depot, and a column, to end a route.

    A salesman beyond the smallest fleet may be assigned to himself, for nothing.
    """
    matrix, stops, sizes = problem.matrix(), problem.stops, problem.fleet_sizes
    count, least, most = len(stops), sizes[0], sizes[-1]
    ends = count + problem.open_among(most)  # the open routes come first, so they are never idle
    table = np.full((count + most, count + most), math.inf)
    table[:count, :count] = matrix[stops][:, stops]
    table[count:, :count] = matrix[problem.depot, stops] + problem.salesman_cost
    table[:count, count:ends] = 0.0 if problem.end is None else matrix[stops, problem.end, None]
    table[:count, ends:] = matrix[stops, problem.depot, None]
    np.fill_diagonal(table, np.where(np.arange(count + most) < count + least, math.inf, 0.0))
    try:
        chosen = table[linear_sum_assignment(table)]
    except ValueError:  # SciPy's word for "no assignment is finite"
        return math.inf
    return float(chosen.sum() - 1e-12 * count * np.abs(chosen).max())
