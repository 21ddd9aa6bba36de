"""`--trace`: a published method's search table, written row by row as it comes."""

import csv
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from core.files.atomic import replacing
from core.formats.tables.cells import defused
from core.runs.insight import Alphabet, Steps
from workers.events import Event


@contextmanager
def tracing(path: str | None) -> Iterator[Callable[[Event], None]]:
    """Yield a listener for a run's events. Without a path, it does nothing."""
    if path is None:
        yield lambda event: None
        return
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)

        def listen(event: Event) -> None:
            if isinstance(event, Alphabet):
                writer.writerow([*event.step_columns, "explanation"])
            elif isinstance(event, Steps):
                rows = ([*step.cells, step.explanation] for step in event.rows)
                writer.writerows([_guarded(cell) for cell in row] for row in rows)

        yield listen


def _guarded(cell: str) -> str:
    """A negative number is no formula, and stays a number."""
    return cell if cell.removeprefix("-").replace(".", "", 1).isdigit() else defused(cell)
