"""The options that say how to read a file, which every command that takes one shares."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from cli.problem_options import given_settings
from cli.roads import add_road_options, road_options, watching
from cli.terminal import say, warn
from core.errors import InputError
from core.formats.options import (
    ADDRESS_ROLES,
    SEPARATORS,
    STOP_ROLES,
    Column,
    Kind,
    Reading,
    ReadOptions,
)
from core.formats.problems import options_under
from core.formats.rounding import ROUNDINGS
from core.model.instance import Instance

_DECIMALS = {"point": ".", "comma": ","}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (all worked out from it unless given)")
    add = group.add_argument
    add("--kind", choices=[str(kind) for kind in Kind], help="what a table holds")
    add("--sheet", metavar="NAME", help="a workbook's sheet, by name or number; a KML folder")
    add("--first-row", type=int, metavar="N", help="where the table begins, its header included")
    add("--header", action=argparse.BooleanOptionalAction, help="whether there are headings")
    add(
        "--columns",
        action="append",
        metavar="ROLE=COLUMN,...",
        help="name, x, y, z, latitude, longitude, from, to, cost, reverse_cost, "
        f"{', '.join((*ADDRESS_ROLES, *STOP_ROLES))}; "
        "each by heading, number or letter, or none: name=Town,x=3,y=D",
    )
    add("--separator", metavar="MARK", help=f"{', '.join(SEPARATORS)} or any one character")
    add("--decimal", metavar="MARK", help="the decimal mark: point or comma")
    add("--encoding", metavar="NAME", help="such as utf-8, cp1252 or shift_jis")
    add("--no-road", type=float, metavar="NUMBER", help="a number that means no road, such as 0")
    ways = group.add_mutually_exclusive_group()
    for flag, two_way, meaning in (
        ("--two-way", True, "every listed road also leads back"),
        ("--one-way", False, "a road leads only the way that it is listed"),
    ):
        ways.add_argument(flag, dest="two_way", action="store_const", const=two_way, help=meaning)
    add("--pass-through", action="store_true", help="let legs pass through other cities")
    add("--rounding", choices=ROUNDINGS, help="of planar distances; tenths cuts off the rest")
    add = parser.add_argument_group("a working day").add_argument
    add(
        "--file-rules",
        action=argparse.BooleanOptionalAction,
        help="obey the file's loads, times, depot and fleet (any option of a working day does)",
    )
    add("--stops", metavar="FILE", help="a table of the stops' loads and times, by city or name")
    add("--fleet", metavar="FILE", help="a table with a row for each kind of salesman")
    add("--fleet-sheet", metavar="NAME|none", help="the workbook's sheet that holds the fleet")
    add("--durations", metavar="FILE", help="a matrix of travel times")
    add_road_options(parser)


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    separator = "\t" if arguments.separator == r"\t" else arguments.separator
    return ReadOptions(
        kind=arguments.kind,
        sheet=arguments.sheet,
        first_row=arguments.first_row,
        header=arguments.header,
        columns=_columns(arguments.columns or ()),
        separator=SEPARATORS.get(separator, separator),
        decimal=_DECIMALS.get(arguments.decimal, arguments.decimal),
        encoding=arguments.encoding,
        no_road=arguments.no_road,
        two_way=arguments.two_way,
        pass_through=arguments.pass_through,
        rounding=arguments.rounding,
        file_rules=arguments.file_rules,
        stops=arguments.stops,
        fleet=arguments.fleet,
        fleet_sheet="" if arguments.fleet_sheet == "none" else arguments.fleet_sheet,
        durations=arguments.durations,
    )


def reading_from(arguments: argparse.Namespace) -> Reading:
    """Read `arguments.file`, and print what was understood and the warnings."""
    given = given_settings(arguments)
    options = options_under(given, read_options(arguments))
    with watching() as watch:
        reading = road_options(arguments).read(arguments.file, options, given, watch)
    preview = reading.preview
    if summary := f"{preview.summary} {preview.rules.summary}" if preview else reading.summary:
        say(f"Read {Path(arguments.file).name}: {summary.strip()}")
    warn(reading.warnings)
    return reading


def read_from(arguments: argparse.Namespace) -> Instance:
    return reading_from(arguments).instance


def _columns(lists: Iterable[str]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for pair in (pair for text in lists for pair in text.split(",")):
        role, _, column = (part.strip() for part in pair.partition("="))
        if not column:
            raise InputError(f"--columns takes ROLE=COLUMN, such as x=3, not '{pair}'.")
        columns[role.lower().replace("-", "_")] = None if column.lower() == "none" else column
    return columns
