"""An instance to a file, in whatever format."""

from pathlib import Path

from core.files.atomic import replacing
from core.formats.catalogue import Use, format_to_write
from core.model.instance import Instance


def write_instance(path: Path | str, instance: Instance) -> tuple[str, ...]:
    """The suffix picks the format. Returns a warning for each thing that it cannot keep."""
    write = format_to_write(path, Use.WRITE_INSTANCE, instance).write_instance
    assert write is not None
    with replacing(path) as draft, draft.open("wb") as file:
        return tuple(write(file, instance))
