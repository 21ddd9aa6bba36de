"""One run that an experiment asks for, and the suite that holds them in order."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.problem import Problem
from core.model.stop_data import StopData
from core.runs.options import Options

_DISTANCE_DIGESTS: WeakKeyDictionary[Distances, str] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Case:
    """A problem, how to run it, and what is known of its answer."""

    name: str  # of the instance
    problem: Problem
    options: Options
    _: KW_ONLY
    family: str = ""  # instances that are drawn alike, and so are averaged together
    reference: float | None = None  # the known optimum
    printed: float | None = None  # the figure in a paper
    printed_slack: float = 0.0  # how far another rounding of the distances may have moved it
    source: str = ""  # where that figure is printed
    tables: Mapping[str, str] = field(default_factory=dict)  # by setting, the file that gave it
    roads: Mapping[str, str] = field(default_factory=dict)  # its suite's keys for real roads

    @cached_property
    def problem_key(self) -> str:
        """The same for the same question, whatever the method."""
        instance = self.problem.instance
        costs = _distance_digest(instance.distances)
        if self.roads and instance.streets:  # a cyclist and a walker may differ only in their times
            costs += _distance_digest(instance.streets.minutes)
        return digest([self.name, costs, instance.fixed_legs, non_defaults(self.problem)])

    @cached_property
    def key(self) -> str:
        """What a saved run is found by. Journals hold it, so its recipe must never change."""
        return digest([self.problem_key, non_defaults(self.options)])


@dataclass(frozen=True, eq=False)
class Suite:
    """Cases in the order of their table. No two have the same key."""

    name: str
    cases: tuple[Case, ...]
    _: KW_ONLY
    measures: tuple[str, ...] = ()  # the statistics that answer its question
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "cases", tuple({case.key: case for case in self.cases}.values()))

    @property
    def key(self) -> str:
        return digest([case.key for case in self.cases])


def non_defaults(settings: Problem | Options | FleetRow) -> dict[str, Any]:
    """The fields that differ from their defaults, so that a new field changes no key."""
    return {
        each.name: int(value) if isinstance(value, float) and value.is_integer() else value
        for each in fields(settings)
        if each.kw_only
        and (value := getattr(settings, each.name)) != each.metadata.get("neutral", each.default)
    }


def digest(content: object) -> str:
    text = json.dumps(content, sort_keys=True, default=_stand_in)
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def _stand_in(table: object) -> object:
    """What counts of a table that JSON cannot hold."""
    match table:
        case Distances():
            return _distance_digest(table)
        case FleetRow():
            return table.name, non_defaults(table)
        case StopData():
            return {name: cells for name, cells in vars(table).items() if cells is not None}
        case np.ndarray():  # a blank cell's NaN has many spellings in bits
            return hashlib.sha256(np.where(np.isnan(table), np.nan, table).data).hexdigest()
    raise TypeError(f"{type(table).__name__} has no digest")


def _distance_digest(distances: Distances) -> str:
    if distances not in _DISTANCE_DIGESTS:
        values = hashlib.sha256(distances.values.data).hexdigest()
        _DISTANCE_DIGESTS[distances] = f"{distances.metric.name} {values}"
    return _DISTANCE_DIGESTS[distances]
