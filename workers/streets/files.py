"""Reading and writing files with real roads, for the commands and for scripts."""

import warnings
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from core.errors import Advice, InputError
from core.formats import problems, routes
from core.formats.addresses import looked_up
from core.formats.catalogue import Use, format_to_write
from core.formats.options import GREAT_CIRCLES, Preview, Reading, ReadOptions
from core.formats.project import SUFFIX
from core.formats.reading import read_instance
from core.model.instance import Instance
from core.model.kinds import Warn
from core.model.problem import Problem
from core.model.result import Result
from core.model.streets import Cost, Travel
from core.model.travel import ROADS_GIVE_TIMES
from core.model.ways import missing_ways
from core.streets.connection import host_of, is_address
from core.streets.findings import DRAWN_STRAIGHT
from core.streets.tables import awaiting_streets, with_cost
from core.streets.watch import Watch, unwatched
from workers.streets.memory import is_map
from workers.streets.router import Router, source_named

_Choice = TypeVar("_Choice", bound=StrEnum)

# A project may name any server. Positions go only to one that the user named to this process.
_named_servers: set[str] = set()


@dataclass(frozen=True)
class RoadOptions:
    """What is None stays as a project has it, or else is a car and the distance."""

    roads: str | Path | None = None
    travel: str | None = None
    cost: str | None = None

    def read(
        self,
        path: Path | str,
        options: ReadOptions,
        given: Mapping[str, Any],
        watch: Watch = unwatched,
    ) -> Reading:
        """Like `read_instance`, on these roads. `given` holds the user's settings."""
        if is_map(Path(path)):
            fault = f"{Path(path).name} is a map, and holds no stops."
            raise InputError(Advice(f"{fault} Name a table of places, and the map apart.", "roads"))
        travel, cost = _chosen(Travel, self.travel), _chosen(Cost, self.cost)
        progress = partial(watch, f"Reading {Path(path).name}")
        if self.roads is None:
            return _on_its_own_roads(read_instance(path, options, progress), travel, cost)
        if options.durations or any(given.get(name) is not None for name in ("speed", "durations")):
            raise InputError(ROADS_GIVE_TIMES)
        source = source_named(self.roads)
        if options.file_rules is None:
            options = replace(options, file_rules=True)
        if not is_address(source):
            options = replace(options, geocode=partial(looked_up, source, watch=watch))
        reading = read_instance(path, options, progress)
        before, found = reading.instance.streets, []
        if is_address(source):
            _named_servers.add(source)
            if travel:
                found.append("A server has one way of travel, and ignores the one that is chosen.")
        travel = travel or (before.travel if before else Travel.CAR)
        cost = cost or (before.cost if before else Cost.DISTANCE)
        with closing(Router(source, travel)) as router:
            instance = awaiting_streets(reading.instance, source, travel, cost)
            instance = router.measured(instance, watch)
            found += router.findings(instance, np.arange(instance.size), watch)
        problem, settings = reading.problem, dict(reading.settings)
        own = [settings.pop(name, None) for name in ("speed", "durations")]
        if any(own) or (problem and (problem.speed or problem.durations)):
            found.append("The roads' travel times take the place of the file's own.")
        return replace(
            reading,
            instance=instance,
            problem=problem and replace(problem, instance=instance, speed=None, durations=None),
            settings=settings,
            preview=reading.preview and _without_great_circles(reading.preview),
            warnings=(*reading.warnings, *found),
        )


def road_readers(watch: Watch = unwatched) -> problems.RoadReaders:
    """For the files of a suite."""
    return lambda asked: partial(RoadOptions(**asked).read, watch=watch)


def read_problem(
    path: Path | str,
    *,
    roads: str | Path | None = None,
    travel: str | None = None,
    cost: str | None = None,
    **settings: Any,
) -> Problem:
    """A file with all its rules, for a script. Warnings go through Python's `warnings`.

    `roads` names a map file or a server. Any other keyword is one of `ReadOptions`, or one of
    `Problem`, which overrides the file. Text is read as a user would type it, as in `depot="Mill"`.
    """
    asked = RoadOptions(roads, travel, cost)
    problem, found = problems.problem_in(path, settings, asked.read)
    for warning in found:
        warnings.warn(warning, stacklevel=2)
    return problem


def write_routes(path: Path | str, problem: Problem, result: Result) -> None:
    """The suffix picks the format. On real roads, routes follow the streets."""
    draw_for(path, problem, result, lambda warning: warnings.warn(warning, stacklevel=4))
    routes.write_routes(path, problem, result)


def holds_ways(path: Path | str, instance: Instance) -> bool:
    """Whether routes in a file of that name follow the streets."""
    written = format_to_write(path, Use.WRITE_ROUTES, instance)
    return written.geographic or SUFFIX in written.suffixes


def draw_for(
    path: Path | str, problem: Problem, result: Result, warn: Warn, watch: Watch = unwatched
) -> None:
    """Fetch the ways that the file will hold. Failing that, it is still worth writing."""
    instance, streets = problem.instance, problem.instance.streets
    if not (streets and holds_ways(path, instance) and missing_ways(instance, result.routes)):
        return
    try:
        if is_address(streets.source) and streets.source not in _named_servers:
            cure = f"To ask {host_of(streets.source)} for their ways, name that server."
            warn(Advice(f"{DRAWN_STRAIGHT} {cure}", "roads"))
            return
        with closing(Router(streets.source, streets.travel)) as router:
            router.draw(instance, result.routes, watch)
    except InputError as error:
        warn(f"{DRAWN_STRAIGHT} {error}")


def _on_its_own_roads(reading: Reading, travel: Travel | None, cost: Cost | None) -> Reading:
    streets = reading.instance.streets
    if travel and not (streets and streets.travel is travel):
        raise InputError(Advice("A way of travel needs a map file.", "roads"))
    if cost is None:
        return reading
    if streets is None:
        raise InputError(Advice("Choosing between distance and time needs real roads.", "roads"))
    instance = with_cost(reading.instance, cost)
    problem = reading.problem and replace(reading.problem, instance=instance)
    return replace(reading, instance=instance, problem=problem)


def _without_great_circles(preview: Preview) -> Preview:
    return replace(preview, summary=preview.summary.replace(f" {GREAT_CIRCLES}", ""))


def _chosen(kind: type[_Choice], text: str | None) -> _Choice | None:
    if text is not None and text not in tuple(kind):
        raise InputError(f"The {kind.__name__.lower()} must be one of: {', '.join(kind)}.")
    return None if text is None else kind(text)
