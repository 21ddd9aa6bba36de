"""SISR's ruin, the adjacent string removal: strings of stops that lie near one another leave.

The routes that are left have slack in load, in time and in space, all in one region.
"""

import math
from typing import NamedTuple

from core.compiled.kernel import inline
from core.compiled.rng import Rng, below, fraction
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.journal import ABSENT, Journal, note_absent, restate
from core.methods.local_search.fleet.penalties import PenaltyWeights
from core.methods.local_search.fleet.routes import UNSERVED, Fleet, remove, totals_at, with_times
from core.methods.local_search.fleet.rules import Rules
from core.methods.local_search.graph import NOWHERE, Graph, is_stop


class Ruin(NamedTuple):
    """How much is removed."""

    most_strings: float  # their number is uniform up to this, and rounded up
    longest_string: int
    split_rate: float  # the chance that a string spares some stops in its middle
    most_spared: int
    adjacent: bool  # the strings are nearest to the seed, and not a random walk away


@inline
def remove_strings(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    ruin: Ruin,
    fleet: Fleet,
    journal: Journal,
    rng: Rng,
    seed: int,
) -> float:
    """Remove strings around the seed, and return what that adds to the penalised cost."""
    change, centre, rank = 0.0, seed, 0
    for _ in range(math.ceil((1.0 - fraction(rng)) * ruin.most_strings)):
        while ruin.adjacent and rank < candidates.node.shape[1]:
            if (
                _may_ruin(graph, rules, fleet, centre)
                and not journal.is_changed[fleet.route[centre]]
            ):
                break
            centre, rank = candidates.node[seed, rank], rank + 1
        if not _may_ruin(graph, rules, fleet, centre):
            centre = _near_the_absent(graph, candidates, rules, fleet, journal, rng, seed)
        if centre == NOWHERE:
            break
        change += _remove_string(graph, rules, weights, ruin, fleet, journal, rng, centre)
    return change


@inline
def _may_ruin(graph: Graph, rules: Rules, fleet: Fleet, node: int) -> bool:
    if node == NOWHERE or not is_stop(graph, node) or fleet.route[node] == UNSERVED:
        return False
    return not rules.salesmen.locked[fleet.route[node]]


@inline
def _near_the_absent(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    fleet: Fleet,
    journal: Journal,
    rng: Rng,
    seed: int,
) -> int:
    """A stop near those that are gone, by preference on a route that is still whole."""
    centre, count = NOWHERE, journal.counts[ABSENT]
    for _ in range(8):
        stop = journal.absent[below(rng, count)] if count else seed
        near = candidates.node[stop, below(rng, candidates.node.shape[1])]
        if _may_ruin(graph, rules, fleet, near):
            centre = near
            if not journal.is_changed[fleet.route[near]]:
                break
    return centre


@inline
def _remove_string(
    graph: Graph,
    rules: Rules,
    weights: PenaltyWeights,
    ruin: Ruin,
    fleet: Fleet,
    journal: Journal,
    rng: Rng,
    centre: int,
) -> float:
    """Remove a string, or a split string, that holds the centre."""
    route = fleet.route[centre]
    cost, stops, load, _, _ = totals_at(fleet.totals, route)
    length, spared = 1 + below(rng, min(ruin.longest_string, int(stops))), 0
    if 1 < length < stops and fraction(rng) < ruin.split_rate:
        spared = 1 + below(rng, min(ruin.most_spared, int(stops) - length))
    node = _first_of_string(graph, fleet, rng, centre, length + spared)
    gap = 1 + below(rng, length - 1)
    for k in range(length + spared):
        stop, node = node, fleet.after[node]
        if not gap <= k < gap + spared:
            note_absent(journal, stop, fleet.before[stop])
            cost += remove(graph, rules, fleet, stop)
            load -= rules.demand[stop]
    totals = with_times(graph, rules, fleet, route, cost, stops - length, load)
    return restate(graph, rules, weights, fleet, journal, route, totals)


@inline
def _first_of_string(graph: Graph, fleet: Fleet, rng: Rng, centre: int, length: int) -> int:
    """Where a random string of that length through the centre begins. The route is long enough."""
    first = last = centre
    behind = below(rng, length)
    for k in range(length - 1):
        room_before = is_stop(graph, fleet.before[first])
        if (k < behind and room_before) or not is_stop(graph, fleet.after[last]):
            first = fleet.before[first]
        else:
            last = fleet.after[last]
    return first
