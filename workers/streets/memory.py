"""Whether a map can be prepared in the memory that is free.

The file's size settles most cases at once. Between a map that is mostly buildings and one that
is all roads there is a factor of twenty, and there the roads are counted.
"""

from pathlib import Path

from core.errors import InputError
from core.osm.memory import check_memory, free_memory
from core.osm.pieces import DAMAGED
from core.streets.watch import Watch

# The kinds of map file, with how much larger than PBF each is.
SUFFIXES = {".osm.pbf": 1.0, ".pbf": 1.0, ".osm": 20.0, ".osm.gz": 2.0, ".osm.bz2": 1.5}
RESERVE = 100 << 20  # preparing stops when less than this is left

_AT_REST = 60 << 20
_LEAST_A_BYTE, _MOST_A_BYTE = 6, 600  # of PBF
_A_ROAD_NODE, _A_ROAD = 300, 2000


def is_map(path: Path) -> bool:
    return path.name.lower().endswith(tuple(SUFFIXES))


def suffix_of(path: Path) -> str:
    for suffix in SUFFIXES:
        if path.name.lower().endswith(suffix):
            return suffix
    raise InputError(f"{path.name} is not an OpenStreetMap extract (.osm.pbf, .osm or .osm.gz).")


def refuse_too_large(path: Path, watch: Watch) -> None:
    free, size = free_memory(), _size_as_pbf(path)
    if _AT_REST + _MOST_A_BYTE * size <= free:
        return
    if (needed := _AT_REST + _LEAST_A_BYTE * size) <= free:
        needed = needed_memory(path, watch)
    check_memory(f"Preparing {path.name}", needed)


def needed_memory(path: Path, watch: Watch) -> float:
    """In bytes, from the number of roads and of their nodes."""
    import osmium

    needed = _AT_REST + _LEAST_A_BYTE * _size_as_pbf(path)
    file = osmium.io.File(str(path), suffix_of(path)[1:])
    roads = osmium.FileProcessor(file, osmium.osm.WAY)
    try:
        for count, road in enumerate(roads.with_filter(osmium.filter.KeyFilter("highway"))):
            assert isinstance(road, osmium.osm.Way)
            needed += _A_ROAD + _A_ROAD_NODE * len(road.nodes)
            if count % 10_000 == 0:
                watch("Sizing up the map", None)
    except RuntimeError as error:
        raise InputError(f"{path.name}: {DAMAGED}") from error
    return needed


def _size_as_pbf(path: Path) -> float:
    return path.stat().st_size / SUFFIXES[suffix_of(path)]
