"""Real roads: legs against OSRM's own routes, the time for tables, and large maps.

`MAPS_DIR` names a folder of OpenStreetMap extracts.
"""

import argparse
import json
import math
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import product
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

import numpy as np
import osmium
import psutil
from osmium.osm.mutable import Node, Way

from benchmarks.harness import Table, chosen, run_parts
from core.arrays import Matrix
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric, measure
from core.model.streets import Cost, Travel
from core.model.ways import route_line
from core.streets.tables import awaiting_streets
from core.streets.watch import unwatched
from workers.streets.memory import needed_memory
from workers.streets.router import Router

_BETWEEN_CROSSINGS = 5  # nodes of a generated street
_BLOCKS_A_WAY = 3
_NODES_A_TOWN = 870


def legs(arguments: argparse.Namespace) -> None:
    table = Table(
        "Legs between 30 stops, against OSRM's route service asked for each",
        *("Map", "Travel", "Legs", "Other ends", "Within 1 m and 0.5 s", "Worst m", "Worst s"),
        "Drawn within 1 %",
    )
    for name, path in _maps(arguments):
        for travel in Travel:
            with closing(Router(str(path), travel)) as router:
                table.row(name, travel, *_compared(router, _stops(path, 30)))


def tables(arguments: argparse.Namespace) -> None:
    table = Table(
        "The tables of 1,000 stops, median of 5", "Map", "Bare request s", "Toursmith s", "Ratio"
    )
    for name, path in _maps(arguments):
        stops, bare, own = _stops(path, 1000), [], []
        with closing(Router(str(path), Travel.CAR)) as router:
            router.server()
            for _ in range(5):
                began = time.perf_counter()
                _ask(router, "table", stops, "annotations=distance,duration")
                bare.append(time.perf_counter() - began)
                began = time.perf_counter()
                _measured(router, stops)
                own.append(time.perf_counter() - began)
        medians = statistics.median(bare), statistics.median(own)
        table.row(name, *medians, medians[1] / medians[0])


def large_maps(arguments: argparse.Namespace) -> None:
    table = Table(
        "Generated maps, all of whose nodes lie on streets",
        *("Nodes", "File MB", "Preparing s", "Peak MB", "Estimated MB", "Cache MB"),
        *("Next start s", "Server MB", "1,000 stops s"),
    )
    for nodes in chosen(("200000", "2000000"), arguments):
        with tempfile.TemporaryDirectory() as folder:
            os.environ["TOURSMITH_CACHE"] = folder
            count = write_streets(path := Path(folder, "grid.osm.pbf"), int(nodes))
            table.row(f"{count:,}", path.stat().st_size / 1e6, *_costs_of(path))


def _costs_of(path: Path) -> list[float]:
    peak = 0

    def watch(doing: str, share: float | None) -> None:
        nonlocal peak
        peak = max(peak, _memory_of_children())

    with closing(Router(str(path), Travel.CAR)) as router:
        began = time.perf_counter()
        router.server(watch)
        preparing = time.perf_counter() - began
        router.close()
        began = time.perf_counter()
        router.server()
        starting = time.perf_counter() - began
        stops = _stops(path, 1000)
        began = time.perf_counter()
        _measured(router, stops)
        asking, served = time.perf_counter() - began, _memory_of_children()
    stored = sum(file.stat().st_size for file in path.parent.glob("roads/*/*"))
    sizes = [round(size / 1e6) for size in (peak, needed_memory(path, unwatched), stored, served)]
    return [preparing, *sizes[:3], starting, sizes[3], asking]


def _memory_of_children() -> int:
    with suppress(psutil.Error):
        return sum(child.memory_info().rss for child in psutil.Process().children())
    return 0


def write_streets(path: Path, nodes: int) -> int:
    """Towns of 9 by 9 crooked blocks, less a fifth of the streets, on a grid of main roads."""
    step, rng = _BETWEEN_CROSSINGS + 1, np.random.default_rng(0)
    length = _BLOCKS_A_WAY * step
    period = 4 * length  # three ways through a town, and one through the country
    reach = round(math.sqrt(nodes / _NODES_A_TOWN)) * period
    ids: dict[tuple[int, int], int] = {}
    ways = []
    for across, first in product(range(0, reach, step), range(0, reach, length)):
        main = across % period == length
        in_town = across % period <= 3 * length and first % period < 3 * length
        along = range(first, first + length + 1)
        for points in ([(at, across) for at in along], [(across, at) for at in along]):
            if main or (in_town and rng.random() > 0.2):
                members = [ids.setdefault(point, len(ids) + 1) for point in points]
                ways.append(("primary" if main else "residential", members))
    spots = (10, 50) + (np.array(list(ids)) + rng.uniform(-0.3, 0.3, (len(ids), 2))) * 3e-4
    with osmium.SimpleWriter(str(path)) as writer:
        for number, (east, north) in enumerate(spots.tolist(), 1):
            writer.add_node(Node(id=number, location=(east, north)))
        for number, (kind, members) in enumerate(ways, 1):
            writer.add_way(Way(id=number, nodes=members, tags={"highway": kind}))
    return len(ids)


def _compared(router: Router, stops: Matrix) -> tuple[object, ...]:
    """Two stops on one unconnected scrap of road get other ends when they are asked for alone."""
    instance = _measured(router, stops)
    streets = instance.streets
    assert streets is not None
    pairs = np.argwhere(np.isfinite(streets.minutes.values) & ~np.eye(len(stops), dtype=bool))
    router.draw(instance, pairs.tolist())
    rows = []
    for a, b in pairs.tolist():
        answer = _ask(router, "route", stops[[a, b]], "overview=false")
        own, offsets = answer["routes"][0], [end["distance"] for end in answer["waypoints"]]
        if not np.allclose(offsets, streets.offsets[[a, b]], atol=0.1):
            continue
        line = route_line(instance, (a, b))[1:-1, ::-1]
        drawn = 1000 * measure(Metric.GREAT_CIRCLE, line[:-1], line[1:]).sum()
        rows.append(
            (
                abs(1000 * streets.kilometres.values[a, b] - own["distance"]),
                abs(60 * streets.minutes.values[a, b] - own["duration"]),
                abs(drawn - own["distance"]) <= 1 + 0.01 * own["distance"],
            )
        )
    metres, seconds, drawn_well = np.array(rows).T
    equal = int(((metres <= 1) & (seconds <= 0.5)).sum())
    return (
        len(pairs),
        len(pairs) - len(rows),
        equal,
        metres.max(),
        seconds.max(),
        int(drawn_well.sum()),
    )


def _maps(arguments: argparse.Namespace) -> Iterator[tuple[str, Path]]:
    folder = Path(os.environ.get("MAPS_DIR", "maps")).absolute()
    paths = {path.name.partition(".")[0]: path for path in sorted(folder.glob("*.osm.pbf"))}
    if not paths:
        sys.exit(f"There is no map in {folder}. Name the folder of extracts in MAPS_DIR.")
    return ((name, paths[name]) for name in chosen(paths, arguments))


def _stops(path: Path, count: int) -> Matrix:
    """Nodes of residential streets, at random."""
    ways = osmium.FileProcessor(path).with_locations()
    spots = [
        (node.lon, node.lat)
        for way in ways.with_filter(osmium.filter.TagFilter(("highway", "residential")))
        if isinstance(way, osmium.osm.Way)
        for node in way.nodes
        if node.location.valid()
    ]
    return np.random.default_rng(0).choice(np.round(spots, 6), count, replace=False)


def _measured(router: Router, stops: Matrix) -> Instance:
    instance = Instance(Distances.from_points(stops[:, ::-1], Metric.GREAT_CIRCLE))
    return router.measured(awaiting_streets(instance, router.source, router.travel, Cost.DISTANCE))


def _ask(router: Router, service: str, places: Matrix, query: str) -> Any:
    """One request, with nothing of Toursmith's client."""
    listed = ";".join(f"{east:.6f},{north:.6f}" for east, north in places.tolist())
    address = f"{router.address}/{service}/v1/driving/{listed}?{query}"
    with build_opener(ProxyHandler({})).open(address) as answer:
        return json.load(answer)


if __name__ == "__main__":
    run_parts(__doc__, (legs, tables, large_maps))
