"""Least cuts by augmenting paths. The cuts sought are small, so a few paths settle each."""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats
from core.compiled.kernel import hot, kernel
from core.methods.branch_and_cut.separation.graph import Graph


class Flow(NamedTuple):
    """Working space. After a cut is found, `reached` is its side and `queue` lists that side."""

    spare: Floats  # of each arc
    is_sink: Flags
    reached: Flags
    queue: Cities
    arc_in: Cities


@kernel
def flow_for(graph: Graph) -> Flow:
    size = len(graph.degree)
    return Flow(
        np.zeros(len(graph.head)),
        np.zeros(size, np.bool_),
        np.zeros(size, np.bool_),
        np.zeros(size, np.int32),
        np.zeros(size, np.int32),
    )


@hot
def cut_below(graph: Graph, capacity: Floats, source: int, limit: float, flow: Flow) -> int:
    """The size of the source's side of a least cut from the sinks, or 0 if it reaches `limit`."""
    for arc in range(len(capacity)):
        flow.spare[arc] = capacity[arc]
    for node in range(len(flow.reached)):
        flow.reached[node] = False
    while limit > 0:
        count = _search(graph, source, flow)
        sink = flow.queue[count - 1]
        if not flow.is_sink[sink]:
            return count
        limit -= _augment(graph, source, sink, flow)
        for place in range(count):
            flow.reached[flow.queue[place]] = False
    return 0


@hot
def _search(graph: Graph, source: int, flow: Flow) -> int:
    """Queue the nodes within reach, up to the first sink, and count them."""
    flow.queue[0], flow.reached[source] = source, True
    done, count = 0, 1
    while done < count:
        node = flow.queue[done]
        done += 1
        for arc in range(graph.first[node], graph.first[node + 1]):
            other = graph.head[arc]
            if flow.spare[arc] > 1e-9 and not flow.reached[other]:
                flow.queue[count], flow.reached[other], flow.arc_in[other] = other, True, arc
                count += 1
                if flow.is_sink[other]:
                    return count
    return count


@hot
def _augment(graph: Graph, source: int, sink: int, flow: Flow) -> float:
    amount, node = np.inf, sink
    while node != source:
        amount = min(amount, flow.spare[flow.arc_in[node]])
        node = graph.head[graph.twin[flow.arc_in[node]]]
    node = sink
    while node != source:
        arc = flow.arc_in[node]
        flow.spare[arc] -= amount
        flow.spare[graph.twin[arc]] += amount
        node = graph.head[graph.twin[arc]]
    return amount
