"""The options that make a problem of a file, shared by `solve`, `check` and `convert`."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from cli.terminal import warn
from core.errors import InputError
from core.formats.options import Reading
from core.formats.problems import settings_under
from core.model import kinds
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.settings import TYPED, Settings

_T = TypeVar("_T")


def add_problem_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the problem", "CITY is a position in the file, from 1, or a name; name=3 is the name 3."
    ).add_argument
    for setting in TYPED.values():
        add(
            "--" + setting.key.replace("_", "-"),
            dest=setting.name,
            action="append" if setting.kind.repeats else "store",
            type=_argument_type(setting.kind.parse),
            choices=setting.kind.choices,
            metavar=setting.placeholder,
            help=setting.help,
        )
    add("--unrounded", action="store_true", help="ignore TSPLIB's rounding of planar distances")


def problem_from(arguments: argparse.Namespace, reading: Reading) -> Problem:
    instance, settings = settings_from(arguments, reading)
    return Problem(instance, **settings)


def settings_from(arguments: argparse.Namespace, reading: Reading) -> tuple[Instance, Settings]:
    """The options override the settings that the files bring."""
    if arguments.unrounded:
        instance = replace(reading.instance, distances=reading.instance.distances.unrounded())
        reading = replace(reading, instance=instance)
    settings = settings_under(given_settings(arguments), reading, lambda text: warn([text]))
    return reading.instance, settings


def given_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    return given(arguments, *TYPED)


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of the named options that the command line sets."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _argument_type(parse: Callable[[str], _T]) -> Callable[[str], _T]:
    """argparse shows the message of its own exception only."""

    def parse_argument(text: str) -> _T:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error).removesuffix(".")) from None

    return parse_argument


whole_number, number = _argument_type(kinds.whole_number), _argument_type(kinds.number)
