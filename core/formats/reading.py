"""An instance from a file or a pasted text, in whatever format."""

from dataclasses import replace
from pathlib import Path

from core.errors import InputError
from core.files.progress import Progress
from core.files.source import Source
from core.formats.catalogue import Use, format_of
from core.formats.doubts import check_latitudes, doubts
from core.formats.network import passing_through
from core.formats.options import Reading, ReadOptions
from core.formats.rounding import with_rounding
from core.formats.workday import with_workday
from core.model.instance import Instance

__all__ = ["ReadOptions", "Reading", "read_instance", "read_text", "reading_of"]

_NO_OPTIONS = ReadOptions()


def read_instance(
    path: Path | str, options: ReadOptions = _NO_OPTIONS, progress: Progress | None = None
) -> Reading:
    """Raises `InputError`; for a table, a `TableError` that carries a preview.

    `progress` hears what share of the file is read, and may end the reading by raising.
    """
    return _read(Source.of_file(path, options.encoding, progress), options)


def read_text(
    text: str,
    options: ReadOptions = _NO_OPTIONS,
    name: str = "Clipboard",
    progress: Progress | None = None,
) -> Reading:
    """Like `read_instance`, for what would be a file's contents."""
    return _read(Source.of_text(text, name, progress), options)


def reading_of(instance: Instance, options: ReadOptions) -> Reading:
    """As if a file had held the instance: with its rounding, and the tables beside it."""
    return _completed(Reading(instance), Source.of_text("", instance.name), options)


def _read(source: Source, options: ReadOptions) -> Reading:
    with source.blamed():
        found = format_of(source, Use.READ_INSTANCE)
        if found.read_instance is None:
            raise InputError(
                f"A {found.title} holds routes, not cities. Open the file that they were made for."
            )
        reading = found.read_instance(source, options)
        if reading.problem is None:  # a project was questioned when its cities were read
            check_latitudes(reading.instance)
            for doubt in doubts(reading.instance):
                source.warn(doubt)
    return _completed(reading, source, options)


def _completed(reading: Reading, source: Source, options: ReadOptions) -> Reading:
    with source.blamed():
        if options.rounding:
            reading = with_rounding(reading, options.rounding, source.warn)
        if options.pass_through:
            reading = _with_shortest_ways(reading, source)
    reading = with_workday(reading, source, options)
    return replace(reading, warnings=tuple(source.warnings))


def _with_shortest_ways(reading: Reading, source: Source) -> Reading:
    instance, preview = passing_through(reading.instance, source.report), reading.preview
    if instance is reading.instance:
        return reading
    if preview:
        summary = f"{preview.summary} Legs follow the shortest way, through other cities."
        preview = replace(preview, summary=summary)
    problem = reading.problem and replace(reading.problem, instance=instance)
    return replace(reading, instance=instance, preview=preview, problem=problem)
