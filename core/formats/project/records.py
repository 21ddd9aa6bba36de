"""A project and its parts, to and from the records that `schema` describes."""

from typing import cast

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
    TakenBy,
    checked,
)
from core.formats.project.setting_records import (
    SettingsReader,
    city_from,
    distances_from,
    distances_record,
    settings_record,
)
from core.formats.project.street_records import streets_from, streets_record
from core.model.details import detailed
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Moment, Result
from core.model.settings import settings_of
from core.model.solution import Route, Routes
from core.runs.options import Options
from core.version import VERSION

FORMAT_VERSION = 2


def project_record(project: Project, arrays: Arrays) -> ProjectRecord:
    instances = list(dict.fromkeys([project.instance, *(r.problem.instance for r in project.runs)]))
    return {
        "format": "toursmith",
        "version": FORMAT_VERSION,
        "written_by": VERSION,
        "instances": [_instance_record(instance, arrays) for instance in instances],
        "settings": settings_record(project.settings, arrays),
        "options": _options_record(project.options),
        "runs": [_run_record(run, instances, arrays) for run in project.runs],
        "address_map": project.address_map,
    }


def project_from(document: object, arrays: Arrays) -> Project:
    record: ProjectRecord = checked(document, ProjectRecord)
    instances = [_instance_from(each, arrays) for each in record["instances"]]
    settings = SettingsReader(arrays)
    return Project(
        instances[0],
        settings.read(record["settings"], instances[0].size),
        Options(**record["options"]),
        tuple(_run_from(each, instances, settings, arrays) for each in record["runs"]),
        record.get("address_map"),
    )


def answer_record(result: Result) -> AnswerRecord:
    """The JSON answer with each route's salesman, and without what follows from the routes."""
    answer = answer_of(result) | {"taken_by": _taken_by(result.routes)}
    return cast(AnswerRecord, {name: answer[name] for name in AnswerRecord.__annotations__})


def result_from(answer: object, problem: Problem) -> Result:
    """The inverse of `answer_record`. Raises `ValueError` for a damaged answer."""
    members, size = checked(answer, AnswerRecord), problem.size
    routes = tuple(tuple(city_from(city, size) for city in route) for route in members["routes"])
    if len(routes) != len(members["lengths"]):
        raise ValueError("the routes and their lengths do not match")
    routes = _with_salesmen(routes, members.pop("taken_by", None))
    history = tuple(Moment(**moment) for moment in members["history"])
    return detailed(Result(**members | {"routes": routes, "history": history}), problem)


def _taken_by(routes: Routes) -> TakenBy:
    return [(getattr(route, "row", None), getattr(route, "number", None)) for route in routes]


def _with_salesmen(routes: Routes, taken_by: TakenBy | None) -> Routes:
    if taken_by is None:
        return routes
    if len(taken_by) != len(routes):
        raise ValueError("the routes and their salesmen do not match")
    return tuple(Route(route, *salesman) for route, salesman in zip(routes, taken_by, strict=True))


def _options_record(options: Options) -> OptionsRecord:
    names = OptionsRecord.__annotations__
    return cast(OptionsRecord, {name: getattr(options, name) for name in names})


def _instance_record(instance: Instance, arrays: Arrays) -> InstanceRecord:
    ways = instance.predecessors
    return {
        "name": instance.name,
        "comment": instance.comment,
        **distances_record(instance.distances, arrays),
        "names": instance.names,
        "display": None if instance.display is None else arrays.put(instance.display),
        "display_geographic": instance.display_geographic,
        "depot": instance.depot + 1,
        "fixed_legs": [(a + 1, b + 1) for a, b in instance.fixed_legs],
        "predecessors": None if ways is None else arrays.put(ways),
        "notes": dict(instance.notes),
        "streets": streets_record(instance.streets, arrays) if instance.streets else None,
    }


def _instance_from(record: InstanceRecord, arrays: Arrays) -> Instance:
    distances = distances_from(record, arrays)
    size = len(distances)
    display = predecessors = None
    streets = record.get("streets")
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
        depot=city_from(record["depot"], size),
        fixed_legs=tuple((city_from(a, size), city_from(b, size)) for a, b in record["fixed_legs"]),
        predecessors=predecessors,
        notes=record.get("notes", {}),
        streets=streets_from(streets, distances, arrays) if streets else None,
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
        "name": run.name,
        "outdated": run.outdated,
        "ticked": run.ticked,
        "most_stops": run.most_stops,
        "instance": instances.index(run.problem.instance),
        "settings": settings_record(settings_of(run.problem), arrays),
        "options": _options_record(run.options),
        "answer": answer_record(run.result),
        "incumbents": [
            {
                "seconds": seconds,
                "routes": arrays.put(_joined(routes)),
                "taken_by": _taken_by(routes),
            }
            for seconds, routes in run.incumbents
        ],
    }


def _run_from(
    record: RunRecord, instances: list[Instance], settings: SettingsReader, arrays: Arrays
) -> SavedRun:
    instance = instances[record["instance"]]
    size = instance.size
    problem = Problem(instance, **settings.read(record["settings"], size))
    incumbents = []
    for each in record["incumbents"]:
        routes = _parted(arrays.get(each["routes"], np.int32, 1), size)
        incumbents.append((each["seconds"], _with_salesmen(routes, each.get("taken_by"))))
    return SavedRun(
        problem,
        Options(**record["options"]),
        result_from(record["answer"], problem),
        outdated=record["outdated"],
        title=record["title"],
        name=record.get("name", ""),
        ticked=record["ticked"],
        incumbents=tuple(incumbents),
        most_stops=record.get("most_stops", False),
    )


def _joined(routes: Routes) -> Cities:
    """Routes in one array: cities from 1, and a 0 after each route."""
    return np.array([city for route in routes for city in (*route, -1)], dtype=np.int32) + 1


def _parted(joined: Cities, size: int) -> Routes:
    if joined.min(initial=0) < 0 or joined.max(initial=0) > size:
        raise ValueError("routes visit a city that does not exist")
    parts = np.split(joined - 1, np.flatnonzero(joined == 0) + 1)
    return tuple(tuple(part[:-1].tolist()) for part in parts if len(part) > 1)
