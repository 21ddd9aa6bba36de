"""How many retyped addresses find their house, and what becomes of wrong ones.

MAPS_DIR=maps python -m benchmarks.addresses [houses] [traps] [streets] [--seeds 3]
"""

import argparse
import math
import os
import random
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import osmium

from benchmarks.harness import Table, run_parts
from benchmarks.retyping import Typed, retyped
from core.geocoding.geocoder import Geocoder
from core.geocoding.match import Candidate, Grade, Match
from core.osm.reading import read_map

BAYREUTH, ANDORRA = "north-bayreuth.osm.pbf", "andorra.osm.pbf"
_MARGIN = 5.0  # metres around a building's outline

Outline = list[tuple[float, float]]


class House(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str


def houses(arguments: argparse.Namespace) -> None:
    """Where the map gives one address to several buildings, any of them is right."""
    truth, geocoder = _houses_of(BAYREUTH), Geocoder(read_map(_path(BAYREUTH)))
    bearers = {h: [o for g in truth if _is_alike(g, h) for o in truth[g]] for h in truth}
    outcomes = ["Its house", "of these, with a doubt", "A question", "Not placed"]
    outcomes += ["Elsewhere, with a doubt", "Elsewhere, without"]
    table = Table("Retyped addresses", "Seed", "Addresses", *outcomes, "Share", "ms each")
    for seed in range(1, arguments.seeds + 1):
        rng, counts, start = random.Random(seed), Counter[str](), time.perf_counter()
        every = [house for house, outlines in truth.items() for _ in outlines]
        for house in every:
            match = geocoder.find(*retyped(rng, *house))
            if match.best is None:
                counts[outcomes[2 if len(match.others) > 1 else 3]] += 1
            elif match.grade is Grade.HOUSE and _is_on(match.best, bearers[house]):
                counts.update(outcomes[: 2 if match.doubt else 1])
            else:
                counts[outcomes[4 if match.doubt else 5]] += 1
        pace = 1000 * (time.perf_counter() - start) / len(every)
        share = f"{counts[outcomes[0]] / len(every):.1%}"
        table.row(seed, len(every), *(counts[each] for each in outcomes), share, f"{pace:.1f}")


def traps(arguments: argparse.Namespace) -> None:
    """Addresses that the map does not have. Any house that is given without a doubt is wrong."""
    truth, geocoder = _houses_of(BAYREUTH), Geocoder(read_map(_path(BAYREUTH)))
    rng, known = random.Random(arguments.seeds), {(h.street, h.number) for h in truth}
    near = sorted({(h.postcode, h.town) for h in truth if h.postcode and h.town})
    far = [("20095", "Hamburg"), ("95326", "Kulmbach"), ("95466", "Weidenberg"), ("", "Bindlar")]
    changes: dict[str, Callable[[House], House]] = {
        "A town off the map": lambda h: House(*h[:2], *rng.choice(far)),
        "Another town of the map": lambda h: House(*h[:2], *rng.choice(near)),
        "A postcode one digit off": lambda h: h._replace(postcode=h.postcode[:-1] + "7"),
        "A number that is not mapped": lambda h: h._replace(number=str(rng.randint(1, 90))),
        "A letter that is not mapped": lambda h: h._replace(number=h.number.rstrip("abc") + "d"),
        "A word before the street": lambda h: h._replace(street=f"Untere {h.street}"),
    }
    grades = [grade.value for grade in Grade]
    table = Table("Addresses that do not exist", "Change", "Addresses", *grades, "Without a doubt")
    exists = {(h.street, h.number, h.postcode) for h in truth}
    for title, change in changes.items():
        matches: list[Match] = []
        for house in (changed for h in truth if h.postcode and (changed := change(h))):
            if house[:3] not in exists and ("mapped" not in title or house[:2] not in known):
                typed = Typed(f"{house.street} {house.number}, {house.postcode} {house.town}")
                matches.append(geocoder.find(*typed))
        counts = Counter(match.grade.value for match in matches)
        sure = sum(not match.doubt for match in matches)
        table.row(title, len(matches), *(counts[grade] for grade in grades), sure)


def streets(arguments: argparse.Namespace) -> None:
    """Andorra has hardly a house number. Each street is asked for with its nearest village."""
    ways, places = defaultdict(list), []
    for tags, outline in _objects_of(ANDORRA):
        if "name" in tags and "highway" in tags and len(outline) > 1:
            ways[tags["name"]].append(outline)
        elif "name" in tags and tags.get("place") in ("town", "village"):
            places.append((tags["name"], outline[0]))
    geocoder = Geocoder(read_map(_path(ANDORRA)))
    outcomes = ("Its street", "A question", "Its town", "Not placed", "Another street")
    table = Table("Retyped streets of Andorra", "Seed", "Streets", *outcomes, "Share")
    for seed in range(1, arguments.seeds + 1):
        rng, counts = random.Random(seed), Counter[str]()
        for name, outlines in ways.items():
            here = rng.choice(rng.choice(outlines))
            town, _ = min(places, key=lambda place: math.dist(place[1], here))
            match = geocoder.find(*retyped(rng, name, str(rng.randint(1, 60)), "", town))
            if match.best is None:
                counts[outcomes[1 if len(match.others) > 1 else 3]] += 1
            elif match.grade is Grade.TOWN:
                counts[outcomes[2]] += 1
            else:
                counts[outcomes[0 if _is_on(match.best, outlines) else 4]] += 1
        share = f"{counts[outcomes[0]] / len(ways):.1%}"
        table.row(seed, len(ways), *(counts[each] for each in outcomes), share)


def _path(name: str) -> Path:
    if not (path := Path(os.environ.get("MAPS_DIR", "maps"), name)).is_file():
        sys.exit(f"There is no {path}. Name the folder of the maps in MAPS_DIR.")
    return path


def _objects_of(name: str) -> Iterator[tuple[dict[str, str], Outline]]:
    """Read with osmium alone, so that the truth owes nothing to Toursmith's reader."""
    for found in osmium.FileProcessor(_path(name)).with_locations():
        if isinstance(found, osmium.osm.Way):
            yield dict(found.tags), [(n.lon, n.lat) for n in found.nodes if n.location.valid()]
        elif isinstance(found, osmium.osm.Node) and found.tags:
            yield dict(found.tags), [(found.lon, found.lat)]


def _houses_of(name: str) -> dict[House, list[Outline]]:
    found = defaultdict(list)
    for tags, outline in _objects_of(name):
        parts = (
            tags.get(f"addr:{key}", "") for key in ("street", "housenumber", "postcode", "city")
        )
        if (house := House(*parts)).street and house.number:
            found[house].append(outline)
    return found


def _is_alike(house: House, other: House) -> bool:
    """One address, but for punctuation or a missing postcode."""
    if house.number != other.number or len({house.postcode, other.postcode} - {""}) > 1:
        return False
    return [*filter(str.isalpha, house.street)] == [*filter(str.isalpha, other.street)]


def _is_on(candidate: Candidate, outlines: list[Outline]) -> bool:
    here, margin = np.array([candidate.longitude, candidate.latitude]), _MARGIN / 111_000
    boxes = ((np.min(o, axis=0) - margin, np.max(o, axis=0) + margin) for o in outlines)
    return any((low <= here).all() and (here <= high).all() for low, high in boxes)


if __name__ == "__main__":
    run_parts(__doc__, [houses, traps, streets])
