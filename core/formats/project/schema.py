"""The members of project.json and their types. In a file, cities count from 1.

A damaged file must fail here, and not in the middle of a run.
"""

import sys
from typing import Annotated, Any, Literal, NotRequired, TypedDict

import msgspec
from msgspec import Meta

from core.model.problem import Objective
from core.model.result import Status
from core.model.streets import Cost, Travel

Finite = Annotated[float, Meta(ge=-sys.float_info.max, le=sys.float_info.max)]
Member = str  # the name of an array in the archive
Place = Annotated[int, Meta(ge=0)]
TakenBy = list[tuple[Place | None, Place | None]]  # each route's row, and its salesman in that row
ShiftRecord = tuple[Finite, Finite | Literal["never"]]


class DistancesRecord(TypedDict):
    metric: str
    values: Member


class StopsRecord(TypedDict, total=False):
    demand: Member
    service: Member
    earliest: Member
    latest: Member
    skip_cost: Member
    salesman: list[list[str]] | None


class FleetRowRecord(TypedDict, total=False):
    name: str
    count: int
    start: int | None
    end: int | Literal["anywhere"] | None
    capacity: Finite | None
    earliest: Finite | None
    latest: Finite | Literal["never"] | None
    max_duration: Finite | None
    min_length: Finite | None
    max_length: Finite | None
    min_stops: int | None
    max_stops: int | None
    cost: Finite | None


class StreetsRecord(TypedDict):
    source: str
    credit: str
    travel: Travel
    cost: Cost
    kilometres: Member
    minutes: Member
    places: Member
    offsets: Member
    ways: list[tuple[tuple[Finite, Finite, Finite, Finite], str]]


class InstanceRecord(DistancesRecord):
    name: str
    comment: str
    names: tuple[str, ...] | None
    display: Member | None
    display_geographic: bool
    depot: int
    fixed_legs: list[tuple[int, int]]
    predecessors: Member | None
    notes: NotRequired[dict[str, tuple[str, ...]]]
    streets: NotRequired[StreetsRecord | None]


class OptionsRecord(TypedDict, total=False):
    """The routes to start from, and tracing, belong to a moment and are not kept."""

    method: str
    time_limit: Finite | None
    iterations: int | None
    workers: int | None
    seed: int
    patience: Finite | None


class MomentRecord(TypedDict):
    seconds: Finite
    value: Finite | None
    bound: Finite | None


class AnswerRecord(TypedDict):
    status: Status
    value: Finite | None
    bound: Finite | None
    objective: Objective
    method: str
    routes: list[Annotated[list[int], Meta(min_length=1)]]
    lengths: tuple[Finite, ...]
    seconds: Finite
    seconds_to_best: Finite | None
    seed: int
    reason: str | None
    history: list[MomentRecord]
    nodes: int
    cuts: int
    taken_by: NotRequired[TakenBy]


class IncumbentRecord(TypedDict):
    seconds: Finite
    routes: Member
    taken_by: NotRequired[TakenBy]


class RunRecord(TypedDict):
    title: str
    name: NotRequired[str]
    outdated: bool
    ticked: bool
    most_stops: NotRequired[bool]
    instance: Place
    settings: dict[str, Any]
    options: OptionsRecord
    answer: AnswerRecord
    incumbents: list[IncumbentRecord]


class ProjectRecord(TypedDict):
    format: NotRequired[str]
    version: int
    written_by: NotRequired[str]
    instances: Annotated[list[InstanceRecord], Meta(min_length=1)]
    settings: dict[str, Any]  # see `setting_records`
    options: OptionsRecord
    runs: list[RunRecord]
    address_map: NotRequired[str | None]


def checked(value: object, expected: Any, place: str = "") -> Any:
    """Parsed JSON as the expected type. Raises `ValueError` with the cause and the place."""
    try:
        return msgspec.convert(value, expected)
    except msgspec.ValidationError as error:
        cause = str(error).replace(" - at `$.", " at `")
        raise ValueError(f"{place}: {cause}" if place else cause) from error
