"""What a format drops of an instance and its settings, in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.settings import SETTINGS


def losses(instance: Instance, *kept: str) -> list[str]:
    """A warning for each part that the instance has, but for those that are `kept`."""
    depot = instance.mention(instance.depot) if instance.size else ""
    unrounded = instance.distances.metric in (Metric.EUCLIDEAN, Metric.GREAT_CIRCLE)
    parts = {
        "distances": (
            not unrounded or instance.display is not None,
            "Only the positions are kept, so the distances will differ when the file is read.",
        ),
        "names": (instance.names, "The cities' names are not kept; their order is."),
        "coordinates": (
            instance.positions is not None,
            "The coordinates are not kept: the file lists the distances instead.",
        ),
        "depot": (instance.depot, f"The file does not say that the depot is {depot}."),
        "notes": (instance.notes, f"These columns are not kept: {', '.join(instance.notes)}."),
        "fixed legs": (instance.fixed_legs, "The fixed legs are not kept."),
        "ways": (
            instance.predecessors is not None,
            "Legs keep their costs, but not the cities that they pass through.",
        ),
        "streets": (
            instance.streets,
            "The roads' travel times and drawn ways are not kept. A project keeps them.",
        ),
    }
    return [warning for part, (held, warning) in parts.items() if held and part not in kept]


def listed(items: Sequence[str], most: int | None = None) -> str:
    """As in "a, b and c", or beyond `most` of them "a, b and 7 more"."""
    if most and len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def lost_settings(settings: Mapping[str, Any], *kept: str) -> list[str]:
    """One warning for all the settings in use but those that are `kept`, if there are any."""
    if settings.get("salesmen") == "any" and (settings.get("fleet") or settings.get("capacity")):
        kept += ("salesmen",)  # it is their default
    lost = [
        setting.key.replace("_", " ")
        for name, setting in SETTINGS.items()
        if name not in (*kept, "clock") and settings.get(name) not in (None, setting.default)
    ]
    lost = ["the stops' loads and times" if key == "stops" else key for key in lost]
    return [f"These rules are not kept: {listed(lost)}. A project keeps all."] if lost else []
