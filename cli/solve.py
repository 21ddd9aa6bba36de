"""`toursmith solve`: solve in the terminal, with live progress on standard error."""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from cli.plan import print_routes
from cli.problem_options import add_problem_options, given, number, problem_from, whole_number
from cli.progress import ProgressLine
from cli.reading import add_reading_options, reading_from
from cli.roads import note_distances, write_along_streets
from cli.terminal import on_interrupt, say, warn
from cli.trace import tracing
from core.errors import Advice, InputError
from core.formats import project
from core.formats.answer import full_answer
from core.formats.catalogue import Use, format_to_write, suffixes_for
from core.formats.routes import read_routes
from core.methods.table import METHODS
from core.model.most_stops import MostStops, is_worth_trying
from core.model.phrases import verdict_of
from core.model.problem import Problem
from core.model.result import Result
from core.model.text import figure
from core.runs.options import Options
from workers.events import Finished
from workers.pool import Pool

_OFFER = "To plan as many stops as possible, and see which are left out, add --most-stops."
_PRICED = "The project gives each stop a high skip cost, so its values are not plain totals."


def add_parser(commands: Any) -> None:
    summary = "find routes, and prove how good they are"
    parser = commands.add_parser(
        "solve",
        help=summary,
        description=summary,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="methods:\n" + "\n".join(f"  {m.name:26}{m.summary}" for m in METHODS.values()),
    )
    parser.add_argument("file", metavar="FILE", help="the cities and their distances")
    add_problem_options(parser)
    add = parser.add_argument_group("the run").add_argument
    add("--method", choices=METHODS, metavar="NAME", help="listed below (default auto)")
    add("--time-limit", type=_seconds, metavar="SECONDS|none", help="(default 60)")
    add("--iterations", type=whole_number, metavar="N", help="a limit that ignores the clock")
    add("--workers", type=whole_number, metavar="N", help="(default: the usable cores)")
    add("--seed", type=whole_number, metavar="N", help="(default 0)")
    add("--start", metavar="ROUTES", help="begin from these routes")
    add("--patience", type=_seconds, metavar="SECONDS", help="the jump rule of path-lexisearch")
    add(
        "--most-stops",
        action="store_true",
        help="where not all stops can be served, plan as many as possible and list the rest",
    )
    suffixes = ", ".join(suffixes_for(Use.WRITE_ROUTES))
    add("--output", metavar="FILE", help=f"write the routes: {suffixes}")
    add("--trace", metavar="FILE", help="write a published method's search table as CSV")
    add("--json", action="store_true", help="print the answer as one JSON object")
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    reading = reading_from(arguments)
    problem = problem_from(arguments, reading)
    if any(row.capacity is not None for row in problem.rows) and not problem.demands.any():
        warn([Advice("There is a capacity, and no stop has a demand.", "columns", "stops")])
    most = MostStops(problem) if arguments.most_stops else None
    problem = most.problem if most else problem
    options = _options_from(arguments, problem, reading.run_options or Options())
    _check_destinations(arguments, problem)
    note_distances(problem.instance)
    result = None
    try:
        with Pool() as pool, tracing(arguments.trace) as trace:
            running = pool.start(problem, options)
            warn([METHODS[options.method].caution(problem)])
            with on_interrupt(running.stop), ProgressLine(figures=not most) as progress:
                for event in running.events():
                    progress.follow(event)
                    trace(event)
                    result = event.result if isinstance(event, Finished) else result
        assert result is not None
        solved, result = result, most.unpriced(result) if most else result
        if arguments.output and result.routes:
            keeps_prices = arguments.output.lower().endswith(project.SUFFIX)
            warn([_PRICED] if most and keeps_prices else [])
            write_along_streets(arguments.output, problem, solved if keeps_prices else result)
    finally:
        if result is not None:  # a file that cannot be written must not cost the answer
            if most and result.routes and not arguments.json:
                print(most.verdict(result))
            _print_answer(problem, result, arguments.json)
    if not (result.routes or most) and is_worth_trying(problem):
        say(_OFFER)
    if arguments.output and not result.routes:
        say(f"There are no routes, so {arguments.output} was not written.")
    return 0 if result.routes else 1


def _options_from(arguments: argparse.Namespace, problem: Problem, stored: Options) -> Options:
    names = ("method", "time_limit", "iterations", "workers", "seed", "patience")
    chosen = given(arguments, *names)
    chosen |= {name: None for name, value in chosen.items() if value == "none"}
    if chosen.get("method", stored.method) != stored.method:
        chosen.setdefault("patience", None)
    start = None
    if arguments.start:
        start, warnings = read_routes(arguments.start, problem)
        warn(warnings)
    return replace(stored, **chosen, start=start, trace=arguments.trace is not None)


def _check_destinations(arguments: argparse.Namespace, problem: Problem) -> None:
    """Refuse now what could not be written after a long run."""
    if arguments.output:
        format_to_write(arguments.output, Use.WRITE_ROUTES, problem.instance)
        if not Path(arguments.output).absolute().parent.is_dir():
            raise InputError(f"Cannot write {arguments.output}: its folder does not exist.")
    for path in filter(None, (arguments.output, arguments.trace)):
        for what in ("stops", "fleet", "durations", "roads"):
            if (
                (read := getattr(arguments, what))
                and Path(read).exists()
                and Path(path).exists()
                and Path(path).samefile(read)
            ):
                raise InputError(f"Writing {path} would overwrite the {what}. Choose another name.")
        keeps_the_cities = path is arguments.output and path.lower().endswith(project.SUFFIX)
        if Path(path).exists() and Path(path).samefile(arguments.file) and not keeps_the_cities:
            raise InputError(f"Writing {path} would overwrite the cities. Choose another name.")


def _print_answer(problem: Problem, result: Result, as_json: bool) -> None:
    if as_json:
        print(json.dumps(full_answer(problem, result)))
        return
    print(verdict_of(problem, result))
    if result.reason:
        print(result.reason)
    figures = (("best", result.value), ("bound", result.bound))
    known = "".join(f", {name} {figure(x)}" for name, x in figures if x is not None)
    print(f"Objective {result.objective}, method {result.method}{known}, {result.seconds:.2f} s")
    print_routes(problem, result.routes, result.lengths)


def _seconds(text: str) -> float | str:
    return "none" if text.lower() == "none" else number(text)
