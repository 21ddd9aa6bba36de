"""What a table of stops, a fleet or travel times does to the open problem."""

from typing import NamedTuple

from core.files.source import Source
from core.formats.options import Preview, Reading, ReadOptions
from core.formats.tables.fleet import read_fleet
from core.formats.workday import read_durations, with_stop_table
from core.model.problem import Problem
from core.model.settings import settings_of
from core.model.text import counted
from gui.model.edits import Revision
from gui.model.fleet_edits import replace_rows


class Imported(NamedTuple):
    """A table that is read and has changed nothing yet."""

    change: Revision
    summary: str
    warnings: tuple[str, ...]
    preview: Preview | None  # None for what is no table, such as a service's reply

    @property
    def revision(self) -> Revision:
        return self.change._replace(message=" ".join((self.change.message, *self.warnings)))


def stops(problem: Problem, source: Source, options: ReadOptions) -> Imported:
    """The table's columns replace those of their kinds, and the others stay."""
    given = {name: value for name, value in settings_of(problem).items() if value is not None}
    reading = with_stop_table(Reading(problem.instance, settings=given), source, options)
    fields = {name: reading.settings[name] for name in ("stop_data", "clock")}
    change = Revision({"instance": reading.instance, **fields}, f"Imported {source.name}.")
    return Imported(change, reading.summary, reading.warnings, reading.preview)


def durations(problem: Problem, source: Source, options: ReadOptions) -> Imported:
    times, clock, preview = read_durations(source, problem.instance, options)
    fields = {"durations": times, "speed": None, "clock": clock or problem.in_minutes}
    instead = ", in place of the speed" * (problem.speed is not None)
    change = Revision(fields, f"Legs now take the times in {source.name}{instead}.")
    unit = "minutes" if fields["clock"] else "the unit of the other times"
    summary = f"Travel times between {counted(len(times), 'city', 'cities')}, in {unit}{instead}."
    return Imported(change, summary, tuple(source.warnings), preview)


def fleet(problem: Problem, source: Source, options: ReadOptions) -> Imported:
    table = read_fleet(source, problem.instance, options)
    salesmen = counted(sum(row.count for row in table.rows), "salesman", "salesmen")
    fields, message, _ = replace_rows(problem, table.rows, f"The fleet now has {salesmen}.")
    change = Revision(fields | {"clock": problem.clock or table.clock}, message)
    summary = f"A fleet of {salesmen}" + ", in place of the present one" * bool(problem.fleet)
    return Imported(change, f"{summary}.", tuple(source.warnings), table.preview)
