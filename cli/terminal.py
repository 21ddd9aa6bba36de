"""What the commands print for people, and how they hear Ctrl-C."""

import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from cli.flags import flag_for
from core.errors import worded


def say(text: str) -> None:
    """A line on standard error, which leaves standard output to the answer."""
    print(text, file=sys.stderr, flush=True)


def warn(warnings: Iterable[str | None]) -> None:
    for warning in filter(None, warnings):
        say(f"Warning: {worded(warning, flag_for)}")


@contextmanager
def on_interrupt(stop: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C, or a polite kill, ends the run but not the command."""
    before = {s: signal.signal(s, lambda *_: stop()) for s in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for signal_number, handler in before.items():
            signal.signal(signal_number, handler)
