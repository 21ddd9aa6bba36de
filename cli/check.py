"""`toursmith check`: the value of routes from a file, and the rules that they break."""

import argparse
import json
import math
from collections.abc import Iterable
from typing import Any

from cli.plan import print_routes
from cli.problem_options import add_problem_options, problem_from
from cli.reading import add_reading_options, reading_from
from cli.roads import note_distances
from cli.terminal import warn
from core.formats.routes import read_routes
from core.model.checker import check
from core.model.problem import Problem
from core.model.solution import Solution
from core.model.text import counted, figure, plain


def add_parser(commands: Any) -> None:
    summary = "give the value of routes, and the rules that they break"
    parser = commands.add_parser("check", help=summary, description=summary)
    parser.add_argument("file", metavar="FILE", help="the cities and their distances")
    parser.add_argument("routes", metavar="ROUTES", help="a file of routes, such as CSV or .sol")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_problem_options(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    problem = problem_from(arguments, reading_from(arguments))
    routes, warnings = read_routes(arguments.routes, problem)
    warn(warnings)
    note_distances(problem.instance)
    solution = check(problem, routes)
    if arguments.json:
        value, *lengths = _numbers((solution.value, *solution.lengths))
        finding: dict[str, Any] = {
            "valid": solution.feasible,
            "value": value,
            "objective": problem.objective,
        }
        finding |= {"lengths": lengths, "violations": solution.violations}
        print(json.dumps(finding | _working_day(problem, solution)))
    else:
        broken = counted(len(solution.violations), "rule")
        verdict = "Valid" if solution.feasible else f"Not valid, {broken} broken"
        print(f"{verdict}. Value ({problem.objective}): {figure(solution.value)}")
        for violation in solution.violations:
            print(f"- {violation}")
        print_routes(problem, solution.routes, solution.lengths)
    return 0 if solution.feasible else 1


def _working_day(problem: Problem, solution: Solution) -> dict[str, Any]:
    rows = (route.row for route in solution.routes)
    return {
        "salesmen": [problem.rows[row].name for row in rows if row is not None],
        "loads": _numbers(solution.loads),
        "durations": _numbers(solution.durations),
        "skipped": [city + 1 for city in solution.skipped],
    }


def _numbers(values: Iterable[float]) -> list[float | None]:
    return [plain(value) if math.isfinite(value) else None for value in values]
