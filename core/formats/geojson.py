"""GeoJSON (RFC 7946): points in, points and a line for each route out."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain, pairwise
from typing import Any, BinaryIO

from core.errors import InputError
from core.files.atomic import as_text
from core.files.documents import read_json
from core.files.source import Source
from core.formats.addresses import owes_credit
from core.formats.options import Reading, ReadOptions
from core.formats.places import (
    Places,
    check_count,
    facts_of_cities,
    located,
    located_line,
    place_losses,
)
from core.formats.plan import Facts, Plan
from core.formats.tables.cells import Exact
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.streets import CREDIT
from core.model.text import counted, plain

Feature = dict[str, Any]
Label = tuple[str, dict[str, str]]  # a name, and the other properties
Point = tuple[str, Any, Any, dict[str, str]]  # with what the file gives as latitude and longitude
_NAME_KEYS = ("name", "title", "label", "city", "address", "id")
_SIMPLE = (str, int, float)
_STYLE = re.compile(r"marker-|stroke|fill|icon|style(Url|Hash|MapHash)")


def read(source: Source, options: ReadOptions) -> Reading:
    check_count(source, rb'"type": ?"Point"')
    asked = options.columns.get("name")
    keys = (asked.casefold(),) if isinstance(asked, str) else _NAME_KEYS
    document, places, others = read_json(source, partial(_boiled_down, keys)), Places(), 0
    system = str(document.get("crs") or "CRS84") if isinstance(document, dict) else "CRS84"
    if not re.search("CRS:?84|4326|4258|4269", system):
        raise InputError("Its coordinates are projected. Export them as WGS 84 (EPSG:4326).")
    for point in _points_in(document, ("", {}), keys):
        if point is None:
            others += 1
        else:
            places.add(*point)
    if not places:
        raise InputError("It holds no points.")
    if others:
        source.warn(f"Only points are cities, which leaves out {counted(others, 'feature')}.")
    return places.reading(source, options)


def _boiled_down(keys: tuple[str, ...], members: Feature) -> Feature | Point:
    """A point feature shrinks as soon as it is parsed, so that no large tree is ever held."""
    geometry = members.get("geometry")
    if isinstance(geometry, dict) and geometry.get("type") == "Point":
        return _point(_label(members, keys), geometry.get("coordinates"))
    return members


def _points_in(item: Any, label: Label, keys: tuple[str, ...]) -> Iterator[Point | None]:
    """Every point in the order of the file, and None for each other geometry."""
    if isinstance(item, tuple):
        yield item
    elif isinstance(item, list):
        for member in item:
            yield from (member,) if isinstance(member, tuple) else _points_in(member, label, keys)
    elif not isinstance(item, dict):
        yield None
    elif "geometry" in item:
        yield from _points_in(item["geometry"], _label(item, keys), keys)
    elif "features" in item or "geometries" in item:
        yield from _points_in(item.get("features", item.get("geometries")), label, keys)
    elif (kind := str(item.get("type")).lower()) in ("point", "multipoint"):
        given = item.get("coordinates")
        several = kind == "multipoint" and isinstance(given, list)
        yield from (_point(label, position) for position in (given or () if several else [given]))
    else:
        yield None


def _point(label: Label, position: Any) -> Point:
    if not isinstance(position, list) or len(position) < 2:
        position = [None, None]
    return label[0], position[1], position[0], label[1]


def _label(feature: Feature, keys: tuple[str, ...]) -> Label:
    given = feature.get("properties")
    properties = given if isinstance(given, dict) else {}
    naming, others = _roles(tuple(properties), keys)
    name, named_by = feature.get("id") if "id" in keys else None, None
    for key in naming:
        if properties[key] not in (None, ""):
            name, named_by = properties[key], key
            break
    facts = {}
    for key in others:
        value = properties[key]
        is_own_number = key == "city" and isinstance(value, int)  # as in an export
        if key != named_by and isinstance(value, _SIMPLE) and not is_own_number:
            facts[key] = Exact(value) if type(value) in (int, float) else str(value).strip()
    return "" if name is None else str(name), facts


@lru_cache(maxsize=64)  # the features of a file mostly have the same properties
def _roles(properties: tuple[str, ...], keys: tuple[str, ...]) -> tuple[list[str], list[str]]:
    """Those that may name a place, the best first, and those that may say something of it."""
    naming = [each for key in keys for each in properties if each.casefold() == key]
    return naming, [each for each in properties if not _STYLE.match(each)]


def write_instance(file: BinaryIO, instance: Instance) -> list[str]:
    _write(file, instance, _points(instance, facts_of_cities(instance)))
    return place_losses(instance)


def write_routes(file: BinaryIO, problem: Problem, result: Result) -> None:
    instance, plan = problem.instance, Plan(problem, result.routes)
    lines = (
        _feature(
            _line(located_line(instance, route)),
            name=f"Route {number}",
            route=number,
            length=plain(length),
            cities=[int(city) + 1 for city in route],
            **plan.of_route(number - 1),
        )
        for number, (route, length) in enumerate(zip(result.routes, result.lengths, strict=True), 1)
    )
    points = _points(instance, facts_of_cities(instance, plan, result.routes))
    _write(file, instance, chain(lines, points))


def _points(instance: Instance, facts: Iterable[Facts]) -> Iterator[Feature]:
    for (city, *angles), own in zip(located(instance, range(instance.size)), facts, strict=True):
        point = {"type": "Point", "coordinates": angles}
        yield _feature(point, name=instance.label(city), city=city + 1, **own)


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


def _write(file: BinaryIO, instance: Instance, features: Iterable[Feature]) -> None:
    with as_text(file) as text:
        credit = f'"attribution": "{CREDIT}", ' if owes_credit(instance) else ""
        text.write(f'{{"type": "FeatureCollection", {credit}"features": [')
        for index, feature in enumerate(features):
            text.write(",\n" if index else "\n")
            json.dump(feature, text, ensure_ascii=False)
        text.write("\n]}\n")
