"""Time and memory of reading generated maps, and of looking addresses up in them.

python -m benchmarks.map_reading [--only 200000]
"""

import argparse
import multiprocessing
import os
import random
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import osmium

from benchmarks.harness import Table, chosen, run_parts
from benchmarks.reading import measured
from benchmarks.retyping import retyped
from benchmarks.roads import write_streets
from core.formats.addresses import looked_up
from core.formats.options import Address
from core.osm.reading import read_map

_SYLLABLES = [first + vowel for first in "bdfgklmnprstw" for vowel in "aeio"]
_WAYS_A_TOWN = 2000


def large_maps(arguments: argparse.Namespace) -> None:
    table = Table(
        "Generated maps, with a name on every street and a house on every sixth node",
        *("Nodes", "Houses", "File MB", "Step", "CPU s", "Added MB", "Longest wait ms"),
    )
    for nodes in chosen(("200000", "2000000"), arguments):
        with tempfile.TemporaryDirectory() as folder:
            os.environ["TOURSMITH_CACHE"] = folder
            count = write_streets(bare := Path(folder, "bare.osm.pbf"), int(nodes))
            houses = _add_addresses(bare, path := Path(folder, "named.osm.pbf"))
            rng = random.Random(1)
            typed = (retyped(rng, *house) for house in rng.sample(houses, 1000))
            rows = [Address(0, "", t.line, "", t.number, t.postcode, t.town) for t in typed]
            steps = {
                "First reading": partial(measured, read_map),
                "From the cache": partial(measured, read_map),
                "That, and 1,000 addresses": partial(measured, partial(looked_up, addresses=rows)),
            }
            for title, step in steps.items():
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                    figures = fresh.submit(step, path).result()
                size = f"{path.stat().st_size / 1e6:.1f}"
                table.row(f"{count:,}", f"{len(houses):,}", size, title, *figures)


def _add_addresses(bare: Path, path: Path) -> list[tuple[str, str, str, str]]:
    """A street's name comes back in about three other towns."""
    names, houses = {}, {}
    for way in osmium.FileProcessor(bare, osmium.osm.WAY):
        assert isinstance(way, osmium.osm.Way)
        town, street = divmod(way.id, _WAYS_A_TOWN)
        names[way.id] = f"{_word(town // 4 * _WAYS_A_TOWN + street)}straße"
        for number, node in enumerate(list(way.nodes)[3::6], 1):
            place = str(10_000 + town), f"{_word(-1 - town)}dorf"
            houses[node.ref] = (names[way.id], str(number), *place)
    keys = ("addr:street", "addr:housenumber", "addr:postcode", "addr:city")
    with osmium.SimpleWriter(path) as writer:
        for found in osmium.FileProcessor(bare):
            if isinstance(found, osmium.osm.Way):
                writer.add(found.replace(tags={**dict(found.tags), "name": names[found.id]}))
            elif isinstance(found, osmium.osm.Node):
                writer.add(
                    found.replace(tags=dict(zip(keys, houses.get(found.id, ()), strict=False)))
                )
    return list(houses.values())


def _word(seed: int) -> str:
    return "".join(random.Random(str(seed)).choices(_SYLLABLES, k=4)).title()


if __name__ == "__main__":
    run_parts(__doc__, [large_maps])
