"""Where each routing service keeps the distances, the durations and the places in its reply."""

import re
import unicodedata
from itertools import chain
from typing import Any, NamedTuple

from core.errors import InputError
from core.files import limits
from core.files.source import quoted

UNUSED = "_unused"  # under this key, the members beside a matrix that say nothing to the reader

_DISTANCES = ("distances", "distancematrix", "distmatrix", "matrix", "costs", "costmatrix")
_DURATIONS = ("durations", "durationmatrix", "times")
_NAMES = ("names", "cities", "labels", "addresses")
_OF_A_SERVICE = ("code", "sources", "metadata", "info")
_ENDS = (
    ("sources", "destinations"),
    ("sources", "targets"),
    ("originaddresses", "destinationaddresses"),
)


class Leg(NamedTuple):
    """One element of a reply that has an object for each. None is no road."""

    distance: Any
    seconds: Any
    ends: tuple[Any, Any] | None = None  # where the elements come in no order


class Place(NamedTuple):
    name: str
    position: tuple[float, float] | None = None  # longitude and latitude


class Reply(NamedTuple):
    """The matrices are as parsed, and not yet checked."""

    distances: Any
    seconds: Any = None
    origins: list[Place] | None = None
    destinations: list[Place] | None = None
    from_service: bool = True  # whose rows and columns may be different places


def boiled_down(given: dict[str, Any]) -> dict[str, Any] | Leg:
    """Keys lose their case and underscores, in which client libraries differ. Legs shrink."""
    members = {key.replace("_", "").lower(): value for key, value in given.items()}
    if members.keys() & {"originindex", "destinationindex"} or _is_first_element(members):
        return _route_element(members)
    if members.keys() & {"distance", "duration"} and ("status" in members or "toindex" in members):
        found = members.get("status", "OK") == "OK"
        amounts = members.get("distance"), members.get("duration", members.get("time"))
        return Leg(*(_amount(amount) if found else None for amount in amounts))
    if not members.keys().isdisjoint(_DISTANCES) and members.keys().isdisjoint(_OF_A_SERVICE):
        known = {*_DISTANCES, *_DURATIONS, *_NAMES, *chain(*_ENDS)}
        members[UNUSED] = [key for key in given if key.replace("_", "").lower() not in known]
    return members


def _is_first_element(members: dict[str, Any]) -> bool:
    """The one from origin 0 to destination 0 names neither."""
    keys = {"status", "duration", "staticduration", "distancemeters"}
    timed = members.keys() <= keys and isinstance(members.get("duration"), str)
    return timed or str(members.get("condition")).startswith("ROUTE_")


def _route_element(members: dict[str, Any]) -> Leg:
    """Of Google's Routes API, which leaves out whatever is zero."""
    ends = members.get("originindex", 0.0), members.get("destinationindex", 0.0)
    if members.get("condition") in ("ROUTE_NOT_FOUND", 2):
        return Leg(None, None, ends)
    status = members.get("status")
    if isinstance(status, dict) and status.get("code"):
        raise InputError(f"The service failed on one leg: {quoted(status.get('message'))}.")
    seconds = _amount(members.get("duration"))
    if isinstance(seconds, str) and re.fullmatch(r"\d+(\.\d+)?s", seconds):
        seconds = float(seconds[:-1])
    return Leg(members.get("distancemeters"), seconds, ends)


def _amount(given: Any) -> Any:
    if not isinstance(given, dict):
        return given
    keys = ("value", "inmeters", "inseconds", "seconds")
    return next((given[key] for key in keys if key in given), None)


def reply_in(document: Any) -> Reply | None:
    """None if the document holds no matrix."""
    if isinstance(document, list):
        if document and all(isinstance(leg, Leg) and leg.ends for leg in document):
            return _of_pairs(document)
        return Reply(document, from_service=False) if _is_table(document) else None
    if not isinstance(document, dict):
        return None
    named = [*_ENDS, *((key, key) for key in _NAMES)]
    sides = next(((a, b) for a, b in named if _places(document.get(a)) and b in document), named[0])
    origins, destinations = (_places(document.get(side)) for side in sides)
    rows = document.get("sourcestotargets")
    if isinstance(listed := document.get("rows"), list):
        rows = [row.get("elements") if isinstance(row, dict) else None for row in listed]
    if _is_table(rows):
        distances, seconds = _of_legs(rows)
        return Reply(distances, seconds, origins, destinations)
    tables = (rows if isinstance(rows, dict) else {}) | document
    distances, seconds = (
        next((tables[key] for key in keys if _is_table(tables.get(key))), None)
        for keys in (_DISTANCES, _DURATIONS)
    )
    if distances is None and seconds is None:
        return None
    from_service = not document.keys().isdisjoint(_OF_A_SERVICE)
    return Reply(distances, seconds, origins, destinations, from_service)


def _is_table(rows: Any) -> bool:
    return isinstance(rows, list) and bool(rows) and all(isinstance(row, list) for row in rows)


def _of_legs(rows: Any) -> list[Any]:
    """The distances and the seconds, each None if no leg has any."""
    legs = [[leg if isinstance(leg, Leg) else _failed(leg) for leg in row] for row in rows]
    tables = ([[leg[part] for leg in row] for row in legs] for part in (0, 1))
    return [t if any(cell is not None for row in t for cell in row) else None for t in tables]


def _failed(element: Any) -> Leg:
    """An element with nothing but a status such as ZERO_RESULTS, or one without its status."""
    if not isinstance(element, dict):
        raise InputError(f"{quoted(element)} is not the element of a distance matrix.")
    return Leg(_amount(element.get("distance")), _amount(element.get("duration")))


def _of_pairs(legs: list[Any]) -> Reply:
    if not all(type(end) is float and end >= 0 and end % 1 == 0 for g in legs for end in g.ends):
        raise InputError("An origin's or a destination's index is not a whole number.")
    height, width = (1 + int(max(leg.ends[side] for leg in legs)) for side in (0, 1))
    limits.check_matrix(max(height, width))
    by_ends = {leg.ends: leg for leg in legs}
    if len(by_ends) < len(legs):
        raise InputError("It lists a leg twice, as the replies to several requests would.")
    rows: list[list[Leg]] = [[] for _ in range(height)]
    for a, row in enumerate(rows):
        for b in range(width):
            if (a, b) not in by_ends and a != b:
                raise InputError(f"It has no element for origin {a} and destination {b}.")
            leg = by_ends.get((a, b), Leg(None, None))
            row.append(leg._replace(distance=0.0) if leg[:2] == (None, 0) else leg)
    distances, seconds = _of_legs(rows)
    measured = any(leg.distance is not None for leg in legs)
    return Reply(distances if measured else None, seconds)


def _places(given: Any) -> list[Place] | None:
    if _is_table(given) and len(given) == 1:  # as Valhalla once wrapped them
        given = given[0]
    return [*map(_place, given)] if isinstance(given, list) and given else None


def _place(given: Any) -> Place:
    if not isinstance(given, dict):
        given = {"name": given if isinstance(given, str) else ""}
    name = unicodedata.normalize("NFC", str(given.get("name") or "").strip())
    match given.get("location") or [given.get("lon"), given.get("lat")]:
        case [float(east), float(north)] if abs(east) <= 360 and abs(north) <= 90:
            return Place(name, (east, north))
    return Place(name)


def failure_in(document: Any) -> str | None:
    """What a service said instead of giving a matrix."""
    if isinstance(document, list) and len(document) == 1:
        document = document[0]
    if not isinstance(document, dict):
        return None
    if error := document.get("error"):
        return str(error.get("message") if isinstance(error, dict) else error)
    code = document.get("code") or ("rows" in document and document.get("status"))
    if isinstance(code, str) and code.upper() != "OK":
        return str(document.get("message") or document.get("errormessage") or code)
    return None
