"""An instance from a file or a pasted text, in whatever format."""

from dataclasses import replace
from pathlib import Path

from core.errors import InputError
from core.formats.catalogue import Use, format_of
from core.formats.options import Reading, ReadOptions
from core.formats.source import Source

__all__ = ["ReadOptions", "Reading", "read_instance", "read_text"]

_NO_OPTIONS = ReadOptions()


def read_instance(path: Path | str, options: ReadOptions = _NO_OPTIONS) -> Reading:
    """Raises `InputError`; for a table, a `TableError` that carries a preview."""
    return _read(Source.of_file(path, options.encoding), options)


def read_text(text: str, options: ReadOptions = _NO_OPTIONS, name: str = "Clipboard") -> Reading:
    """Like `read_instance`, for what would be a file's contents."""
    return _read(Source.of_text(text, name), options)


def _read(source: Source, options: ReadOptions) -> Reading:
    with source.blamed():
        found = format_of(source, Use.READ_INSTANCE)
        if found.read_instance is None:
            raise InputError(f"A {found.title} holds routes, not cities. Open their instance.")
        reading = found.read_instance(source, options)
    return replace(reading, warnings=tuple(source.warnings))
