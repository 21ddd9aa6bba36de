"""An instance to a file, in whatever format."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core.files.atomic import replacing
from core.formats.catalogue import Use, format_to_write
from core.formats.losses import lost_settings
from core.model.instance import Instance


def write_instance(
    path: Path | str, instance: Instance, settings: Mapping[str, Any] | None = None
) -> tuple[str, ...]:
    """The suffix picks the format. Returns a warning for each thing that it cannot keep.

    `settings` are keywords of `Problem`.
    """
    found = format_to_write(path, Use.WRITE_INSTANCE, instance)
    assert found.write_instance is not None
    settings = {"depot": instance.depot, **(settings or {})}
    with replacing(path) as draft, draft.open("wb") as file:
        if found.write_rules:
            return tuple(found.write_rules(file, instance, settings))
        kept = ["depot"] * (settings["depot"] == instance.depot)
        return (*found.write_instance(file, instance), *lost_settings(settings, *kept))
