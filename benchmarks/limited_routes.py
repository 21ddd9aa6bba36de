"""Proofs where loads, windows or limits keep the routes short: `auto`, beside CP-SAT on a sample.

    python -m benchmarks.limited_routes [PART ...] [--only INSTANCE ...] [--seconds LIMIT]

`VRP_DIR` and `TSPLIB_DIR` name the folders of the instances. A gap is the per cent by which the
run's own bound lies below its own value. A result that contradicts a known value ends the script.
"""

import math
import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from dataclasses import replace
from statistics import mean, median

from benchmarks.cpsat import peer_process
from benchmarks.cpsat_routing import TUNINGS, solve_routing
from benchmarks.harness import Table, chosen, run_parts, tsplib, tsplib_path
from benchmarks.running import solved
from benchmarks.workday import Case, cases
from core.model.problem import Objective, Problem
from core.model.result import Status
from core.runs.options import Options

STOP_LIMITS = (("eil51", 6), ("eil76", 8), ("kroA200", 8))
FLEETS = (
    ("dantzig42", 4),
    ("ftv38", 4),
    ("eil51", 3),
    ("eil51", 5),
    ("berlin52", 3),
    ("eil76", 5),
    ("eil76", 7),
    ("rat99", 5),
)
SAMPLE = ("A-n32-k5", "A-n45-k7", "A-n60-k9", "C101", "R105", "RC202", "eil51 ≤ 6", "ftv38 × 4")

Named = tuple[str, Case]


def _augerat(arguments: Namespace) -> Iterator[Named]:
    for path, problem, _ in cases("augerat", "nearest", arguments):
        routes, best = map(int, re.findall(r"\d+", problem.instance.comment))
        yield path.stem, Case(path, replace(problem, salesmen=routes), best)


def _from_files(name: str, rounding: str, arguments: Namespace) -> Iterator[Named]:
    return ((case.path.stem, case) for case in cases(name, rounding, arguments))


def _stop_limits(arguments: Namespace) -> Iterator[Named]:
    for name, most in STOP_LIMITS:
        if chosen([name], arguments):
            problem = Problem(tsplib(name), salesmen="any", max_stops=most)
            yield f"{name} ≤ {most}", Case(tsplib_path(name), problem, math.nan)


def _longest_routes(arguments: Namespace) -> Iterator[Named]:
    for name, salesmen in FLEETS:
        if chosen([name], arguments):
            problem = Problem(tsplib(name), salesmen=salesmen, objective=Objective.LONGEST_ROUTE)
            yield f"{name} × {salesmen}", Case(tsplib_path(name), problem, math.nan)


def _measure(title: str, named: Iterable[Named], arguments: Namespace, *, optima: bool) -> None:
    """With `optima`, no value may lie below the known one either."""
    options = Options(workers=arguments.workers, time_limit=arguments.seconds or 60)
    table, seconds, gaps = Table(title, "Case", "Known", "Value", "Gap", "Seconds"), [], []
    for name, (_, problem, known) in named:
        result = solved(problem, options)
        value, bound = result.value or math.inf, result.bound or 0.0
        if bound > known + 1e-6 or (optima and value < known - 1e-6):
            sys.exit(f"{name} contradicts {known}: {result.verdict}.")
        if result.status is Status.OPTIMAL:
            seconds.append(result.seconds)
        else:
            gaps.append(100 * (1 - bound / value))
        table.row(name, known, value, 100 * (1 - bound / value), result.seconds)
    if seconds:
        print(f"\n{len(seconds)} proved: {sum(seconds):.0f} s, median {median(seconds):.1f} s.")
    if gaps:
        print(f"{len(gaps)} not proved: mean gap {mean(gaps):.2f} %, at most {max(gaps):.2f} %.")


def augerat(arguments: Namespace) -> None:
    _measure("Augerat's set A", _augerat(arguments), arguments, optima=True)


def solomon(arguments: Namespace) -> None:
    _measure("Solomon", _from_files("solomon", "tenths", arguments), arguments, optima=True)


def cordeau(arguments: Namespace) -> None:
    _measure("Several depots", _from_files("cordeau", "none", arguments), arguments, optima=False)


def site_dependent(arguments: Namespace) -> None:
    named = _from_files("site-dependent", "none", arguments)
    _measure("Allowed salesmen", named, arguments, optima=False)


def stop_limits(arguments: Namespace) -> None:
    _measure("Limits on stops", _stop_limits(arguments), arguments, optima=False)


def longest_route(arguments: Namespace) -> None:
    _measure("The longest route", _longest_routes(arguments), arguments, optima=False)


def _beside_cpsat(tunings: Iterable[str], arguments: Namespace) -> None:
    table = Table("CP-SAT", "Case", "Settings", "Value", "Gap", "Seconds")
    everything = (
        *_augerat(arguments),
        *_from_files("solomon", "tenths", arguments),
        *_stop_limits(arguments),
        *_longest_routes(arguments),
    )
    with peer_process() as peer:
        for name, case in (each for each in everything if each[0] in SAMPLE):
            for tuning in tunings:
                asked = case.problem, arguments.seconds or 60, TUNINGS[tuning]
                _, value, seconds, bound = peer.submit(solve_routing, *asked).result()
                gap = 100 * (1 - bound / (value or math.inf))
                table.row(name, tuning, value or "none", gap, seconds)


def cpsat(arguments: Namespace) -> None:
    _beside_cpsat(list(TUNINGS)[:1], arguments)


def cpsat_tunings(arguments: Namespace) -> None:
    _beside_cpsat(list(TUNINGS), arguments)


if __name__ == "__main__":
    ours = (augerat, solomon, cordeau, site_dependent, stop_limits, longest_route)
    run_parts(__doc__, [*ours, cpsat, cpsat_tunings])
