"""`toursmith convert`: an instance, or routes for it, from one format to another."""

import argparse
import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from cli.problem_options import add_problem_options, given_settings, settings_from
from cli.reading import add_reading_options, read_options, reading_from
from cli.roads import road_options, write_along_streets
from cli.terminal import warn
from core.errors import InputError
from core.formats.answer import GIVEN
from core.formats.catalogue import Use, suffixes_for
from core.formats.options import Reading, ReadOptions
from core.formats.project import SUFFIX, read_project, write_project
from core.formats.routes import read_routes
from core.formats.writing import write_instance
from core.model.checker import check
from core.model.details import detailed
from core.model.problem import Problem
from core.model.result import Result, Status
from workers.streets.files import RoadOptions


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
    add_problem_options(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.out
    if arguments.routes:
        _convert_routes(arguments)
    elif arguments.file.suffix.lower() == out.suffix.lower() == SUFFIX:
        _copy_project(arguments)
    else:
        routes_only = set(suffixes_for(Use.WRITE_ROUTES)) - set(suffixes_for(Use.WRITE_INSTANCE))
        if out.suffix.lower() in routes_only:
            raise InputError(f"{out} would hold routes. Name the routes to convert (--routes).")
        reading = _reading(arguments, out.suffix.lower() == ".vrp")
        instance, settings = settings_from(arguments, reading)
        if arguments.depot or reading.problem is None:
            instance = replace(instance, depot=settings["depot"])
        warn(write_instance(out, instance, settings))
    return 0


def _reading(arguments: argparse.Namespace, for_rules: bool) -> Reading:
    """A format that is made for rules gets them unasked, if they can be read."""
    if for_rules and arguments.file_rules is None and arguments.roads is None:
        with suppress(InputError):
            return reading_from(argparse.Namespace(**vars(arguments) | {"file_rules": True}))
    return reading_from(arguments)


def _copy_project(arguments: argparse.Namespace) -> None:
    """Its runs come along, and are outdated if the options change the problem."""
    project = read_project(arguments.file)
    reread = (read_options(arguments), road_options(arguments)) != (ReadOptions(), RoadOptions())
    if given_settings(arguments) or arguments.unrounded or reread:
        instance, settings = settings_from(arguments, reading_from(arguments))
        runs = tuple(replace(run, outdated=True) for run in project.runs)
        project = replace(project, instance=instance, settings=settings, runs=runs)
    write_project(arguments.out, project)


def _convert_routes(arguments: argparse.Namespace) -> None:
    """Unless a fleet is given, the routes are judged under the one that they show."""
    instance, settings = settings_from(arguments, reading_from(arguments))
    problem = Problem(instance, **{"salesmen": "any", **settings})
    routes, warnings = read_routes(arguments.routes, problem)
    if not settings.keys() & {"salesmen", "open_routes", "fleet"}:
        open_routes = sum(route[0] != route[-1] for route in routes)
        depot = problem.depot if arguments.depot else routes[0][0]
        problem = replace(problem, salesmen=len(routes), open_routes=open_routes, depot=depot)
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
    write_along_streets(arguments.out, problem, detailed(result, problem, solution))


def _listed(use: Use) -> str:
    return ", ".join(suffixes_for(use))
