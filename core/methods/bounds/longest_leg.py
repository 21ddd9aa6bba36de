"""A bound on the bottleneck, for any size: routes join every stop to a depot."""

import math

import numpy as np

from core.methods.bounds.forest import forest_of_all, forest_of_list
from core.methods.bounds.relaxed import Relaxed, merged
from core.runs.work import Work


def longest_leg_bound(model: Relaxed) -> Work[float]:
    """The longest leg of a least tree over the stops and the merged depots, among other needs.

    Also m routes have m first legs, m last ones, and a forest of m trees between them.
    """
    count, flat = len(model.skip_costs), np.zeros(len(model.skip_costs))
    legs, weights = yield from forest_of_all(
        model.costs, model.distances.symmetric, model.boxes, flat
    )
    between = count - model.sizes[-1]
    sides = [merged(model.starts), merged(model.ends)]
    sides = [side for side in sides if not side.anywhere]
    spokes = np.column_stack([np.arange(count), np.full(count, count)]).astype(np.int32)
    lengths = np.append(weights, merged(sides).costs)
    legs, real = np.concatenate([legs, spokes]), lengths < math.inf
    _, tree = forest_of_list(legs[real], lengths[real], np.zeros(count + 1))
    if len(tree) < count or len(weights) < between:
        return math.inf
    ends = [np.sort(side.costs)[model.sizes[0] - 1] for side in sides]
    return float(max(tree.max(), *ends, *np.sort(weights)[:between][-1:]))
