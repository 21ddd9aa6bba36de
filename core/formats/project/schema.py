"""The members of project.json and their types. In a file, cities count from 1.

A damaged file must fail here, and not in the middle of a run.
"""

import sys
from typing import Annotated, Any, NotRequired, TypedDict

import msgspec
from msgspec import Meta

from core.model.problem import Objective
from core.model.result import Status

Finite = Annotated[float, Meta(ge=-sys.float_info.max, le=sys.float_info.max)]
Member = str  # the name of an array in the archive


class InstanceRecord(TypedDict):
    name: str
    comment: str
    metric: str
    values: Member
    names: tuple[str, ...] | None
    display: Member | None
    display_geographic: bool
    depot: int
    fixed_legs: list[tuple[int, int]]
    predecessors: Member | None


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


class IncumbentRecord(TypedDict):
    seconds: Finite
    routes: Member


class RunRecord(TypedDict):
    title: str
    outdated: bool
    ticked: bool
    instance: Annotated[int, Meta(ge=0)]
    settings: dict[str, Any]
    options: OptionsRecord
    answer: AnswerRecord
    incumbents: list[IncumbentRecord]


class ProjectRecord(TypedDict):
    format: NotRequired[str]
    version: int
    written_by: NotRequired[str]
    instances: Annotated[list[InstanceRecord], Meta(min_length=1)]
    settings: dict[str, Any]  # each has the type of its field in `Problem`
    options: OptionsRecord
    runs: list[RunRecord]


def checked(value: object, expected: Any, place: str = "") -> Any:
    """Parsed JSON as the expected type. Raises `ValueError` with the cause and the place."""
    try:
        return msgspec.convert(value, expected)
    except msgspec.ValidationError as error:
        cause = str(error).replace(" - at `$.", " at `")
        raise ValueError(f"{place}: {cause}" if place else cause) from error
