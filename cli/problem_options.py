"""The options that make a problem of a file, shared by `solve` and `check`."""

import argparse
import re
from dataclasses import replace
from typing import Any, Literal

from cli.terminal import warn
from core.errors import InputError
from core.formats.options import Reading
from core.model.cities import central_city, find_city
from core.model.instance import Instance, Leg
from core.model.problem import Objective, Problem, Salesmen
from core.model.warm_start import settings_of

_AS_GIVEN = (
    "objective",
    "salesmen",
    "open_routes",
    "min_stops",
    "max_stops",
    "max_length",
    "salesman_cost",
)


def add_problem_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the problem", "CITY is a position in the file, from 1, or a name; name=3 is the name 3."
    ).add_argument
    add(
        "--objective",
        choices=[str(objective) for objective in Objective],
        help="minimise the sum of all routes (the default), the longest route or the longest leg",
    )
    add("--salesmen", type=_salesmen, metavar="M|A..B|any", help="how many routes (default 1)")
    add(
        "--open",
        dest="open_routes",
        type=_open_routes,
        metavar="Q|all",
        help="how many routes do not return to the depot (default 0)",
    )
    add("--depot", metavar="CITY|central", help="where every route starts (default 1)")
    add("--end", metavar="CITY", help="where every open route ends; alone, it opens them all")
    add("--min-stops", type=whole_number, metavar="K", help="the fewest stops on a route")
    add("--max-stops", type=whole_number, metavar="K", help="the most stops on a route")
    add("--max-length", type=number, metavar="L", help="the longest that a route may be")
    add("--salesman-cost", type=number, metavar="C", help="added to the total for each route")
    add("--forbid", action="append", metavar="A:B", help="a leg that no route may take")
    add("--require", action="append", metavar="A:B", help="a leg that some route must take")
    add("--unrounded", action="store_true", help="ignore TSPLIB's rounding of planar distances")


def problem_from(arguments: argparse.Namespace, reading: Reading) -> Problem:
    """A project file brings settings of its own, which the options override."""
    instance = reading.instance
    settings: dict[str, Any] = {"depot": instance.depot}
    if reading.problem is not None:
        settings = settings_of(reading.problem)
    if arguments.unrounded:
        instance = replace(instance, distances=instance.distances.unrounded())
    settings |= given(arguments, *_AS_GIVEN)
    if arguments.depot is not None:
        central = arguments.depot == "central"
        settings["depot"] = central_city(instance) if central else _city(instance, arguments.depot)
    if arguments.end is not None:
        settings["end"] = _city(instance, arguments.end)
        if arguments.open_routes is None:
            settings["open_routes"] = settings.get("open_routes") or "all"
    for name, texts in (("forbidden", arguments.forbid), ("required", arguments.require)):
        settings[name] = (*settings.get(name, ()), *(_leg(instance, text) for text in texts or ()))
    return Problem(instance, **settings)


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of the named options that the command line sets."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def whole_number(text: str) -> int:
    if not re.fullmatch(r"\s*[+-]?[0-9]{1,30}\s*", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number")
    return int(text)


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number") from None


def _salesmen(text: str) -> Salesmen:
    if text.lower() == "any":
        return "any"
    if not (found := re.fullmatch(r"\s*(-?[0-9]{1,18})\s*(?:\.\.\s*([0-9]{1,18})\s*)?", text)):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number, a range like 2..5, or 'any'")
    return (int(found[1]), int(found[2])) if found[2] else int(found[1])


def _open_routes(text: str) -> int | Literal["all"]:
    return "all" if text.lower() == "all" else whole_number(text)


def _city(instance: Instance, text: str) -> int:
    city, warning = find_city(instance, text)
    warn([warning])
    return city


def _leg(instance: Instance, text: str) -> Leg:
    """A name may hold a colon itself, so each one is tried as the divider."""
    failure = InputError(f"A leg is two cities with a colon between them, like 3:7, not '{text}'.")
    for colon in re.finditer(":", text):
        try:
            return _city(instance, text[: colon.start()]), _city(instance, text[colon.end() :])
        except InputError as error:
            failure = error
    raise failure
