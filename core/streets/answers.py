"""The members of OSRM's answers that are read. It is imported on use, as msgspec is slow to."""

from typing import TypeVar

import msgspec
from msgspec import Struct

from core.streets.connection import Answer, ServerError

_T = TypeVar("_T")


class Outcome(Struct):
    code: str
    message: str = ""


class Waypoint(Struct):
    distance: float  # metres from the place that was asked for


class Table(Struct):
    distances: list[list[float | None]]
    durations: list[list[float | None]]
    sources: list[Waypoint]


class Line(Struct):
    coordinates: list[tuple[float, float]]


class Step(Struct):
    geometry: Line


class RouteLeg(Struct):
    steps: list[Step]


class Route(Struct):
    legs: list[RouteLeg]


class Routes(Struct):
    routes: list[Route]


def parsed(answer: Answer, expected: type[_T], server: str) -> _T:
    if answer.status == 200:
        try:
            return msgspec.json.decode(answer.body, type=expected)
        except (msgspec.DecodeError, UnicodeError):
            pass
    if (outcome := outcome_of(answer)) is None and answer.status != 200:
        raise ServerError(f"{server} answered with the status {answer.status}, and no roads.")
    if outcome is None or outcome.code == "Ok":
        raise ServerError(f"{server} gave an answer that is incomplete, or is not OSRM's.")
    words = "".join(filter(str.isprintable, (outcome.message or outcome.code)[:200]))
    raise ServerError(f"{server} refused: {words.rstrip('.')}.")


def outcome_of(answer: Answer) -> Outcome | None:
    try:
        return msgspec.json.decode(answer.body, type=Outcome)
    except (msgspec.DecodeError, UnicodeError):
        return None
