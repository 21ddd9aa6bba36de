"""The baseline for path lexisearch: the same search, compiled plainly, each bound from scratch."""

import math
from typing import Any

import numba
import numpy as np

from core.arrays import Flags, IntTable, Matrix
from core.model.problem import Problem


def plain_path_lexisearch(problem: Problem, most_nodes: int) -> tuple[float, int]:
    """The best total found from city 1, and the nodes, counted as rows of the search table."""
    cities = np.append(np.arange(problem.size), np.zeros(problem.fleet_sizes[0] - 1, dtype=int))
    cost = problem.matrix()[np.ix_(cities, cities)]
    cost[cities[:, None] == cities] = math.inf
    by_row = cost.min(axis=1)
    by_column = (cost - by_row[:, None]).min(axis=0)
    cost = np.ascontiguousarray(cost - by_row[:, None] - by_column)
    best, nodes = _search(cost, np.argsort(cost, axis=1, kind="stable"), problem.size, most_nodes)
    return best + by_row.sum() + by_column.sum(), nodes


def _rest(cost: Matrix, alphabet: IntTable, taken: Flags, letter: int) -> float:
    rest = 0.0
    for city in range(1, len(cost)):
        if city == letter or not taken[city]:
            place = 0
            while taken[alphabet[city, place]]:
                place += 1
            rest += cost[city, alphabet[city, place]]
    return rest


def _walk(cost: Matrix, alphabet: IntTable, first_copy: int, most_nodes: int) -> tuple[float, int]:
    size, best, nodes, level = len(cost), math.inf, 0, 0
    word, place = np.zeros(size, np.int64), np.zeros(size, np.int64)
    value, taken = np.zeros(size), np.zeros(size, np.bool_)
    while level >= 0 and nodes < most_nodes:
        city, letter = word[level], 0
        while letter == 0 and place[level] < size:
            letter = alphabet[city, place[level]]
            place[level] += 1
            if taken[letter] or (letter > first_copy and not taken[letter - 1]):
                letter = 0
        nodes += 1
        if level == size - 1:
            best = min(best, value[level] + cost[city, 0])
        if letter == 0 or value[level] + cost[city, letter] >= best:
            taken[city], level = False, level - 1
            continue
        taken[letter] = True
        if value[level] + cost[city, letter] + _compiled_rest(cost, alphabet, taken, letter) < best:
            word[level + 1], place[level + 1] = letter, 0
            value[level + 1] = value[level] + cost[city, letter]
            level += 1
        else:
            taken[letter] = False
    return best, nodes


_compiled_rest: Any = numba.njit(inline="always")(_rest)
_search: Any = numba.njit(_walk)
