"""The options for real roads, and their progress on standard error."""

import argparse
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from rich.console import Console
from rich.status import Status

from cli.flags import flag_for
from cli.terminal import say, warn
from core.errors import worded
from core.formats.routes import write_routes
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.streets import CREDIT, Cost, Travel
from core.streets.findings import STRAIGHT_LINES, in_straight_lines
from core.streets.watch import Watch
from workers.streets.files import RoadOptions, draw_for

_LOG_SECONDS = 2.0


def add_road_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("real roads").add_argument
    add(
        "--roads",
        metavar="MAP|URL",
        help="an OpenStreetMap extract, or an OSRM server, which is sent the stops' positions",
    )
    add("--travel", choices=[*map(str, Travel)], help="on a map's roads (default car)")
    add(
        "--cost",
        choices=[*map(str, Cost)],
        help="what a leg costs: kilometres (the default) or minutes",
    )


def road_options(arguments: argparse.Namespace) -> RoadOptions:
    return RoadOptions(arguments.roads, arguments.travel, arguments.cost)


def write_along_streets(path: Path | str, problem: Problem, result: Result) -> None:
    try:
        with watching() as watch:
            draw_for(path, problem, result, lambda text: warn([text]), watch)
    except KeyboardInterrupt:
        warn(["Interrupted, so some legs are drawn as straight lines."])
    write_routes(path, problem, result)


def note_distances(instance: Instance) -> None:
    """Says what lengths between latitudes and longitudes are."""
    if streets := instance.streets:
        unit = "minutes" if streets.cost is Cost.TIME else "kilometres"
        say(f"Lengths are {unit} on real roads. Map data {CREDIT}.")
    elif in_straight_lines(instance):
        say(worded(STRAIGHT_LINES, flag_for))


@contextmanager
def watching() -> Iterator[Watch]:
    """One live line on a terminal, and else a line now and then. Ctrl-C cancels."""
    console, next_line = Console(stderr=True), time.monotonic() + _LOG_SECONDS
    status: Status | None = None

    def watch(doing: str, share: float | None) -> None:
        nonlocal status, next_line
        text = doing if share is None else f"{doing}   {share:.0%}"
        if console.is_terminal:
            status = status or stack.enter_context(Status(text, console=console))
            status.update(text)
        elif time.monotonic() >= next_line:
            next_line = time.monotonic() + _LOG_SECONDS
            say(text)

    with ExitStack() as stack:
        yield watch
