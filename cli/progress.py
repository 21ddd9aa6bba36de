"""A run's progress on standard error: one live line on a terminal, else a line now and then."""

from typing import Self

from rich.console import Console
from rich.status import Status

from cli.terminal import say
from core.model.result import gap
from core.model.text import figure, percent
from workers.events import Compiling, Event, Progress

_LOG_SECONDS = 2.0


class ProgressLine:
    def __init__(self, *, figures: bool = True) -> None:
        """Without `figures`, the best value and the bound are not shown."""
        self._figures = figures
        console = Console(stderr=True)
        self._status = Status("Starting", console=console) if console.is_terminal else None
        self._announced = False
        self._next_line = _LOG_SECONDS

    def __enter__(self) -> Self:
        if self._status:
            self._status.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._status:
            self._status.stop()

    def follow(self, event: Event) -> None:
        if isinstance(event, Compiling):
            if not self._announced:
                say("Compiling for this computer. It happens once, and is outside the time limit.")
            self._announced = True
            if self._status:
                self._status.update(f"Compiling: {event.done} of {event.count} kernels")
        elif isinstance(event, Progress):
            if self._status:
                self._status.update(_describe(event, self._figures))
            elif event.moment.seconds >= self._next_line:
                self._next_line = event.moment.seconds + _LOG_SECONDS
                say(_describe(event, self._figures))


def _describe(progress: Progress, figures: bool) -> str:
    seconds, value, bound = progress.moment
    if not figures and value is not None:
        return f"{seconds:.1f} s   fitting in more stops"
    bound = bound if figures else None
    parts = [f"{seconds:.1f} s", "no routes yet" if value is None else f"best {figure(value)}"]
    if bound is not None:
        parts.append(f"bound {figure(bound)}")
    if (share := gap(value, bound)) is not None:
        parts.append(f"gap {percent(share)}")
    if progress.nodes:
        parts.append(f"nodes {progress.nodes:,}")
    return "   ".join(parts)
