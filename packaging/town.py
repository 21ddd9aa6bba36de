"""Writes the map of the made-up town that the tests and an example use.

python packaging/town.py resources/examples/alderford.osm.pbf
"""

import math
import sys
from collections.abc import Iterator

import numpy as np
import osmium
from numpy.typing import NDArray
from osmium.osm.mutable import Node, Relation, Way
from scipy.interpolate import CubicSpline

import town_plan as plan

Line = NDArray[np.complex128]  # metres east, plus i times metres north
Tags = dict[str, str]

STEP, PLOT, SETBACK = 18.0, 34.0, 19.0  # metres between nodes, between houses, to the street
HOUSE = np.array([-7 - 5j, 7 - 5j, 7 + 5j, -7 + 5j, -7 - 5j])


class Drawing:
    """OpenStreetMap's objects. Ways that pass through one point share a node."""

    def __init__(self) -> None:
        self.ids: dict[complex, int] = {}
        self.nodes: list[Node] = []
        self.ways: list[Way] = []
        self.relations: list[Relation] = []

    def node(self, at: complex, tags: Tags | None = None) -> int:
        if at not in self.ids:
            self.ids[at] = len(self.ids) + 1
            east, north = plan.ORIGIN
            east += at.real / 111_195 / math.cos(math.radians(north))
            place = (east, north + at.imag / 111_195)
            self.nodes.append(Node(id=self.ids[at], location=place, tags=tags or {}))
        return self.ids[at]

    def way(self, line: Line, tags: Tags) -> int:
        self.ways.append(Way(id=len(self.ways) + 1, nodes=[*map(self.node, line)], tags=tags))
        return len(self.ways)

    def relation(self, ways: list[tuple[int, str]], tags: Tags) -> None:
        members = [("w", way, role) for way, role in ways]
        self.relations.append(Relation(id=len(self.relations) + 1, members=members, tags=tags))


def points(text: str) -> Line:
    return np.array([complex(*map(float, pair.split(","))) for pair in text.split()])


def curve(text: str, closed: bool = False) -> Line:
    knots = np.append(points(text), points(text)[:1]) if closed else points(text)
    along = np.append(0, np.abs(np.diff(knots)).cumsum())
    spline = CubicSpline(along, knots, bc_type="periodic" if closed else "natural")
    line: Line = spline(np.linspace(0, along[-1], round(along[-1] / STEP) + 1)).round(2)
    return line


def outline(text: str) -> Line:
    """A closed curve with bays and headlands."""
    ring = curve(text, closed=True)
    turn = np.linspace(0, 2 * np.pi, len(ring))
    swell = sum(np.sin(waves * turn + waves**2) / waves for waves in (3, 5, 8, 13)) / 5
    wavy: Line = (ring + (ring - ring.mean()) * swell).round(2)
    return wavy


def joined(line: Line, earlier: Line) -> Line:
    """The line, with its ends moved onto the streets that they nearly touch."""
    for end, share in ((0, np.linspace(1, 0, len(line))), (-1, np.linspace(0, 1, len(line)))):
        gaps = np.abs(earlier - line[end])
        if gaps.min(initial=np.inf) < 60:
            line = line + (earlier[gaps.argmin()] - line[end]) * share
    return line.round(2)


def streets() -> Iterator[tuple[str, str, Line]]:
    laid = np.empty(0, complex)
    for kind, named in plan.STREETS.items():
        for name, text in named.items():
            line = joined(curve(text), laid)
            gaps = np.abs(line[:, None] - laid).min(axis=1, initial=np.inf)
            for at in range(3, len(line) - 3):
                if gaps[at] < 0.75 * STEP and gaps[at] == gaps[at - 2 : at + 3].min():  # a crossing
                    line[at] = laid[np.abs(laid - line[at]).argmin()]
            laid = np.append(laid, line)
            yield kind, name.strip(), line


def draw_street(drawing: Drawing, kind: str, name: str, line: Line) -> int:
    tags = {"highway": kind, "name": name} | ({"oneway": "yes"} if name == plan.ONE_WAY else {})
    if name == plan.BRIDGE:
        at = int(np.abs(line[:, None] - curve(plan.RIVER[1])).min(axis=1).argmin())
        drawing.way(line[: at - 1], tags)
        drawing.way(line[at - 2 : at + 3], tags | {"bridge": "yes", "layer": "1"})
        line = line[at + 2 :]
    return drawing.way(line, tags)


def plots(line: Line, side: int, taken: list[complex]) -> Iterator[tuple[complex, complex]]:
    """Where there is room for a house on one side of a street, and which way the street runs."""
    along = np.append(0, np.abs(np.diff(line)).cumsum())
    for metres in np.arange(PLOT / 2, along[-1], PLOT):
        here, ahead = np.interp([metres, metres + 1], along, line)
        heading = (ahead - here) / abs(ahead - here)
        centre = complex(here + side * SETBACK * 1j * heading)
        if np.abs(np.array(taken) - centre).min() > SETBACK - 1.5:
            taken.append(centre)
            yield centre, heading


def settlement_at(at: complex) -> Tags:
    every = [each for listed in plan.SETTLEMENTS.values() for each in listed]
    name, postcode, _ = min(every, key=lambda each: abs(points(each[2])[0] - at))
    return {"addr:city": name, "addr:postcode": postcode}


def draw_houses(drawing: Drawing, name: str, line: Line, way: int, taken: list[complex]) -> None:
    members = [(way, "street")]
    for first, side in ((1, 1), (2, -1)):
        row = list(plots(line, side, taken))
        for count, (centre, heading) in enumerate(row):
            number = {"addr:housenumber": str(first + 2 * count)}
            address = number | {"addr:street": name} | settlement_at(line[len(line) // 2])
            if name == plan.BY_RELATION:
                house = drawing.way(centre + HOUSE * heading, number | {"building": "house"})
                members.append((house, "house"))
            elif name not in (plan.AS_POINTS, plan.INTERPOLATED):
                drawing.way(centre + HOUSE * heading, address | {"building": "house"})
            elif name == plan.AS_POINTS or count in (0, len(row) - 1):
                drawing.node(centre, address)
        if name == plan.INTERPOLATED:
            parity = "odd" if first == 1 else "even"
            drawing.way(np.array([centre for centre, _ in row]), {"addr:interpolation": parity})
    if name == plan.BY_RELATION:
        drawing.relation(members, {"type": "associatedStreet", "name": name})


def draw_land(drawing: Drawing) -> None:
    for line in (plan.RIVER[1], plan.OUTFLOW):
        drawing.way(curve(line), {"waterway": "river", "name": plan.RIVER[0]})
    drawing.way(curve(plan.BROOK[1]), {"waterway": "stream", "name": plan.BROOK[0]})
    drawing.way(outline(plan.POND[1]), {"natural": "water", "name": plan.POND[0]})
    shore = drawing.way(outline(plan.LAKE[1]), {})
    island = drawing.way(outline(plan.ISLAND[1]), {"place": "islet", "name": plan.ISLAND[0]})
    lake = {"type": "multipolygon", "natural": "water", "name": plan.LAKE[0]}
    drawing.relation([(shore, "outer"), (island, "inner")], lake)
    for key, value, name, edge in plan.GREENS:
        drawing.way(outline(edge), {key: value, "name": name})
    for kind, listed in plan.SETTLEMENTS.items():
        for name, _, at in listed:
            drawing.node(points(at)[0] + 30j, {"place": kind, "name": name})
    for name, at in plan.QUARTERS.items():
        drawing.node(points(at)[0] + 30j, {"place": "suburb", "name": name})


def town() -> Drawing:
    drawing, laid = Drawing(), list(streets())
    draw_land(drawing)
    taken = [complex(at) for *_, line in laid for at in line]
    taken += [at + shift for at in curve(plan.RIVER[1]) for shift in (-45j, -20j, 20j, 45j)]
    for kind, name, line in laid:
        way = draw_street(drawing, kind, name, line)
        if kind not in ("track", "footway") and name not in plan.WITHOUT_HOUSES:
            draw_houses(drawing, name, line, way, taken)
    hamlet, _, at = plan.SETTLEMENTS["hamlet"][0]
    for number, shift in enumerate(
        points("-70,5 -20,-40 35,55 70,-5"), 1
    ):  # it has no street names
        centre = points(at)[0] + shift
        address = {"addr:place": hamlet, "addr:housenumber": str(number)} | settlement_at(centre)
        drawing.way(centre + HOUSE, address | {"building": "farm"})
    return drawing


if __name__ == "__main__":
    made = town()
    with osmium.SimpleWriter(sys.argv[1], overwrite=True) as writer:
        for part in (*made.nodes, *made.ways, *made.relations):
            writer.add(part)
