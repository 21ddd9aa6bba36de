"""The built-in suites: the papers' tables and their random studies."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import product

from core.experiments.case import Case
from core.experiments.draws import Family
from core.experiments.tsplib import Library
from core.model.problem import Objective, Problem
from core.runs.options import Options
from resources import reference

PAPER = "paper"  # in place of a method: that of the case's own paper

_PATH, _ADJACENCY, _PATTERN = "path-lexisearch", "adjacency-lexisearch", "pattern-lexisearch"
_SAVINGS, _INSERTION = "savings-branch-and-bound", "shortest-path-insertion"
_METHOD_OF_AUTHORS = {
    "Ahmed-Al-Dayel": _PATH,
    "Ahmed": _ADJACENCY,
    "Thenepalle-Singamsetty": _PATTERN,
}
# Thenepalle and Singamsetty's table 5, where it differs from Ahmed and Al-Dayel's table 6.
_PATTERN_PRINTED = {("ftv35", 4): 1532, ("ftv38", 2): 1505, ("ftv38", 3): 1521, ("ftv38", 4): 1532}
# Their table 8: cities, salesmen and open routes.
_OPEN_CLOSE_FLEETS = (
    *((10, 3, 1), (15, 3, 1), (20, 4, 2), (30, 4, 1)),
    *((40, 5, 3), (50, 7, 3), (60, 7, 2), (80, 8, 2)),
)


@dataclass(frozen=True)
class Study:
    """One built-in suite. Its cases are made for one method at a time."""

    name: str
    title: str
    summary: str
    cases: Callable[[Library, Options], Iterator[Case]]
    methods: tuple[str, ...]
    _: KW_ONLY
    measures: tuple[str, ...] = ()
    time_limit: float = 60.0


def _published(library: Library, options: Options, table: str = "") -> Iterator[Case]:
    for row in reference("published"):
        if row["source"].startswith(table) and (instance := library.instance(row["instance"])):
            problem = Problem(
                instance,
                objective=Objective(row["objective"]),
                salesmen=int(row["salesmen"]),
                open_routes=int(row["open"]),
            )
            own = replace(options, method=_METHOD_OF_AUTHORS[row["source"].split()[0]])
            yield Case(
                row["instance"],
                problem,
                own if options.method == PAPER else options,
                reference=float(row["optimum"]),
                printed=float(row["printed"]),
                source=row["source"],
            )


def _closed_duel(library: Library, options: Options) -> Iterator[Case]:
    for case in _published(library, options, "Ahmed-Al-Dayel 2020 table 6"):
        if options.method == _PATTERN:
            printed = _PATTERN_PRINTED.get((case.name, case.problem.fleet_sizes[0]), case.printed)
            yield replace(case, printed=printed, source="Thenepalle-Singamsetty 2019 table 5")
        else:
            yield case


def _bottleneck_duel(library: Library, options: Options) -> Iterator[Case]:
    return _published(library, options, "Ahmed 2010")


def _insertion(library: Library, options: Options) -> Iterator[Case]:
    """The paper's figures are in unrounded distances and the optima in rounded ones, so the
    paper's method gets the former and any other method the latter."""
    for row in reference("fleets"):
        if instance := library.instance(row["instance"]):
            if options.method == _INSERTION:
                instance = replace(instance, distances=instance.distances.unrounded())
            yield Case(
                row["instance"],
                Problem(instance, salesmen=int(row["salesmen"])),
                options,
                reference=float(row["optimum"]),
                printed=float(row["insertion_printed"]),
                printed_slack=(instance.size - 1 + int(row["salesmen"])) / 2,  # half a unit a leg
                source="Nuriyeva-Kizilates 2017 table 1",
            )


def _random_bottleneck(library: Library, options: Options) -> Iterator[Case]:
    for symmetric, high, cities in product((False, True), (100, 10_000), range(30, 51, 5)):
        family = Family(cities, 15, costs=(1, high), symmetric=symmetric)
        yield from _drawn(family, options, objective=Objective.BOTTLENECK)


def _random_savings(library: Library, options: Options) -> Iterator[Case]:
    for symmetric, cities in product((True, False), (10, 12, 14, 16)):
        yield from _drawn(Family(cities, 4, symmetric=symmetric), options, fleets=(1, 2, 3, 4))


def _random_open_close(library: Library, options: Options) -> Iterator[Case]:
    for cities, salesmen, open_routes in _OPEN_CLOSE_FLEETS:
        yield from _drawn(Family(cities, 10, costs=(1, 300)), options, (salesmen,), open_routes)


def _drawn(
    family: Family,
    options: Options,
    fleets: Sequence[int] = (1,),
    open_routes: int = 0,
    objective: Objective = Objective.TOTAL,
) -> Iterator[Case]:
    for salesmen, instance in product(fleets, family.instances()):
        problem = Problem(instance, objective=objective, salesmen=salesmen, open_routes=open_routes)
        yield Case(instance.name, problem, options, family=family.name)


_ROWS = (
    Study(
        "published",
        "The published cases",
        "The papers' 89 exact cases, beside the printed figures and the optima.",
        _published,
        ("auto",),
    ),
    Study(
        "insertion",
        "Shortest-path insertion's table",
        "The 99 cases of Nuriyeva and Kizilates: 51 to 318 cities, 2 to 10 salesmen.",
        _insertion,
        (_INSERTION,),
    ),
    Study(
        "path-vs-pattern",
        "Path against pattern lexisearch",
        "Path against pattern lexisearch, on the 12 asymmetric cases with closed routes.",
        _closed_duel,
        (_PATH, _PATTERN),
    ),
    Study(
        "path-vs-adjacency",
        "Path against adjacency lexisearch",
        "Path against adjacency lexisearch, on the 20 bottleneck cases.",
        _bottleneck_duel,
        (_PATH, _ADJACENCY),
    ),
    Study(
        "random-bottleneck",
        "Random study: the bottleneck",
        "Path against adjacency lexisearch, on 300 random matrices of 30 to 50 cities.",
        _random_bottleneck,
        (_PATH, _ADJACENCY),
        measures=("seconds", "nodes"),
        time_limit=10.0,
    ),
    Study(
        "random-savings",
        "Random study: savings and fleet size",
        "Savings branch and bound with 1 to 4 salesmen, on 32 random matrices of 10 to 16 cities.",
        _random_savings,
        (_SAVINGS,),
        measures=("nodes", "first_excess"),
        time_limit=10.0,
    ),
    Study(
        "random-open-close",
        "Random study: open and closed routes",
        "Pattern lexisearch with open and closed routes, on 80 random matrices of 10 to 80 cities.",
        _random_open_close,
        (_PATTERN,),
        measures=("seconds", "seconds_to_best"),
        time_limit=10.0,
    ),
)

STUDIES = {study.name: study for study in _ROWS}
