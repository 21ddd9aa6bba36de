"""What the commands print for people, and how they hear Ctrl-C."""

import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from cli.flags import flag_for
from core.errors import worded
from core.model.problem import Problem
from core.model.solution import Routes
from core.model.text import counted, figure

_LONGEST_LISTED = 200  # stops; a longer route is shown by its ends


def say(text: str) -> None:
    """A line on standard error, which leaves standard output to the answer."""
    print(text, file=sys.stderr, flush=True)


def warn(warnings: Iterable[str | None]) -> None:
    for warning in filter(None, warnings):
        say(f"Warning: {worded(warning, flag_for)}")


def print_routes(problem: Problem, routes: Routes, lengths: Sequence[float]) -> None:
    for number, (route, length) in enumerate(zip(routes, lengths, strict=True), 1):
        stops = len(problem.stops_on(route))
        shape = "closed" if route[-1] == problem.depot else "open"
        labels = [problem.instance.label(city) for city in route]
        if stops > _LONGEST_LISTED:
            labels[10:-10] = ["..."]
        print(f"Route {number}: {counted(stops, 'stop')}, length {figure(length)}, {shape}")
        print("  " + " > ".join(labels))
    if any(len(route) > _LONGEST_LISTED + 2 for route in routes):
        print("Long routes are cut short here; --output and --json give them whole.")


@contextmanager
def on_interrupt(stop: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C, or a polite kill, ends the run but not the command."""
    before = {s: signal.signal(s, lambda *_: stop()) for s in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for signal_number, handler in before.items():
            signal.signal(signal_number, handler)
