"""GeoJSON (RFC 7946): points in, points and a line for each route out."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, pairwise
from typing import Any, BinaryIO

from core.errors import InputError
from core.files.atomic import as_text
from core.files.documents import read_json
from core.files.source import Source
from core.formats.itinerary import full_way, visits
from core.formats.options import Reading, ReadOptions
from core.formats.places import Places, located, place_losses
from core.formats.plan import Facts, Plan
from core.formats.tables.headings import NOTE_MARK
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.text import counted, plain

Feature = dict[str, Any]
Point = tuple[str, Any, Any]  # a name, and what the file gives as latitude and longitude
_NAME_KEYS = ("name", "title", "label", "city", "address", "id")
_OWN_KEYS = ("name", "city", "route", "stop", "skipped")


def read(source: Source, options: ReadOptions) -> Reading:
    asked = options.columns.get("name")
    keys = (asked.casefold(),) if isinstance(asked, str) else _NAME_KEYS
    document, places, others = read_json(source, partial(_boiled_down, keys)), Places(), 0
    system = str(document.get("crs") or "CRS84") if isinstance(document, dict) else "CRS84"
    if not re.search("CRS:?84|4326|4258|4269", system):
        raise InputError("Its coordinates are projected. Export them as WGS 84 (EPSG:4326).")
    for point in _points_in(document, "", keys):
        if point is None:
            others += 1
        else:
            places.add(*point)
    if not places:
        raise InputError("It holds no points.")
    if others:
        source.warn(f"Only points are cities, which leaves out {counted(others, 'feature')}.")
    return Reading(places.instance(source.stem))


def _boiled_down(keys: tuple[str, ...], members: Feature) -> Feature | Point:
    """A point feature shrinks as soon as it is parsed, so that no large tree is ever held."""
    geometry = members.get("geometry")
    if isinstance(geometry, dict) and geometry.get("type") == "Point":
        return _point(_name(members, keys), geometry.get("coordinates"))
    return members


def _points_in(item: Any, name: str, keys: tuple[str, ...]) -> Iterator[Point | None]:
    """Every point in the order of the file, and None for each other geometry."""
    if isinstance(item, tuple):
        yield item
    elif isinstance(item, list):
        for member in item:
            yield from _points_in(member, name, keys)
    elif not isinstance(item, dict):
        yield None
    elif "geometry" in item:
        yield from _points_in(item["geometry"], _name(item, keys), keys)
    elif "features" in item or "geometries" in item:
        yield from _points_in(item.get("features", item.get("geometries")), name, keys)
    elif (kind := str(item.get("type")).lower()) in ("point", "multipoint"):
        given = item.get("coordinates")
        several = kind == "multipoint" and isinstance(given, list)
        yield from (_point(name, position) for position in (given or () if several else [given]))
    else:
        yield None


def _point(name: str, position: Any) -> Point:
    if not isinstance(position, list) or len(position) < 2:
        return name, None, None
    return name, position[1], position[0]


def _name(feature: Feature, keys: tuple[str, ...]) -> str:
    properties = feature.get("properties")
    known = {"id": feature.get("id")}
    if isinstance(properties, dict):
        known |= {key.casefold(): value for key, value in properties.items()}
    return next((str(known[key]) for key in keys if known.get(key) not in (None, "")), "")


def write_instance(file: BinaryIO, instance: Instance) -> list[str]:
    _write(file, _points(instance, {}))
    return place_losses(instance)


def write_routes(file: BinaryIO, problem: Problem, result: Result) -> None:
    instance, plan = problem.instance, Plan(problem, result.routes)
    listed = zip(visits(instance, result.routes), plan.all_visits(result.routes), strict=True)
    stops: dict[int, Facts] = {
        visit.city: {"route": visit.route, "stop": visit.stop, **facts}
        for visit, facts in listed
        if visit.city not in problem.depots
    }
    stops |= {city: {"skipped": True} for city in plan.skipped}
    lines = (
        _feature(
            _line(
                [[east, north] for _, east, north in located(instance, full_way(instance, route))]
            ),
            name=f"Route {number}",
            route=number,
            length=plain(length),
            cities=[int(city) + 1 for city in route],
            **plan.of_route(number - 1),
        )
        for number, (route, length) in enumerate(zip(result.routes, result.lengths, strict=True), 1)
    )
    _write(file, chain(lines, _points(instance, stops)))


def _points(instance: Instance, stops: dict[int, Facts]) -> Iterator[Feature]:
    for city, east, north in located(instance, range(instance.size)):
        point = {"type": "Point", "coordinates": [east, north]}
        properties = {"name": instance.label(city), "city": city + 1, **stops.get(city, {})}
        for heading, cells in instance.notes.items():
            properties[heading + NOTE_MARK * (heading in (*_OWN_KEYS, *properties))] = cells[city]
        yield _feature(point, **properties)


def _line(positions: list[list[float]]) -> Feature:
    """A line that crosses the date line is cut there, or maps would draw it around the world."""
    parts = [[positions[0]]]
    for (east, north), after in pairwise(positions):
        if abs(after[0] - east) > 180:
            edge = math.copysign(180, east)
            share = (edge - east) / ((after[0] + 2 * edge - east) or 1.0)
            crossing = north + share * (after[1] - north)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append(after)
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


def _feature(geometry: Feature, /, **properties: Any) -> Feature:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _write(file: BinaryIO, features: Iterable[Feature]) -> None:
    with as_text(file) as text:
        text.write('{"type": "FeatureCollection", "features": [')
        for index, feature in enumerate(features):
            text.write(",\n" if index else "\n")
            json.dump(feature, text, ensure_ascii=False)
        text.write("\n]}\n")
