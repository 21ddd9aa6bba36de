"""What a table of stops, a fleet or travel times does to the open problem."""

from pathlib import Path

from core.files.source import Source
from core.formats.options import Reading, ReadOptions
from core.formats.tables.fleet import read_fleet
from core.formats.workday import with_workday
from core.model.problem import Problem
from core.model.settings import settings_of
from core.model.text import counted
from gui.model.edits import Revision
from gui.model.fleet_edits import replace_rows


def with_stops(problem: Problem, path: Path) -> Revision:
    """The table's columns replace those of their kinds, and the others stay."""
    reading, warnings = _beside(problem, ReadOptions(stops=path))
    fields = {name: reading.settings[name] for name in ("stop_data", "clock")}
    return Revision({"instance": reading.instance, **fields}, f"Imported {path.name}. {warnings}")


def with_durations(problem: Problem, path: Path) -> Revision:
    reading, warnings = _beside(problem, ReadOptions(durations=path))
    clock = reading.settings["clock"] or problem.in_minutes
    fields = {"durations": reading.settings["durations"], "speed": None, "clock": clock}
    instead = ", in place of the speed" * (problem.speed is not None)
    return Revision(fields, f"Legs now take the times in {path.name}{instead}. {warnings}")


def with_fleet(problem: Problem, source: Path | Source, decimal: str | None = None) -> Revision:
    source = Source.of_file(source) if isinstance(source, Path) else source
    table = read_fleet(source, problem.instance, ReadOptions(decimal=decimal))
    salesmen = counted(sum(row.count for row in table.rows), "salesman", "salesmen")
    done = " ".join((f"The fleet now has {salesmen}.", *source.warnings))
    fields, message, _ = replace_rows(problem, table.rows, done)
    return Revision(fields | {"clock": problem.clock or table.clock}, message)


def _beside(problem: Problem, options: ReadOptions) -> tuple[Reading, str]:
    settings, source = settings_of(problem), Source.of_text("", "")
    given = {name: value for name, value in settings.items() if value is not None}
    reading = with_workday(Reading(problem.instance, settings=given), source, options)
    return reading, " ".join(source.warnings)
