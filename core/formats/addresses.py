"""Looks a table's addresses up in a map file, whose makers are then owed a credit."""

from collections.abc import Callable, Sequence
from pathlib import Path

from core.formats.options import Address
from core.formats.tables.placing import MATCH_NOTE
from core.geocoding.match import Match
from core.model.instance import Instance
from core.osm.reading import read_map


def owes_credit(instance: Instance) -> bool:
    """Whether its roads or its positions are OpenStreetMap's data."""
    return instance.streets is not None or MATCH_NOTE in instance.notes


def looked_up(
    path: Path | str,
    addresses: Sequence[Address],
    watch: Callable[[str, float | None], None] = lambda doing, share: None,
) -> list[Match]:
    """`watch` hears what is being done and the share that is finished, and cancels by raising."""
    from core.geocoding.geocoder import geocoder_of  # scipy is slow to load

    contents = read_map(path, lambda share: watch("Reading the map", share))
    geocoder = geocoder_of(contents, lambda: watch("Listing the map's streets", None))
    matches: list[Match] = []
    for each in addresses:
        watch("Looking up addresses", len(matches) / len(addresses))
        line = ", ".join(filter(None, (each.address, each.street)))
        matches.append(geocoder.find(line, each.house_number, each.postcode, each.town))
    return matches
