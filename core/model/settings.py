"""The one table of a problem's settings. The command line, the form, suites and projects read it.

A row says how a keyword field of `Problem` is named, typed and explained. Its type, its default
and the values that it may take are `Problem`'s own.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

import numpy as np

from core.arrays import Cities
from core.model import kinds
from core.model.instance import Instance
from core.model.kinds import Kind, Numbering, Warn
from core.model.problem import Objective, Problem

Settings = dict[str, Any]  # the keywords of `Problem`, which need not make a valid one

_FIELDS = {field.name: field for field in fields(Problem)}


@dataclass(frozen=True)
class Setting:
    name: str  # of the field, and of the member in a project file
    kind: Kind
    _: KW_ONLY
    alias: str = ""  # what users call it, if not by its name
    placeholder: str | None = None  # stands for the value in the command line's help
    help: str = ""  # on the command line, which has an option for every setting with a help
    title: str = ""  # in the form, which has a row for every setting with a title
    hint: str = ""  # that row's tooltip
    blank: str = "No limit"  # what an empty field means
    total_only: bool = False  # the form offers it only while the total is minimised
    workday: bool = False  # giving it switches on the rules of a file that has a plainer meaning

    @property
    def key(self) -> str:
        """Its key in a suite, and with hyphens its option on the command line."""
        return self.alias or self.name

    @property
    def type(self) -> Any:
        return _FIELDS[self.name].type

    @property
    def default(self) -> Any:
        field = _FIELDS[self.name]
        return field.metadata.get("neutral", field.default)

    def shown(self, value: Any, *, clock: bool) -> str:
        """A value as it would be typed. With `clock`, a time gets its unit."""
        return ((clock and self.kind.show_minutes) or self.kind.show)(value)


_ROWS = (
    Setting(
        "objective",
        kinds.OBJECTIVE,
        help="minimise the sum of all routes (the default), the longest route, the longest day "
        "with its service and waiting, or the longest leg",
        title="Minimise",
        hint="The objective",
    ),
    Setting(
        "salesmen",
        kinds.SALESMEN,
        placeholder="M|A..B|any",
        help="how many routes (default 1, or any with a fleet or a capacity)",
        title="Salesmen",
        hint="How many routes there are, open ones included. Each has at least one stop.",
    ),
    Setting(
        "open_routes",
        kinds.COUNT_OR_ALL,
        alias="open",
        placeholder="Q|all",
        help="how many routes do not return to the depot (default 0)",
        title="Open routes",
        hint="How many of the routes do not return to the depot (open-close mTSP)",
    ),
    Setting(
        "depot",
        kinds.DEPOT,
        placeholder="CITY|central",
        help="where every route starts (default 1)",
        title="Depot",
        hint="Where every route starts: a number or a name",
    ),
    Setting(
        "end",
        kinds.CITY,
        placeholder="CITY",
        help="where every open route ends; alone, it opens them all",
        title="They end at",
        hint="Where every open route ends",
        blank="Anywhere",
    ),
    Setting(
        "min_stops",
        kinds.COUNT,
        placeholder="K",
        help="the fewest stops on a route",
        title="Fewest stops",
        hint="On each route, without the depot and the end",
    ),
    Setting(
        "max_stops",
        kinds.COUNT,
        placeholder="K",
        help="the most stops on a route",
        title="Most stops",
        hint="On each route (capacity, with unit demands)",
    ),
    Setting(
        "min_length",
        kinds.NUMBER,
        placeholder="L",
        help="the shortest that a route may be",
        title="Least length",
        hint="The shortest that any one route may be",
    ),
    Setting(
        "max_length",
        kinds.NUMBER,
        placeholder="L",
        help="the longest that a route may be",
        title="Length limit",
        hint="The longest that any one route may be",
    ),
    Setting(
        "salesman_cost",
        kinds.NUMBER,
        placeholder="C",
        help="added to the total for each route",
        title="Fixed cost",
        hint="Added to the total for each salesman. Only for the total length.",
        blank="0",
        total_only=True,
    ),
    Setting(
        "forbidden",
        kinds.LEGS,
        alias="forbid",
        placeholder="A:B",
        help="a leg that no route may take",
    ),
    Setting(
        "required",
        kinds.LEGS,
        alias="require",
        placeholder="A:B",
        help="a leg that some route must take",
    ),
    Setting(
        "capacity",
        kinds.NUMBER,
        placeholder="LOAD",
        help="the most demand on a route",
        title="Capacity",
        hint="The most demand on one route",
        workday=True,
    ),
    Setting(
        "shift",
        kinds.SHIFT,
        placeholder="A-B",
        help="when salesmen may leave and must have finished, such as 8:00-17:00",
        title="Shift",
        hint="When salesmen may leave and must have finished, such as 8:00-17:00",
        blank="Any time",
        workday=True,
    ),
    Setting(
        "max_duration",
        kinds.TIME,
        placeholder="TIME",
        help="the longest that a route may take, with service and waiting, such as 7h30",
        title="Longest day",
        hint="From leaving to finishing, with service and waiting, such as 7 h 30",
        workday=True,
    ),
    Setting(
        "service",
        kinds.TIME,
        placeholder="TIME",
        help="how long a visit lasts, unless the stop says otherwise",
        title="Visit lasts",
        hint="The service time of a stop that has none of its own, such as 10 min",
        blank="0",
        workday=True,
    ),
    Setting(
        "skip_cost",
        kinds.NUMBER,
        placeholder="C",
        help="any stop may be left out at this cost, unless it has a cost of its own",
        title="Cost to skip",
        hint="Any stop may be left out at this cost. Only for the total length.",
        blank="Visit all",
        total_only=True,
        workday=True,
    ),
    Setting(
        "speed",
        kinds.NUMBER,
        placeholder="V",
        help="the distance covered in an hour; times are then minutes",
        title="Speed",
        hint="The distance covered in an hour. Without it, a leg takes as long as it is.",
        blank="None",
        workday=True,
    ),
    Setting("durations", kinds.DURATIONS, workday=True),
    Setting("clock", kinds.FLAG),
    Setting("stop_data", kinds.STOP_DATA, alias="stops", workday=True),
    Setting("fleet", kinds.FLEET, workday=True),
    Setting("pins", kinds.PINS),
    Setting("locks", kinds.LOCKS),
)

SETTINGS = {setting.name: setting for setting in _ROWS}
TYPED = {name: setting for name, setting in SETTINGS.items() if setting.help}


def settings_of(problem: Problem) -> Settings:
    return {name: getattr(problem, name) for name in SETTINGS}


def speak_of_a_workday(given: Mapping[str, Any]) -> bool:
    """Whether a user's settings switch on the rules of a table or a CVRP file."""
    named = any(SETTINGS[name].workday for name, value in given.items() if value is not None)
    return named or given.get("objective") == Objective.LONGEST_DAY


def overridden(
    settings: Mapping[str, Any], given: Mapping[str, Any], instance: Instance, warn: Warn
) -> Settings:
    """`settings` with the parsed values that a user gave.

    An end alone opens every route, and a time with a unit sets the clock.
    """
    merged = {"depot": instance.depot, **settings}
    for name, parsed in given.items():
        kind = SETTINGS[name].kind
        if kind.repeats:
            items = (kind.locate(item, instance, warn) for item in parsed)
            merged[name] = (*merged.get(name, ()), *items)
        else:
            merged[name] = kind.locate(parsed, instance, warn)
    if "end" in given and "open_routes" not in given:
        merged["open_routes"] = merged.get("open_routes") or "all"
    if any(map(kinds.has_unit, given.values())):
        merged["clock"] = True
    if "shift" in given and (merged.get("clock") or merged.get("speed") or instance.streets):
        kinds.warn_of_bare_shift(given["shift"], warn)
    return merged


def renumbered(settings: Mapping[str, Any], numbering: Numbering) -> Settings:
    """Whatever names a city that is gone is dropped, or becomes None."""
    return {
        name: SETTINGS[name].kind.renumber(value, numbering) for name, value in settings.items()
    }


def carry_settings(
    settings: Mapping[str, Any], places: Cities | None, size: int | None = None
) -> Settings:
    """Follow an edit that moved the cities as `Edit.places` says, and left `size` of them.

    The first city stands in for a removed depot, and a new city gets a blank row in each table.
    """
    carried = dict(settings)
    if places is not None:
        carried = renumbered(
            {"depot": 0, **settings}, lambda city: int(places[city]) if places[city] >= 0 else None
        )
        if carried["depot"] is None:
            carried |= _without_pins_at(0, carried) | {"depot": 0}
        if carried.get("end") == carried["depot"]:
            carried["end"] = None
    for name, table in settings.items():
        if (take := SETTINGS[name].kind.take) and table:
            rows = _origins(places, SETTINGS[name].kind.rows(table), size)
            carried[name] = table if rows is None else take(table, rows)
    return carried


def _without_pins_at(depot: int, settings: Settings) -> Settings:
    ties: Settings = {name: settings[name] for name in ("pins", "locks") if name in settings}
    return renumbered(ties, lambda city: None if city == depot else city)


def _origins(places: Cities | None, before: int, after: int | None) -> Cities | None:
    """Each city's old number, or -1 if it is new. None if all are as they were."""
    if places is None:
        if after in (None, before):
            return None
        places = np.arange(before, dtype=np.int32)
    kept = np.flatnonzero(places >= 0)
    origins = np.full(len(kept) if after is None else after, -1, np.int32)
    origins[places[kept]] = kept
    return origins
