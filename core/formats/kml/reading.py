"""The placemarks of a KML or KMZ file."""

import re
from html import unescape
from xml.etree.ElementTree import Element

from core.errors import Advice, InputError
from core.files.documents import xml_elements
from core.files.source import Source, quoted
from core.formats.losses import listed
from core.formats.options import Reading, ReadOptions
from core.formats.place_facts import described
from core.formats.places import Places, check_count
from core.model.text import counted, name_key

_SHAPES = ("linestring", "linearring", "polygon", "track", "model")
_NAMED = 5  # how many placemarks or folders a message names


def read(source: Source, options: ReadOptions) -> Reading:
    """Every placemark with a point is a city. `options.sheet` keeps to one folder."""
    source = _unpacked(source)
    if not options.sheet:
        check_count(source, rb"<Point[ >]")
    places, shapes, unplaced, linked = Places(), 0, list[str](), False
    folders: dict[str, None] = {}  # those with points, and "" for points outside all
    for parents, element in xml_elements(source, lenient=True):
        linked |= element.tag == "networklink"
        if element.tag != "placemark" or not parents or parents[-1].tag == "change":  # as in a tour
            continue
        path = [_text(parent, "name") for parent in parents if parent.tag == "folder"]
        parents[-1].remove(element)  # so that the tree never grows
        points = [_text(point, "coordinates") for point in element.iter("point")]
        folders |= dict.fromkeys((path[-1:] or [""]) if points else ())
        if options.sheet and name_key(options.sheet) not in map(name_key, path):
            continue
        name, facts = _name_and_facts(element, options)
        for point in points:
            places.add(name, *_angles(point), facts | {"folder": "".join(path[-1:])})
        if not points and any(part.tag in _SHAPES for part in element.iter()):
            shapes += 1
        elif not points:
            unplaced.append(quoted(name or facts.get("address", "")))
    names = listed([*map(quoted, filter(None, folders))], _NAMED)
    if not places and options.sheet and any(folders):
        raise InputError(f"No folder {quoted(options.sheet)} holds points. These do: {names}.")
    if not places:
        raise InputError(_why_empty(bool(unplaced), linked))
    if len(folders) > 1 and not options.sheet:
        text = f"The points of all its folders are cities: {names}. To keep to one, choose it."
        source.warn(Advice(text, "sheet"))
    if shapes:
        source.warn(f"Only points are cities, which leaves out {counted(shapes, 'shape')}.")
    if unplaced:
        source.warn(f"Left out for want of coordinates: {listed(unplaced, _NAMED)}.")
    if linked:
        source.warn("Its links to other maps are not followed.")
    if len(folders) < 2:
        places.drop("folder")
    return places.reading(source, options, [*filter(None, folders)] if len(folders) > 1 else ())


def _unpacked(source: Source) -> Source:
    """A KMZ's main document is the first at its top level."""
    if not source.head.startswith(b"PK"):
        return source
    with source.archive() as archive:
        names = [name for name in archive.namelist() if name.lower().endswith(".kml")]
    if not names:
        raise InputError("This archive holds no KML file.")
    return source.member(min(names, key=lambda name: name.count("/")))


def _text(element: Element, tag: str) -> str:
    return (element.findtext(tag) or "").strip()


def _angles(coordinates: str) -> tuple[str | None, str | None]:
    """Latitude and longitude, from "longitude,latitude,height"."""
    parts = re.split(r"\s*,\s*|\s+", coordinates.rstrip(","))
    if len(parts) > 3:
        raise InputError(f"{quoted(coordinates)} is not one point's longitude and latitude.")
    return (parts[1], parts[0]) if len(parts) > 1 else (None, None)


def _name_and_facts(placemark: Element, options: ReadOptions) -> tuple[str, dict[str, str]]:
    facts = {"address": _text(placemark, "address")}
    for data in (*placemark.iter("data"), *placemark.iter("simpledata")):
        facts[data.get("name", "").strip()] = _text(data, "value") or (data.text or "").strip()
    words = (html := _text(placemark, "description")) and _without_markup(html)
    if words and not any(f"{heading}:" in words for heading in facts if heading != "address"):
        facts = described(words) | {heading: text for heading, text in facts.items() if text}
    named = {name_key(heading): heading for heading in facts}
    asked, name = name_key(str(options.columns.get("name", "name"))), _text(placemark, "name")
    if asked in named and (asked != "name" or not name):
        name = facts.pop(named[asked])
    return name, facts


def _without_markup(html: str) -> str:
    lines = re.sub(r"(?i)<(br|/p|/div|/tr|/li)\b[^<>]*>", "\n", html)
    return unescape(re.sub(r"</?[a-zA-Z][^<>]*>", " ", lines))


def _why_empty(unplaced: bool, linked: bool) -> str:
    if unplaced:
        return "Its placemarks have no coordinates. Export the map again from Google Earth."
    if linked:
        return "It only links to a map on the web. Export that map with its data, not as a link."
    return "It holds no points. A line or an area is not a list of stops."
