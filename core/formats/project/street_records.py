"""An instance's real roads, to and from the `streets` of project.json."""

import re

import numpy as np

from core.formats.project.arrays import Arrays
from core.formats.project.schema import StreetsRecord
from core.model.distances import Distances
from core.model.streets import CREDIT, Streets
from core.model.ways import decoded


def streets_record(streets: Streets, arrays: Arrays) -> StreetsRecord:
    """Without the ways of stops that have since moved or gone."""
    places = set(map(tuple, streets.places.tolist()))
    ways = streets.ways.copy().items()  # another thread may be adding to them
    return {
        "source": _without_secrets(streets.source),
        "credit": CREDIT,
        "travel": streets.travel,
        "cost": streets.cost,
        "kilometres": arrays.put(streets.kilometres.values),
        "minutes": arrays.put(streets.minutes.values),
        "places": arrays.put(streets.places),
        "offsets": arrays.put(streets.offsets),
        "ways": [(ends, way) for ends, way in ways if {ends[:2], ends[2:]} <= places],
    }


def _without_secrets(source: str) -> str:
    """A server's address may hold a password or a key, and a project gets passed around."""
    return re.sub(r"(?<=://)[^/]*@|\?.*", "", source) if "://" in source else source


def streets_from(record: StreetsRecord, costs: Distances, arrays: Arrays) -> Streets:
    def table(member: str) -> Distances:
        values = arrays.get(member, np.float64)
        return costs if values is costs.values else Distances.from_matrix(values, copy=False)

    streets = Streets(
        source=record["source"],
        travel=record["travel"],
        cost=record["cost"],
        kilometres=table(record["kilometres"]),
        minutes=table(record["minutes"]),
        places=arrays.get(record["places"], np.float64),
        offsets=arrays.get(record["offsets"], np.float64, 1),
        ways=dict(record["ways"]),
    )
    sizes = {len(streets.kilometres), len(streets.minutes), len(streets.offsets)}
    if sizes != {len(costs)} or streets.places.shape != (len(costs), 2):
        raise ValueError("the roads are for other cities")
    for way in streets.ways.values():
        decoded(way)
    return streets
