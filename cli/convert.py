"""`toursmith convert`: an instance, or routes for it, from one format to another."""

import argparse
import math
from pathlib import Path
from typing import Any

from cli.reading import add_reading_options, reading_from
from cli.terminal import warn
from core.errors import InputError
from core.formats.answer import GIVEN
from core.formats.catalogue import Use, format_to_write, suffixes_for
from core.formats.project import SUFFIX, read_project, write_project
from core.formats.routes import read_routes, write_routes
from core.formats.writing import write_instance
from core.model.checker import check
from core.model.problem import Problem
from core.model.result import Result, Status


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "convert",
        help="write an instance, or routes, in another format",
        description="Write an instance in another format, and say what that cannot keep.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help=_listed(Use.READ_INSTANCE))
    parser.add_argument("out", type=Path, metavar="OUT", help=_listed(Use.WRITE_INSTANCE))
    parser.add_argument(
        "--routes",
        type=Path,
        metavar="ROUTES",
        help=f"convert these routes for FILE instead ({_listed(Use.READ_ROUTES)}); "
        f"OUT is then {_listed(Use.WRITE_ROUTES)}",
    )
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.out
    if arguments.routes:
        _convert_routes(arguments)
    elif arguments.file.suffix.lower() == out.suffix.lower() == SUFFIX:
        write_project(out, read_project(arguments.file))
    else:
        routes_only = set(suffixes_for(Use.WRITE_ROUTES)) - set(suffixes_for(Use.WRITE_INSTANCE))
        if out.suffix.lower() in routes_only:
            raise InputError(f"{out} would hold routes. Name the routes to convert (--routes).")
        format_to_write(out, Use.WRITE_INSTANCE)
        warn(write_instance(out, reading_from(arguments).instance))
    return 0


def _convert_routes(arguments: argparse.Namespace) -> None:
    """The routes are judged under the fleet that they show, and no bound is claimed for them."""
    reading = reading_from(arguments)
    instance = reading.instance
    problem = reading.problem or Problem(instance, salesmen="any", depot=instance.depot)
    routes, warnings = read_routes(arguments.routes, problem)
    if reading.problem is None:
        open_routes = sum(route[0] != route[-1] for route in routes)
        problem = Problem(
            instance, salesmen=len(routes), open_routes=open_routes, depot=routes[0][0]
        )
    solution = check(problem, routes)
    if not all(map(math.isfinite, solution.lengths)):
        raise InputError(f"{arguments.routes.name}: {' '.join(solution.violations)}")
    warn((*warnings, *solution.violations))
    result = Result(
        status=Status.FEASIBLE if solution.feasible else Status.UNKNOWN,
        value=solution.value if solution.feasible else None,
        bound=None,
        objective=problem.objective,
        method=GIVEN,
        routes=routes,
        lengths=solution.lengths,
    )
    write_routes(arguments.out, problem, result)


def _listed(use: Use) -> str:
    return ", ".join(suffixes_for(use))
