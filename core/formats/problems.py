"""From a file and a user's settings to a problem, for commands, suites, scripts and the window.

`given` holds what the user typed, by the settings' names and as their kinds parse it.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.formats.options import Reading, ReadOptions
from core.model.kinds import Warn
from core.model.problem import Problem
from core.model.settings import Settings, overridden, settings_of, speak_of_a_workday


def options_under(given: Mapping[str, Any], options: ReadOptions) -> ReadOptions:
    """How to read for these settings: those of a working day switch the file's rules on."""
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
