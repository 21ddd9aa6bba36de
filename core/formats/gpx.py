"""GPX 1.1: waypoints in, waypoints and routes out."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import BinaryIO

import numpy as np

from core.errors import InputError
from core.files.atomic import as_text
from core.files.documents import xml_elements, xml_text
from core.files.source import Source
from core.formats.addresses import owes_credit
from core.formats.itinerary import full_way
from core.formats.options import Reading, ReadOptions
from core.formats.place_facts import described
from core.formats.places import Places, check_count, located, located_line, place_losses
from core.formats.plan import Facts, Plan
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Routes
from core.model.streets import CREDIT


def read(source: Source, options: ReadOptions) -> Reading:
    """The waypoints, or where there are none, the distinct points of the routes."""
    check_count(source, rb"<wpt\s")
    waypoints, route_points = Places(), Places()
    seen: set[tuple[str, str | None, str | None]] = set()
    for parents, element in xml_elements(source):
        if element.tag in ("wpt", "rtept"):
            point = (element.findtext("name") or "", element.get("lat"), element.get("lon"))
            words = element.findtext("desc") or element.findtext("cmt")
            facts = described(words) if words else {}
            if element.tag == "wpt":
                waypoints.add(*point, facts)
            elif not waypoints and point not in seen:
                seen.add(point)
                route_points.add(*point, facts)
        if parents and element.tag in ("wpt", "rtept", "trkpt"):
            del parents[-1][:]  # so that the tree never grows
    if not waypoints:
        if not route_points:
            raise InputError("It holds no waypoints. A recorded track is not a list of stops.")
        source.warn("It holds no waypoints, so the points of its routes are the cities.")
    return (waypoints or route_points).reading(source, options)


def write_instance(file: BinaryIO, instance: Instance) -> list[str]:
    _write(file, instance, (), None)
    return place_losses(instance)


def write_routes(file: BinaryIO, problem: Problem, result: Result) -> None:
    _write(file, problem.instance, result.routes, Plan(problem, result.routes))


def _write(file: BinaryIO, instance: Instance, routes: Routes, plan: Plan | None) -> None:
    with as_text(file) as text:
        text.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        text.write(
            '<gpx version="1.1" creator="Toursmith" xmlns="http://www.topografix.com/GPX/1/1">\n'
        )
        if owes_credit(instance):
            text.write(f"<metadata><desc>{CREDIT}</desc></metadata>\n")
        notes: dict[int, Facts] = {
            city: {heading: cells[city] for heading, cells in instance.notes.items()}
            for city in range(instance.size if instance.notes else 0)
        }
        for city in plan.skipped if plan else ():
            notes[city] = {"route": "left out", **notes.get(city, {})}
        text.writelines(_points("wpt", instance, range(instance.size), notes))
        for index, route in enumerate(routes):
            assert plan is not None
            text.write(f"<rte><name>Route {index + 1}</name>{_description(plan.of_route(index))}")
            text.write(f"<number>{index + 1}</number>\n")
            visits = zip(route, plan.of_visits(index), strict=False)
            facts = {city: each for city, each in visits if city not in plan.problem.depots}
            text.writelines(_points("rtept", instance, full_way(instance, route), facts))
            text.write("</rte>\n")
        for number, route in enumerate(routes if instance.streets else (), 1):
            text.writelines(_track(number, located_line(instance, route)))
        text.write("</gpx>\n")


def _track(number: int, line: list[list[float]]) -> Iterator[str]:
    """A device finds its own way between a route's points, but shows a track as it is."""
    yield f"<trk><name>Route {number}</name><number>{number}</number><trkseg>\n"
    for angles in line:
        east, north = (np.format_float_positional(angle, trim="0") for angle in angles)
        yield f'  <trkpt lat="{north}" lon="{east}"/>\n'
    yield "</trkseg></trk>\n"


def _points(
    tag: str, instance: Instance, cities: Iterable[int], facts: dict[int, Facts]
) -> Iterator[str]:
    for city, *angles in located(instance, cities):
        east, north = (np.format_float_positional(angle, trim="0") for angle in angles)
        name = escape(xml_text(instance.label(city)))
        inner = f"<name>{name}</name>{_description(facts.get(city, {}))}"
        yield f'  <{tag} lat="{north}" lon="{east}">{inner}</{tag}>\n'


def _description(facts: Facts) -> str:
    words = "; ".join(f"{heading}: {value}" for heading, value in facts.items() if value != "")
    return f"<desc>{escape(xml_text(words))}</desc>" if words else ""
