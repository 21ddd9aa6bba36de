"""Branch, cut and price: a short search for first routes, and then every worker in one tree.

- `formulation`: every variant as set partitioning, over `columns` and in one form of `rows`.
- `master`: the LP over some routes. `prices`: reduced costs and safe bounds from any duals.
- `pricing`: labelling. `space`: the routes that it chooses from.
- `column_generation`, `reduction`, `capacity_cuts`, `subset_rows`: the steps of `strengthening`.
- `nodes`, `branching`: the work at a node of the tree.
- `route_pool`, `recombination`: what passes between the search and the master.
- `engine`: what the methods call.
"""

from itertools import islice

from core.methods.branch_and_bound.driving import drive_tree
from core.methods.branch_and_bound.work_sharing import OWNER
from core.methods.branch_and_cut.ties import shorten_total
from core.methods.branch_and_price.engine import assist, prove
from core.methods.local_search.engine import search
from core.model.problem import Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    drive_tree(problem, monitor, _run(problem, options, monitor), prove)


def _run(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    searching = search(problem, options, monitor)
    if monitor.worker == OWNER:
        yield from islice(searching, problem.size)
        searching.close()
        yield from prove(problem, options, monitor)
        yield from shorten_total(problem, options, monitor)
    else:
        yield from assist(problem, options, monitor, meanwhile=searching)
