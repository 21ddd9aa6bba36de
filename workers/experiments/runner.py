"""What a runner is, and the loop that fills a table from one."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from threading import Event
from typing import NamedTuple

from core.experiments.case import Case
from core.experiments.outcome import Outcome
from core.experiments.table import Table


class Ended(NamedTuple):
    case: Case
    outcome: Outcome


News = Ended | str  # a run's end, or a sentence on why none may come for a while

# A runner yields each case's end once, in any order. When the event is set it abandons the runs
# under way, which leave no row.
Runner = Callable[[Sequence[Case], Event], Generator[News, None, None]]


def fill(table: Table, runner: Runner, stop: Event | None = None) -> Iterator[News]:
    """Make the runs that the table lacks. Each is saved before it is announced."""
    if pending := table.pending():
        with closing(runner(pending, stop or Event())) as reports:
            for news in reports:
                if isinstance(news, Ended):
                    table.add(*news)
                yield news
