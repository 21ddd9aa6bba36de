"""How much SISR removes, and how widely it looks when it inserts.

Where only lengths count, a stop belongs beside its nearest neighbours, and quick iterations win.
Where loads or times are tight, those neighbours' routes are often full, so the paper's larger ruin,
its sorting and its split strings pay. For the longest route, some maps favour quick iterations and
others wide ones, so the workers take one kind each.
"""

import numpy as np

from core.arrays import Matrix
from core.methods.local_search.fleet.positions import Reach
from core.methods.local_search.fleet.sisr import Tuning
from core.methods.local_search.fleet.string_removal import Ruin
from core.methods.local_search.traits import is_tight
from core.model.problem import Objective, Problem

_MEAN_REMOVED = 10  # stops
_LONGEST_STRING = 10
_SPLIT_RATE = 0.5
_MOST_SPARED = 10
_NEIGHBOURS = 16
_SORT_RATE = 7 / 11
_BLINK_RATE = 0.01
_BLIND_RATE = 0.02
_BLIND_RATE_IF_BRED = 0.1  # a population lives on plans with other numbers of routes
_MOST_SKIPPED = 6
_EAGER_RATE = 0.1
_BONUS = 4.0  # in typical legs

_BALANCED_REACH = Reach(neighbours=7, ends=False, kinds=3)  # routes run side by side
_LIGHT = Tuning(
    Ruin(most_strings=3.0, longest_string=7, split_rate=0.0, most_spared=0, adjacent=False),
    Reach(neighbours=5, ends=False, kinds=3),
    orders=np.empty((0, 0)),
    sort_rate=0.0,
    blink_rate=0.02,
    blind_rate=0.03,
    most_missing=4,
    most_skipped=0,
    eager_rate=0.0,
    bonus=0.0,
)
_WIDE_RUIN = _LIGHT.ruin._replace(
    most_strings=4.0, split_rate=_SPLIT_RATE, most_spared=_MOST_SPARED
)
_WIDE_REACH = _BALANCED_REACH._replace(neighbours=12)
_MOST_FOR_WIDE = 3000  # stops; more need every iteration that they can get


def tuning_for(problem: Problem, unit: float, stops_a_route: float, worker: int) -> Tuning:
    tuning = _LIGHT
    if problem.has_optional_stops:
        tuning = tuning._replace(
            most_skipped=_MOST_SKIPPED, eager_rate=_EAGER_RATE, bonus=_BONUS * unit
        )
    if not is_tight(problem):
        if problem.objective is Objective.TOTAL:
            return tuning
        if worker % 2 and problem.stop_count <= _MOST_FOR_WIDE:
            return tuning._replace(ruin=_WIDE_RUIN, reach=_WIDE_REACH)
        return tuning._replace(reach=_BALANCED_REACH)
    longest = max(2.0, min(_LONGEST_STRING, stops_a_route))
    strings = 4 * _MEAN_REMOVED / (1 + longest) - 1
    return tuning._replace(
        ruin=Ruin(strings, round(longest), _SPLIT_RATE, _MOST_SPARED, adjacent=True),
        reach=Reach(_NEIGHBOURS, ends=True, kinds=3),
        orders=_orders(problem),
        sort_rate=_SORT_RATE,
        blink_rate=_BLINK_RATE,
        blind_rate=_BLIND_RATE,
    )


def for_breeding(tuning: Tuning) -> Tuning:
    return tuning._replace(blind_rate=_BLIND_RATE_IF_BRED)


def construction(bonus: float) -> Tuning:
    """Nothing is removed, so an iteration only inserts its seed, and looks everywhere."""
    return _LIGHT._replace(
        ruin=_LIGHT.ruin._replace(most_strings=0.0),
        reach=Reach(neighbours=1000, ends=False, kinds=1000),
        blink_rate=0.0,
        blind_rate=0.0,
        most_missing=0,
        eager_rate=1.0,
        bonus=bonus,
    )


def _orders(problem: Problem) -> Matrix:
    """The paper's orders, each as often as its weight there: far, close, by demand, by window."""
    cities, starts = np.arange(problem.size), {kind.start for kind in problem.kinds}
    away = np.min([problem.instance.distances.between(start, cities) for start in starts], axis=0)
    keys = [-away, -away, away]
    if problem.demands.any():
        keys += 4 * [-problem.demands]
    if problem.has_windows:
        keys += 2 * [problem.closes - problem.opens, problem.opens, -problem.closes]
    return np.array(keys)
