"""How good the routes of `local-search` are after a few seconds, beside LKH-3 on one core.

    python -m benchmarks.search [PART ...] [--only INSTANCE ...] [--seeds N] [--seconds LIMIT]

Gaps are percent above the reference. The peer runs once a case. A run that reaches a known optimum
is stopped there, since it cannot get better.
"""

import gzip
import math
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from benchmarks.harness import Table, chosen, run_parts, tsplib
from benchmarks.lkh import solve_with_lkh
from benchmarks.running import gap, solved, watched
from core.formats.routes import write_routes
from core.model.generate import random_instance
from core.model.problem import Objective, Problem
from core.model.result import Result
from core.runs.options import Options
from resources import reference

SEARCH = Options(method="local-search", workers=2)
RECORDS = Path(__file__).parent / "records"
Fleet = tuple[str, int]  # an instance and a number of salesmen


def gaps(
    problem: Problem, options: Options, best: float, seeds: int, optimum: float = -math.inf
) -> list[float]:
    results = (solved(problem, replace(options, seed=seed), optimum) for seed in range(seeds))
    return [gap(result.value, best) for result in results]


def optima() -> dict[str, float]:
    return {row["instance"]: float(row["total"]) for row in reference("single_tour")}


def compare_tours(title: str, limits: dict[str, float], arguments: Namespace) -> None:
    table = Table(title, "Instance", "Seconds", "Mean gap", "Worst", "LKH-3", "Its seconds")
    means = []
    for name in chosen(limits, arguments):
        problem, best = Problem(tsplib(name)), optima()[name]
        seconds = arguments.seconds or limits[name]
        options = replace(SEARCH, time_limit=seconds, workers=arguments.workers)
        found = gaps(problem, options, best, arguments.seeds, best)
        peer: tuple[object, ...] = ("", "")
        if not arguments.no_peer and problem.size < 50_000:  # past that, it takes minutes to begin
            value, took = solve_with_lkh(problem, seconds, best)
            peer = gap(value, best), took
        means.append(mean(found))
        table.row(name, f"{seconds:g}", mean(found), max(found), *peer)
    print(f"\nMean gap {mean(means or [math.nan]):.3f} %.")


def tours(arguments: Namespace) -> None:
    limits = dict.fromkeys(("pr1002", "pcb3038", "fnl4461", "rl5915"), 10.0)
    compare_tours("One tour", limits, arguments)


def large(arguments: Namespace) -> None:
    compare_tours("Large", {"usa13509": 30, "pla85900": 60}, arguments)


def asymmetric(arguments: Namespace) -> None:
    names = [row["instance"] for row in reference("single_tour") if row["symmetric"] == "no"]
    compare_tours("Asymmetric", dict.fromkeys(names, 5.0), arguments)


def generated(arguments: Namespace) -> None:
    table = Table("Generated", "Instance", "LKH-3's seconds", "Mean gap to LKH-3")
    for shape in ("uniform", "clustered"):
        for size in (2000, 5000):
            problem = Problem(random_instance(size, shape, seed=1))
            value, took = solve_with_lkh(problem, arguments.seconds or 4)
            options = replace(SEARCH, time_limit=took, workers=arguments.workers)
            found = gaps(problem, options, value, arguments.seeds)
            table.row(problem.instance.name, took, mean(found))


def fleets(arguments: Namespace) -> None:
    options, seconds = replace(SEARCH, time_limit=arguments.seconds or 3), []
    table = Table("Fleets that miss the optimum", "Instance", "Salesmen", "Gap")
    rows = [row for row in reference("fleets") if chosen([row["instance"]], arguments)]
    for row in rows:
        problem = Problem(tsplib(row["instance"]), salesmen=int(row["salesmen"]))
        result = solved(problem, options, best := float(row["optimum"]))
        if result.value == best:
            seconds.append(result.seconds_to_best or 0)
        else:
            table.row(row["instance"], row["salesmen"], gap(result.value, best))
    print(f"\n{len(seconds)} of {len(rows)} at the optimum, in {sum(seconds):.1f} s in all.")


def longest_route_case(fleet: Fleet) -> tuple[Problem, float]:
    """The problem of a row of the reference, and its record."""
    rows = {(row["instance"], int(row["salesmen"])): row for row in reference("longest_route")}
    instance = tsplib(fleet[0])
    if rows[fleet]["distances"] == "exact":
        instance = replace(instance, distances=instance.distances.unrounded())
    problem = Problem(instance, objective=Objective.LONGEST_ROUTE, salesmen=fleet[1])
    return problem, float(rows[fleet]["best_known"])


def compare_longest(
    title: str, cases: list[Fleet], options: Options, seeds: int, arguments: Namespace
) -> None:
    table, means = Table(title, "Instance", "Salesmen", "Mean gap", "Worst", "LKH-3"), []
    seconds = arguments.seconds or 10
    for fleet in (fleet for fleet in cases if chosen(fleet[:1], arguments)):
        problem, best = longest_route_case(fleet)
        found = gaps(problem, replace(options, time_limit=seconds), best, seeds)
        beside = options.workers == 1 and not arguments.no_peer
        peer = gap(solve_with_lkh(problem, seconds).value, best) if beside else ""
        means.append(mean(found))
        table.row(*fleet, mean(found), max(found), peer)
    print(f"\nMean gap {mean(means or [math.nan]):.3f} %.")


SMALL_FLEETS = [("kroA200", 3), ("kroA200", 5), ("lin318", 3), ("lin318", 5)]


def longest_route(arguments: Namespace) -> None:
    cases = [*SMALL_FLEETS, ("att532", 5), ("rat783", 5), ("pcb1173", 5)]
    title = "Longest route, one worker"
    compare_longest(title, cases, replace(SEARCH, workers=1), arguments.seeds, arguments)


def other_fleets(arguments: Namespace) -> None:
    cases = [("ch150", 3), ("att532", 10), ("nrw1379", 3), ("pcb1173", 10)]
    title = "Longest route on other cases, one worker and one seed"
    compare_longest(title, cases, replace(SEARCH, workers=1), 1, arguments)


def automatic(arguments: Namespace) -> None:
    auto = Options(workers=2, time_limit=arguments.seconds or 10)
    compare_longest("Longest route by `auto`", SMALL_FLEETS, auto, 1, arguments)
    result, best = solved(Problem(tsplib("pr1002")), auto), optima()["pr1002"]
    table = Table("pr1002 by `auto`", "Value's gap", "Bound's gap")
    table.row(gap(result.value, best), gap(result.bound, best))


def scale(arguments: Namespace) -> None:
    title = "Scale"
    table = Table(title, "Points", "Seconds to the first routes", "Peak MB of a worker")
    for size in (20_000, 200_000, 1_000_000):
        options = replace(SEARCH, time_limit=arguments.seconds or 4 + size / 50_000)
        run = watched(Problem(random_instance(size, "uniform")), options)
        table.row(size, run.first_routes, run.peak_of_one)


def second_worker(arguments: Namespace) -> None:
    """The runs take turns. Gaps are means over the seeds, at each moment.

    A search is sized to end with its limit, so two workers also get 1 / 1.6 of it.
    """
    columns = ("Gap with one", "With two", "With two and less time", "Speed-up to the value of one")
    table, seconds = Table("The second worker", "Instance", *columns), arguments.seconds or 10
    for name in chosen(("fnl4461", "usa13509", "pla85900"), arguments):
        problem, best = Problem(tsplib(name)), optima()[name]
        runs = [
            solved(problem, replace(SEARCH, time_limit=limit, workers=workers, seed=seed))
            for seed in range(arguments.seeds)
            for workers, limit in ((1, seconds), (2, seconds), (2, seconds / 1.6))
        ]
        one, two, _ = sides = [runs[first::3] for first in range(3)]
        value = mean_value_at(one, math.inf)
        level = (m.seconds for run in two for m in run.history)
        level = (moment for moment in sorted(level) if mean_value_at(two, moment) <= value)
        speed_up = max(run.seconds_to_best or 0 for run in one) / next(level, math.inf)
        ends = (gap(mean_value_at(side, math.inf), best) for side in sides)
        table.row(name, *(f"{end:.4f}" for end in ends), speed_up or "not reached")


def mean_value_at(runs: list[Result], seconds: float) -> float:
    return mean(
        min((m.value for m in run.history if m.value and m.seconds <= seconds), default=math.inf)
        for run in runs
    )


def records(arguments: Namespace) -> None:
    """Routes that beat a record, and any kept before, go to `RECORDS` for `toursmith check`."""
    table, found = Table("All records", "Instance", "Salesmen", "Record", "Found", "Gap"), []
    options = replace(SEARCH, time_limit=arguments.seconds or 10, workers=arguments.workers)
    for row in reference("longest_route"):
        if not chosen([row["instance"]], arguments):
            continue
        problem, best = longest_route_case(fleet := (row["instance"], int(row["salesmen"])))
        trip = 2 * problem.instance.distances.between(0, problem.stops).max()
        result = solved(problem, options, optimum=trip + 1e-6 if trip > best - 0.01 else -math.inf)
        found.append(gap(result.value, best))
        table.row(*fleet, best, result.value, found[-1])
        if result.value is not None and result.value < best - 0.01:
            keep_record(fleet, problem, result)
    print(f"\nMean gap {mean(found):.3f} %, and {max(found):.3f} % at most.")


def keep_record(fleet: Fleet, problem: Problem, result: Result) -> None:
    stem, value = f"{fleet[0]}-{fleet[1]}", result.value or 0.0
    kept = list(RECORDS.glob(f"{stem}-*"))
    if all(value < float(file.name.split("-")[2].removesuffix(".tour.gz")) for file in kept):
        with TemporaryDirectory() as folder:
            write_routes(plain := Path(folder, f"{stem}.tour"), problem, result)
            packed = gzip.compress(plain.read_bytes(), mtime=0)
        for file in kept:
            file.unlink()
        (RECORDS / f"{stem}-{value:.2f}.tour.gz").write_bytes(packed)


if __name__ == "__main__":
    singles = (tours, generated, large, asymmetric, fleets)
    others = (longest_route, other_fleets, automatic, scale, second_worker, records)
    run_parts(__doc__, [*singles, *others])
