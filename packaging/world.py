"""Makes resources/world/world.npz from the TopoJSON file countries-10m.json of world-atlas."""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from core.arrays import IntTable

_TARGET = Path(__file__).parent.parent / "resources" / "world" / "world.npz"


def _rings(collection: dict[str, Any]) -> Iterator[list[int]]:
    """Each as the numbers of its arcs, where ~k is arc k backwards."""
    for shape in collection["geometries"]:
        for polygon in [shape["arcs"]] if shape["type"] == "Polygon" else shape.get("arcs", ()):
            yield from polygon


def _unwrapped(line: IntTable, turn: int) -> IntTable:
    """Without jumps at the date line, and with its middle in the map."""
    x = np.unwrap(line[:, 0], period=turn).astype(np.int64)
    return np.column_stack([x - int(x.mean() // turn) * turn, line[:, 1]])


def _closed(ring: IntTable, pole: int) -> IntTable:
    """A ring around the south pole ends a whole turn from where it began."""
    if ring[0, 0] == ring[-1, 0]:
        return ring
    return np.vstack([ring, (ring[-1, 0], pole), (ring[0, 0], pole), ring[0]])


def main(source: Path) -> None:
    topology = json.loads(source.read_text(encoding="utf-8"))
    unit, origin = (np.array(topology["transform"][key]) for key in ("scale", "translate"))
    turn, pole = round(360 / unit[0]), round((-90 - origin[1]) / unit[1])
    arcs = [np.cumsum(arc, axis=0) for arc in topology["arcs"]]
    land = [
        np.vstack([arcs[k] if k >= 0 else arcs[~k][::-1] for k in ring])
        for ring in _rings(topology["objects"]["land"])
    ]
    uses = Counter(max(k, ~k) for ring in _rings(topology["objects"]["countries"]) for k in ring)
    layers = {
        "land": [_closed(_unwrapped(ring, turn), pole) for ring in land],
        "borders": [_unwrapped(arcs[k], turn) for k, count in uses.items() if count > 1],
    }
    arrays = {"unit": unit, "origin": origin}
    for name, lines in layers.items():
        steps = np.diff(np.vstack(lines), axis=0, prepend=0)  # small numbers, which compress well
        arrays[f"{name}.steps"] = np.ascontiguousarray(steps.T, dtype=np.int32)
        arrays[f"{name}.starts"] = np.cumsum([0, *map(len, lines)], dtype=np.int32)
    np.savez_compressed(_TARGET, allow_pickle=False, **arrays)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
