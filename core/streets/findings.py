"""Names the stops that are far from a road, or cut off from the others."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from core.arrays import Floats, Ints
from core.errors import Advice, InputError
from core.model.instance import Instance
from core.model.metrics import Metric
from core.streets.server import Server
from core.streets.watch import Watch

FAR_METRES = 250.0
REMOTE_METRES = 10_000.0
STRAIGHT_LINES = Advice(
    "Distances are straight lines. For real roads, name an OpenStreetMap extract.", "roads"
)
DRAWN_STRAIGHT = "Some legs are drawn as straight lines, though their lengths are true."

_NAMED = 8
_NEXT_DOOR_METRES = 50.0  # a yard that is this near to the street is not worth a warning


def in_straight_lines(instance: Instance) -> bool:
    """Whether real roads would be truer. TSPLIB's own metric defines a benchmark, and stands."""
    return instance.distances.metric is Metric.GREAT_CIRCLE


def refuse_remote_stops(instance: Instance, offsets: Floats) -> None:
    """OSRM moves a place to the nearest road, however far off the map it lies."""
    if len(remote := np.flatnonzero(offsets > REMOTE_METRES)):
        raise InputError(
            f"No road is within {REMOTE_METRES / 1000:g} km of {_named(instance, remote, offsets)}."
            " The map may not reach there, or latitude and longitude may be swapped."
        )


def findings(instance: Instance, among: Ints, stranded: Sequence[int] = ()) -> list[str]:
    """Warnings about these cities. `stranded` is what `on_scraps` found of them."""
    assert instance.streets is not None
    offsets, found = instance.streets.offsets, []
    if len(far := np.setdiff1d(among[offsets[among] > FAR_METRES], stranded)):
        found.append(
            f"Far from a road: {_named(instance, far, offsets)}. Legs end at the nearest one."
        )
    if len(apart := np.intersect1d(among, cut_off(instance))):
        found.append(
            f"Cut off from the other stops: {_named(instance, apart)}. "
            "No road leads both there and back."
        )
    if stranded:
        named = _named(instance, np.array(stranded), offsets)
        found.append(
            f"On a road that is cut off from the rest: {named}. "
            "Legs end that far away, at the nearest connected road."
        )
    return found


def on_scraps(instance: Instance, among: Ints, server: Server, watch: Watch) -> list[int]:
    """The cities on a small, unconnected part of the network, such as an island.

    In a table OSRM silently moves them to the main part. Asked about alone, it does not.
    """
    assert instance.streets is not None
    places, offsets, found = instance.streets.places, instance.streets.offsets, []
    suspects = among[offsets[among] > _NEXT_DOOR_METRES]
    for done, city in enumerate(suspects.tolist()):
        alone, tick = np.array([city]), partial(watch, "Checking the stops", done / len(suspects))
        if offsets[city] - server.table(places, alone, alone, tick).offsets[0] > _NEXT_DOOR_METRES:
            found.append(city)
    return found


def cut_off(instance: Instance) -> Ints:
    """The cities outside the largest strong component, the depot's where several are as large.

    The table is transitive, so the first city that is reached and reaches back names a component.
    """
    assert instance.streets is not None
    if not instance.size:
        return np.zeros(0, np.int64)
    reached = np.isfinite(instance.streets.minutes.values)
    component = (reached & reached.T).argmax(axis=1)
    sizes = 2 * np.bincount(component)
    sizes[component[instance.depot]] += 1
    return np.flatnonzero(component != sizes.argmax())


def _named(instance: Instance, cities: Ints, offsets: Floats | None = None) -> str:
    names = [
        instance.mention(city) + ("" if offsets is None else f" ({_length(offsets[city])})")
        for city in cities[:_NAMED].tolist()
    ]
    more = f" and {len(cities) - _NAMED} more" if len(cities) > _NAMED else ""
    return ", ".join(names) + more


def _length(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"
