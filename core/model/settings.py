"""The one table of a problem's settings. The command line, the form, suites and projects read it.

A row says how a keyword field of `Problem` is named, typed and explained. Its type, its default
and the values that it may take are `Problem`'s own.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

from core.arrays import Cities
from core.model import kinds
from core.model.instance import Instance
from core.model.kinds import Kind, Numbering, Warn
from core.model.problem import Problem

Settings = dict[str, Any]  # the keywords of `Problem`, which need not make a valid one

_FIELDS = {field.name: field for field in fields(Problem)}


@dataclass(frozen=True)
class Setting:
    name: str  # of the field, and of the member in a project file
    kind: Kind
    _: KW_ONLY
    alias: str = ""  # what users call it, if not by its name
    placeholder: str | None = None  # stands for the value in the command line's help
    help: str  # on the command line
    title: str = ""  # in the form, which has a row for every setting with a title
    hint: str = ""  # that row's tooltip
    blank: str = "No limit"  # what an empty field means
    total_only: bool = False  # the form offers it only while the total is minimised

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


_ROWS = (
    Setting(
        "objective",
        kinds.OBJECTIVE,
        help="minimise the sum of all routes (the default), the longest route or the longest leg",
        title="Minimise",
        hint="The objective",
    ),
    Setting(
        "salesmen",
        kinds.SALESMEN,
        placeholder="M|A..B|any",
        help="how many routes (default 1)",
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
)

SETTINGS = {setting.name: setting for setting in _ROWS}


def settings_of(problem: Problem) -> Settings:
    return {name: getattr(problem, name) for name in SETTINGS}


def overridden(
    settings: Mapping[str, Any], given: Mapping[str, Any], instance: Instance, warn: Warn
) -> Settings:
    """`settings` with the parsed values that a user gave. An end alone opens every route."""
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
    return merged


def renumbered(settings: Mapping[str, Any], numbering: Numbering) -> Settings:
    """Whatever names a city that is gone is dropped, or becomes None."""
    return {
        name: SETTINGS[name].kind.renumber(value, numbering) for name, value in settings.items()
    }


def carry_settings(settings: Mapping[str, Any], places: Cities | None) -> Settings:
    """Renumber the cities as `Edit.places` says. The first city stands in for a removed depot."""
    if places is None:
        return dict(settings)
    carried = renumbered(
        {"depot": 0, **settings}, lambda city: int(places[city]) if places[city] >= 0 else None
    )
    carried["depot"] = carried["depot"] or 0
    if carried.get("end") == carried["depot"]:
        carried["end"] = None
    return carried
