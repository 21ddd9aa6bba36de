"""Cuts that tie every stop to the depot. Both kinds are separated exactly."""

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import kernel
from core.methods.branch_and_cut.cuts import CutBuffer, finish_cut, write_set
from core.methods.branch_and_cut.separation.flow import cut_below, flow_for
from core.methods.branch_and_cut.separation.graph import VIOLATION, Graph


@kernel
def find_subtours(small: Graph, node_of: Cities, buffer: CutBuffer) -> None:
    """Routes cross every set of stops twice. `small` is the support, shrunk by `node_of`."""
    flow, inside = flow_for(small), np.zeros(len(node_of), np.bool_)
    root = len(small.degree) - 1
    flow.is_sink[root] = True
    for source in range(root):
        if cut_below(small, small.weight, source, 2 - VIOLATION, flow):
            for node in range(len(node_of)):
                inside[node] = flow.reached[node_of[node]]
            write_set(buffer, inside, 1)
            finish_cut(buffer, 2)
        flow.is_sink[source] = True  # every set that holds it is dealt with


@kernel
def find_stray_routes(
    ports: Graph, start: int, end: int, open_routes: int, buffer: CutBuffer
) -> None:
    """Each open route crosses from the start to the end: edges alone would let one join two ends.

    In `ports` the terminals are apart.
    """
    flow = flow_for(ports)
    flow.is_sink[start] = True
    if cut_below(ports, ports.weight, end, open_routes - VIOLATION, flow):
        write_set(buffer, flow.reached, 1)
        finish_cut(buffer, open_routes)
