"""A placemark for each city and a line for each route, as KML or KMZ."""

import colorsys
import zipfile
from collections.abc import Iterable, Iterator
from html import escape
from typing import IO, BinaryIO, cast

import numpy as np

from core.files.atomic import as_text
from core.files.documents import xml_text
from core.formats.addresses import owes_credit
from core.formats.places import facts_of_cities, located, located_line, place_losses
from core.formats.plan import Facts, Plan
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.streets import CREDIT
from core.model.text import plain

_GOLDEN_TURN = 0.382  # hues this far apart stay distinct, however many there are


def write_instance(file: BinaryIO, instance: Instance) -> list[str]:
    _write(file, instance, _points(instance, facts_of_cities(instance)))
    return place_losses(instance)


def write_routes(file: BinaryIO, problem: Problem, result: Result) -> None:
    instance, plan = problem.instance, Plan(problem, result.routes)

    def parts() -> Iterator[str]:
        yield "<Folder><name>Routes</name>\n"
        for index, (route, length) in enumerate(zip(result.routes, result.lengths, strict=True)):
            facts = {"length": plain(length), **plan.of_route(index)}
            yield _line(index, located_line(instance, route), facts)
        yield "</Folder>\n<Folder><name>Stops</name>\n"
        yield from _points(instance, facts_of_cities(instance, plan, result.routes))
        yield "</Folder>\n"

    _write(file, instance, parts())


def write_packed_instance(file: BinaryIO, instance: Instance) -> list[str]:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive, _main(archive) as main:
        return write_instance(cast(BinaryIO, main), instance)


def write_packed_routes(file: BinaryIO, problem: Problem, result: Result) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive, _main(archive) as main:
        write_routes(cast(BinaryIO, main), problem, result)


def _main(archive: zipfile.ZipFile) -> IO[bytes]:
    return archive.open("doc.kml", "w")


def _write(file: BinaryIO, instance: Instance, parts: Iterable[str]) -> None:
    with as_text(file) as text:
        text.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        text.write('<kml xmlns="http://www.opengis.net/kml/2.2">\n')
        text.write(f"<Document><name>{_escaped(instance.name)}</name>\n")
        if owes_credit(instance):
            text.write(f"<description>{CREDIT}</description>\n")
        text.writelines(parts)
        text.write("</Document>\n</kml>\n")


def _points(instance: Instance, facts: Iterable[Facts]) -> Iterator[str]:
    for (city, *angles), own in zip(located(instance, range(instance.size)), facts, strict=True):
        point = f"<Point><coordinates>{_position(angles)}</coordinates></Point>"
        name = f"<name>{_escaped(instance.label(city))}</name>"
        yield f"  <Placemark>{name}{_data(own)}{point}</Placemark>\n"


def _line(index: int, positions: Iterable[Iterable[float]], facts: Facts) -> str:
    red_green_blue = colorsys.hsv_to_rgb((0.6 + index * _GOLDEN_TURN) % 1, 0.85, 0.85)
    colour = "ff" + "".join(f"{round(255 * part):02x}" for part in reversed(red_green_blue))
    return (
        f"  <Placemark><name>Route {index + 1}</name>"
        f"<Style><LineStyle><color>{colour}</color><width>4</width></LineStyle></Style>"
        f"{_data(facts)}<LineString><tessellate>1</tessellate>"
        f"<coordinates>{' '.join(map(_position, positions))}</coordinates>"
        "</LineString></Placemark>\n"
    )


def _position(angles: Iterable[float]) -> str:
    return ",".join(np.format_float_positional(angle, trim="0") for angle in angles)


def _data(facts: Facts) -> str:
    data = "".join(
        f'<Data name="{_escaped(heading)}"><value>{_escaped(value)}</value></Data>'
        for heading, value in facts.items()
        if value != ""
    )
    return data and f"<ExtendedData>{data}</ExtendedData>"


def _escaped(value: object) -> str:
    return escape(xml_text(str(value)))
