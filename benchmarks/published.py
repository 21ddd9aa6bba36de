"""The published methods: their targets, their speed, and their own papers' cases."""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from benchmarks.harness import Table, chosen, run_parts, tsplib
from benchmarks.published_plain import plain_path_lexisearch
from core.methods.run import solve
from core.model.generate import random_instance
from core.model.problem import Objective, Problem
from core.model.result import Result, Status
from core.model.text import figure
from core.runs.options import Options
from resources import reference
from workers.pool import Pool

Case = dict[str, str]
Outcome = TypeVar("Outcome")

PATH, ADJACENCY, PATTERN = "path-lexisearch", "adjacency-lexisearch", "pattern-lexisearch"
SAVINGS_TREE, INSERTION = "savings-branch-and-bound", "shortest-path-insertion"
PAPERS = {PATH: "Ahmed-Al-Dayel 2020", ADJACENCY: "Ahmed 2010", PATTERN: "Thenepalle"}
TARGETS = ("burma14", "ulysses16", "gr17", "gr21")
RANDOM = "random22"  # a symmetric matrix that takes adjacency lexisearch some seconds
NODES = 50_000_000  # where a measurement of speed is cut off


def targets(arguments: argparse.Namespace) -> None:
    table = Table("Path lexisearch, one worker", "Case", "Optimum", "Outcome", "Nodes", "Seconds")
    with Pool() as pool:
        for case in _cases(PATH):
            if case["instance"] in chosen(TARGETS, arguments):
                result = pool.solve(_problem(case), _options(PATH, arguments, workers=1))
                outcome = _outcome(case, result)
                table.row(_name(case), case["optimum"], outcome, result.nodes, result.seconds)


def speed(arguments: argparse.Namespace) -> None:
    """By processor time. A node is a row of the search table, for the baseline too."""
    columns = ("Method", "Case", "Nodes", "Million nodes/s", "Plain baseline", "Ratio")
    table = Table("Nodes a second", *columns)
    for method, name, settings in (
        (PATH, "ulysses16", {"salesmen": 4}),
        (PATH, "gr17", {"salesmen": 4}),
        (PATH, "br17", {"salesmen": 2}),
        (PATH, "ftv33", {"salesmen": 2}),
        (ADJACENCY, "gr21", {"objective": Objective.BOTTLENECK}),
        (PATTERN, "br17", {"salesmen": 4, "open_routes": 1}),
        (SAVINGS_TREE, "fri26", {"salesmen": 2}),
    ):
        if chosen([name], arguments):
            problem = replace(Problem(tsplib(name)), **settings)
            table.row(method, name, *_rates(problem, method, not arguments.no_peer))


def second_worker(arguments: argparse.Namespace) -> None:
    table = Table("A second worker", "Method", "Case", "One", "Two", "Speed-up", "Nodes, two/one")
    with Pool() as pool:
        for method, name, settings in (
            (PATH, "ulysses16", {"salesmen": 4}),
            (PATH, "gr17", {"salesmen": 4}),
            (PATH, "gr21", {"salesmen": 4}),
            (ADJACENCY, RANDOM, {"objective": Objective.BOTTLENECK}),
            (PATTERN, "burma14", {"salesmen": 2}),
            (SAVINGS_TREE, "fri26", {"salesmen": 2}),
        ):
            if chosen([name], arguments):
                instance = random_instance(22, symmetric=True) if name == RANDOM else tsplib(name)
                problem = replace(Problem(instance), **settings)
                one, two = (pool.solve(problem, _options(method, arguments, w)) for w in (1, 2))
                proved = one.status is two.status is Status.OPTIMAL
                gain = one.seconds / two.seconds if proved else "not proved"
                table.row(method, name, one.seconds, two.seconds, gain, two.nodes / one.nodes)


def insertion(arguments: argparse.Namespace) -> None:
    table = Table("Insertion and its paper", "Instance", "Cases", "Within 0.1 %", "Worst, %")
    for name, cases in groupby(reference("fleets"), lambda case: case["instance"]):
        if chosen([name], arguments):
            instance, errors = tsplib(name), []
            instance = replace(instance, distances=instance.distances.unrounded())
            for case in cases:
                problem = Problem(instance, salesmen=int(case["salesmen"]))
                value = solve(problem, Options(method=INSERTION)).value or 0.0
                errors.append(100 * abs(value / float(case["insertion_printed"]) - 1))
            table.row(name, len(errors), sum(error <= 0.1 for error in errors), max(errors))


def large(arguments: argparse.Namespace) -> None:
    columns = ("Method", "Instance", "Above the optimum, %", "Seconds to routes", "Seconds")
    table = Table("The heuristics on large instances, one salesman", *columns)
    optima = {row["instance"]: row["total"] for row in reference("single_tour")}
    for method, name in (("savings", "pcb3038"), ("savings", "usa13509"), (INSERTION, "usa13509")):
        if chosen([name], arguments):
            result = solve(Problem(tsplib(name)), _options(method, arguments))
            excess = result.value and 100 * (result.value / float(optima[name]) - 1)
            table.row(method, name, excess, result.seconds_to_best, result.seconds)


def own_cases(arguments: argparse.Namespace) -> None:
    """By rising size. A method gives up after two instances in a row, unless `--only` is given."""
    with Pool() as pool:
        for method in PAPERS:
            columns = ("Case", "Optimum", "Outcome", "Seconds to best", "Seconds")
            table, failures = Table(f"{method} on its paper's cases", *columns), 0
            for name, cases in _by_instance(method).items():
                if chosen([name], arguments):
                    hopeful = failures < 2 or bool(arguments.only)
                    options = _options(method, arguments) if hopeful else None
                    failures = 0 if _try_fleets(pool, cases, options, table) else failures + 1


def husban(arguments: argparse.Namespace) -> None:
    """His cases were random and are not printed, so these are drawn afresh: four of each kind."""
    fleets = (1, 2, 3, 4)
    columns = ("Symmetric", "Cities", *(f"Mean nodes, m = {m}" for m in fleets), "Proved")
    table = Table(f"{SAVINGS_TREE} on cases like its paper's", *columns)
    for symmetric in (True, False):
        for size in (10, 12, 14, 16):
            instances = [random_instance(size, seed=seed, symmetric=symmetric) for seed in range(4)]
            options = _options(SAVINGS_TREE, arguments)
            results = [[solve(Problem(i, salesmen=m), options) for i in instances] for m in fleets]
            proved = sum(result.status is Status.OPTIMAL for fleet in results for result in fleet)
            means = (sum(result.nodes for result in fleet) // len(fleet) for fleet in results)
            table.row("yes" if symmetric else "no", size, *means, f"{proved} of 16")


def _try_fleets(pool: Pool, cases: list[Case], options: Options | None, table: Table) -> bool:
    """Run an instance's cases until one fails, and say whether the first was proved."""
    proofs = 0
    for number, case in enumerate(cases):
        if options is None or proofs < number:
            table.row(_name(case), case["optimum"], "not attempted", "", "")
            continue
        result = pool.solve(_problem(case), options)
        proofs += result.status is Status.OPTIMAL
        seconds = (result.seconds_to_best or "", result.seconds)
        table.row(_name(case), case["optimum"], _outcome(case, result), *seconds)
    return proofs > 0


def _by_instance(method: str) -> dict[str, list[Case]]:
    """The smallest instance first, and of its fleets the likeliest: the fewest closed routes."""
    sizes = {row["instance"]: int(row["cities"]) for row in reference("single_tour")}

    def difficulty(case: Case) -> tuple[int, str, int]:
        return sizes[case["instance"]], case["instance"], int(case["salesmen"]) - int(case["open"])

    ordered = sorted(_cases(method), key=difficulty)
    return {name: list(cases) for name, cases in groupby(ordered, lambda case: case["instance"])}


def _rates(problem: Problem, method: str, with_baseline: bool) -> tuple[object, ...]:
    options = Options(method=method, time_limit=None)
    solve(problem, replace(options, iterations=1))
    result, seconds = _timed(lambda: solve(problem, replace(options, iterations=NODES)))
    rate = result.nodes / seconds / 1e6
    if method != PATH or not with_baseline:
        return result.nodes, rate, "", ""
    plain_path_lexisearch(problem, 1)
    (value, nodes), plain_seconds = _timed(lambda: plain_path_lexisearch(problem, NODES))
    if (value, nodes) != (result.value, result.nodes):
        raise AssertionError(f"the baseline has {value} after {nodes} nodes: another search")
    return nodes, rate, nodes / plain_seconds / 1e6, plain_seconds / seconds


def _timed(work: Callable[[], Outcome]) -> tuple[Outcome, float]:
    began = time.process_time()
    return work(), time.process_time() - began


def _cases(method: str) -> list[Case]:
    return [case for case in reference("published") if case["source"].startswith(PAPERS[method])]


def _problem(case: Case) -> Problem:
    return Problem(
        tsplib(case["instance"]),
        objective=Objective(case["objective"]),
        salesmen=int(case["salesmen"]),
        open_routes=int(case["open"]),
    )


def _options(method: str, arguments: argparse.Namespace, workers: int | None = None) -> Options:
    return Options(method=method, time_limit=arguments.seconds or 60, workers=workers)


def _name(case: Case) -> str:
    open_routes = f", {case['open']} open" if int(case["open"]) else ""
    return f"{case['instance']}, m = {case['salesmen']}{open_routes}"


def _outcome(case: Case, result: Result) -> str:
    if result.value is None:
        return "no routes"
    if result.status is not Status.OPTIMAL:
        return f"not proved: {figure(result.value)}"
    return "proved" if result.value == float(case["optimum"]) else f"WRONG: {result.value}"


if __name__ == "__main__":
    run_parts(__doc__, [targets, speed, second_worker, insertion, large, husban, own_cases])
