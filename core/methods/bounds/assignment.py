"""The assignment bound on the total: give each city a successor, and allow loops off the depot."""

import math

import numpy as np
from scipy.optimize import linear_sum_assignment

from core.methods.bounds.relaxed import Relaxed, merged


def assignment_bound(model: Relaxed) -> float:
    """Each salesman is a row, to leave a depot, and a column, to end a route.

    A salesman beyond the smallest fleet may be assigned to himself, for nothing, and so may an
    optional stop, at its cost.
    """
    stops, least, most = model.boxes.cities, model.sizes[0], model.sizes[-1]
    count = len(stops)
    table = np.full((count + most, count + most), math.inf)
    table[:count, :count] = model.distances.between(stops[:, None], stops)
    table[count:, :count] = merged(model.starts).costs
    table[count + least :] += np.diff(model.fleet_costs)[:, None]
    column = count  # the obliged ends come first, so they are never idle
    for end in model.ends:
        table[:count, column : (column := column + end.least)] = end.costs[:, None]
    if free := [end for end in model.ends if end.most > end.least]:
        table[:count, column:] = merged(free).costs[:, None]
    idle = np.where(np.arange(most) < least, math.inf, 0.0)
    np.fill_diagonal(table, np.append(model.skip_costs, idle))
    try:
        chosen = table[linear_sum_assignment(table)]
    except ValueError:  # SciPy's word for "no assignment is finite"
        return math.inf
    return float(model.fleet_costs[0] + chosen.sum() - 1e-12 * count * np.abs(chosen).max())
