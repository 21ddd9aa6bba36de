"""Capacity and subtour cuts, found by the separators of branch and cut in the sum of the routes.

All depots are one node there. A set that is crossed 2k times is entered k times, by any salesmen.
"""

import numpy as np

from core.arrays import Floats
from core.compiled.rng import Rng
from core.methods.branch_and_cut.cuts import drain, empty_buffer
from core.methods.branch_and_cut.separation.capacity import find_capacity_cuts
from core.methods.branch_and_cut.separation.graph import graph_of, shrunk
from core.methods.branch_and_cut.separation.route_limits import search_by_tabu, seeds_in
from core.methods.branch_and_cut.separation.subtours import find_subtours
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.rows import Role, Rows, entries, spread_out
from core.runs.work import Work

ROOM = 1000  # cuts
MOST_CUTS, CUTS_A_STOP = 40, 12  # in a round
VIOLATION = 0.02
SECONDS_A_STOP = 5e-5


def capacity_cuts(formulation: Formulation, support: Columns, x: Floats, rng: Rng) -> Work[Rows]:
    stops, make = formulation.problem.stops, formulation.make
    ports = np.arange(len(stops) + 1, dtype=np.int32)
    port_of = np.full(make.cities, len(stops), np.int32)
    port_of[stops] = ports[:-1]
    column, tails, heads = support.legs()
    graph = graph_of(ports, port_of[tails], port_of[heads], x[column])
    buffer, seconds = empty_buffer(len(ports), ROOM), SECONDS_A_STOP * len(stops)
    if not formulation.problem.has_optional_stops:
        find_subtours(*shrunk(graph, 1.0, rng), buffer)
    for load in formulation.loads:
        find_capacity_cuts(graph, ports, seeds_in(graph), load, buffer)
        seconds += search_by_tabu(graph, ports, load, rng, buffer)
    yield seconds
    cuts = drain(buffer)  # each has one set, which is written as the smaller of its two sides
    sides = np.zeros((len(cuts.rhs), len(ports)), np.bool_)
    sides[np.repeat(np.arange(len(sides)), np.diff(cuts.first_member)), cuts.members] = True
    sets, first = np.unique((sides ^ sides[:, -1:])[:, port_of], axis=0, return_index=True)
    rows = make(Role.CAPACITY_CUT, sets, ~sets, lower=cuts.rhs[first] / 2)
    violation = rows.lower - entries(rows, support) @ x
    size = np.minimum(sets.sum(axis=1), len(ports) - sets.sum(axis=1))
    order = np.argsort(-violation / np.sqrt(size + 5.0), kind="stable")
    order = order[violation[order] > VIOLATION]
    smaller = np.ascontiguousarray(sides[first][:, :-1])
    return rows.only(spread_out(smaller, order, CUTS_A_STOP, MOST_CUTS))
