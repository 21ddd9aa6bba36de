"""A project and its parts, to and from the records that `schema` describes."""

import math
from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from core.arrays import Cities, CityTable
from core.formats.answer import answer_of
from core.formats.project.arrays import Arrays
from core.formats.project.contents import Project, SavedRun
from core.formats.project.schema import (
    AnswerRecord,
    InstanceRecord,
    OptionsRecord,
    ProjectRecord,
    RunRecord,
    checked,
)
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.result import Moment, Result
from core.model.settings import SETTINGS, Settings, renumbered, settings_of
from core.model.solution import Routes
from core.runs.options import Options
from core.version import VERSION

FORMAT_VERSION = 1


def project_record(project: Project, arrays: Arrays) -> ProjectRecord:
    instances = list(dict.fromkeys([project.instance, *(r.problem.instance for r in project.runs)]))
    return {
        "format": "toursmith",
        "version": FORMAT_VERSION,
        "written_by": VERSION,
        "instances": [_instance_record(instance, arrays) for instance in instances],
        "settings": _settings_record(project.settings),
        "options": _options_record(project.options),
        "runs": [_run_record(run, instances, arrays) for run in project.runs],
    }


def project_from(document: object, arrays: Arrays) -> Project:
    record: ProjectRecord = checked(document, ProjectRecord)
    instances = [_instance_from(each, arrays) for each in record["instances"]]
    return Project(
        instances[0],
        _settings_from(record["settings"], instances[0].size),
        Options(**record["options"]),
        tuple(_run_from(each, instances, arrays) for each in record["runs"]),
    )


def result_from(answer: object, size: int) -> Result:
    """The inverse of `answer_of`. Raises `ValueError` for a damaged answer."""
    members = checked(answer, AnswerRecord)
    routes = tuple(tuple(_city_from(city, size) for city in route) for route in members["routes"])
    if len(routes) != len(members["lengths"]):
        raise ValueError("the routes and their lengths do not match")
    history = tuple(Moment(**moment) for moment in members["history"])
    return Result(**members | {"routes": routes, "history": history})


def _city_from(number: int, size: int) -> int:
    if not 1 <= number <= max(1, size):
        raise ValueError(f"there is no city {number}")
    return number - 1


def _settings_record(settings: Mapping[str, Any]) -> dict[str, Any]:
    used = {name: value for name, value in settings.items() if value or SETTINGS[name].help}
    return renumbered(used, lambda city: int(city) + 1)


def _settings_from(record: dict[str, Any], size: int) -> Settings:
    settings = {}
    for name, value in record.items():
        if name not in SETTINGS:
            raise ValueError(f"there is no setting {name!r:.40}")
        if isinstance(value, float) and not math.isfinite(value):
            raise ValueError(f"{name} is not a finite number")
        settings[name] = checked(value, SETTINGS[name].type, name)
    return renumbered(settings, lambda number: _city_from(number, size))


def _options_record(options: Options) -> OptionsRecord:
    names = OptionsRecord.__annotations__
    return cast(OptionsRecord, {name: getattr(options, name) for name in names})


def _instance_record(instance: Instance, arrays: Arrays) -> InstanceRecord:
    ways = instance.predecessors
    return {
        "name": instance.name,
        "comment": instance.comment,
        "metric": instance.distances.metric.name.lower(),
        "values": arrays.put(instance.distances.values),
        "names": instance.names,
        "display": None if instance.display is None else arrays.put(instance.display),
        "display_geographic": instance.display_geographic,
        "depot": instance.depot + 1,
        "fixed_legs": [(a + 1, b + 1) for a, b in instance.fixed_legs],
        "predecessors": None if ways is None else arrays.put(ways),
    }


def _instance_from(record: InstanceRecord, arrays: Arrays) -> Instance:
    metric, values = Metric[record["metric"].upper()], arrays.get(record["values"], np.float64)
    size = len(values)
    if metric is Metric.MATRIX:
        distances = Distances.from_matrix(values, copy=False)
    else:
        distances = Distances.from_points(values, metric)
    display = predecessors = None
    if record["display"] is not None:
        display = Distances.from_points(arrays.get(record["display"], np.float64)[:, :2]).values
    if record["predecessors"] is not None:
        predecessors = _checked_ways(arrays.get(record["predecessors"], np.int32), size)
    return Instance(
        distances,
        name=record["name"],
        comment=record["comment"],
        names=record["names"],
        display=display,
        display_geographic=record["display_geographic"],
        depot=_city_from(record["depot"], size),
        fixed_legs=tuple(
            (_city_from(a, size), _city_from(b, size)) for a, b in record["fixed_legs"]
        ),
        predecessors=predecessors,
    )


def _checked_ways(predecessors: CityTable, size: int) -> CityTable:
    """Every way must lead back to its start, or following it would never end."""
    if predecessors.shape != (size, size):
        raise ValueError("the ways are for other cities")
    for start, row in enumerate(predecessors):
        back = np.where(row < 0, np.arange(size), row)
        back[start] = start
        for _ in range(size.bit_length()):
            back = back[back]
        if (back[row >= 0] != start).any():
            raise ValueError(f"a way from city {start + 1} is broken")
    return predecessors


def _run_record(run: SavedRun, instances: list[Instance], arrays: Arrays) -> RunRecord:
    return {
        "title": run.title,
        "outdated": run.outdated,
        "ticked": run.ticked,
        "instance": instances.index(run.problem.instance),
        "settings": _settings_record(settings_of(run.problem)),
        "options": _options_record(run.options),
        "answer": cast(AnswerRecord, answer_of(run.result)),
        "incumbents": [
            {"seconds": seconds, "routes": arrays.put(_joined(routes))}
            for seconds, routes in run.incumbents
        ],
    }


def _run_from(record: RunRecord, instances: list[Instance], arrays: Arrays) -> SavedRun:
    instance = instances[record["instance"]]
    size = instance.size
    return SavedRun(
        Problem(instance, **_settings_from(record["settings"], size)),
        Options(**record["options"]),
        result_from(record["answer"], size),
        outdated=record["outdated"],
        title=record["title"],
        ticked=record["ticked"],
        incumbents=tuple(
            (each["seconds"], _parted(arrays.get(each["routes"], np.int32, 1), size))
            for each in record["incumbents"]
        ),
    )


def _joined(routes: Routes) -> Cities:
    """Routes in one array: cities from 1, and a 0 after each route."""
    return np.array([city for route in routes for city in (*route, -1)], dtype=np.int32) + 1


def _parted(joined: Cities, size: int) -> Routes:
    if joined.min(initial=0) < 0 or joined.max(initial=0) > size:
        raise ValueError("routes visit a city that does not exist")
    parts = np.split(joined - 1, np.flatnonzero(joined == 0) + 1)
    return tuple(tuple(part[:-1].tolist()) for part in parts if len(part) > 1)
