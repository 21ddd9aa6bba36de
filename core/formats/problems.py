"""From a file and a user's settings to a problem, for commands, suites, scripts and the window.

`given` holds what the user typed, by the settings' names and as their kinds parse it.
"""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from core.errors import InputError, located
from core.formats.options import Reading, ReadOptions
from core.model.kinds import Warn
from core.model.problem import Problem
from core.model.settings import (
    SETTINGS,
    TYPED,
    Settings,
    overridden,
    settings_of,
    speak_of_a_workday,
)

Reader = Callable[[Path | str, ReadOptions, Mapping[str, Any]], Reading]
# For `roads`, `travel` and `cost` by name. `workers` has one, since a map is served by a process.
RoadReaders = Callable[[Mapping[str, Any]], Reader]


def problem_in(
    path: Path | str, settings: Mapping[str, Any], read: Reader
) -> tuple[Problem, list[str]]:
    """A file with all its rules under the keywords of `read_problem`, and the warnings."""
    of_reading = {field.name for field in fields(ReadOptions)}
    options: dict[str, Any] = {"file_rules": True}
    given, exact = {}, {}
    for name, value in settings.items():
        if name in of_reading and (name not in SETTINGS or isinstance(value, str | Path)):
            options[name] = value
        elif name not in SETTINGS:
            raise TypeError(f"read_problem() got an unexpected keyword argument '{name}'")
        elif isinstance(value, str) and name in TYPED:
            given[name] = _parsed(name, value)
        else:
            exact[name] = value
    reading = read(path, options_under(given | exact, ReadOptions(**options)), given | exact)
    found = list(reading.warnings)
    reading = replace(reading, settings={**reading.settings, **exact})
    return problem_of(reading, given, found.append), found


def _parsed(name: str, text: str) -> Any:
    kind = TYPED[name].kind
    try:
        return [text] if kind.repeats else kind.parse(text)
    except InputError as error:
        raise InputError(located(name, error.message)) from None


def options_under(given: Mapping[str, Any], options: ReadOptions) -> ReadOptions:
    """How to read for these settings: those of a working day switch the file's rules on.

    A speed takes the place of the file's own travel times.
    """
    if given.get("speed") is not None:
        options = replace(options, file_times=False)
    if options.file_rules is None and speak_of_a_workday(given):
        return replace(options, file_rules=True)
    return options


def problem_of(reading: Reading, given: Mapping[str, Any], warn: Warn) -> Problem:
    return Problem(reading.instance, **settings_under(given, reading, warn))


def settings_under(given: Mapping[str, Any], reading: Reading, warn: Warn) -> Settings:
    """The user's settings override those of the files, and a project's own give way to both."""
    stored = {} if reading.problem is None else settings_of(reading.problem)
    settings = overridden({**stored, **reading.settings}, given, reading.instance, warn)
    if stored.get("clock"):
        settings["clock"] = True
    if stored.get("salesmen") == 1 and "salesmen" not in {*given, *reading.settings}:
        unlimited = stored["fleet"] or stored["capacity"] is not None
        settings["salesmen"] = 1 if unlimited else None  # it was the default, which may now differ
    return settings
