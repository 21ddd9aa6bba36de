"""A project as a zip archive of one JSON document and its arrays."""

import io
import json
import zipfile
from pathlib import Path
from tokenize import TokenError
from typing import BinaryIO

import numpy as np

from core.arrays import Cities, CityTable
from core.errors import InputError
from core.files import limits
from core.files.atomic import replacing
from core.files.documents import parse_json
from core.files.source import Source
from core.formats.answer import answer_of
from core.formats.options import Reading, ReadOptions
from core.formats.project import records
from core.formats.project.arrays import Arrays
from core.formats.project.records import Project, Record, SavedRun, typed
from core.methods.table import METHODS
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Routes
from core.model.warm_start import settings_of
from core.runs.options import Options
from core.version import VERSION

FORMAT_VERSION = 1
_DOCUMENT = "project.json"
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, SyntaxError)


def write_project(path: Path | str, project: Project) -> None:
    with replacing(path) as draft, draft.open("wb") as file:
        _store(file, project)


def read_project(path: Path | str) -> Project:
    source = Source.of_file(path)
    with source.blamed():
        return _load(source)


def read_instance(source: Source, options: ReadOptions) -> Reading:
    project = _load(source)
    try:
        problem = project.problem
    except InputError as error:
        source.warn(f"The project's settings are left out. {error}")
        problem = None
    return Reading(project.instance, problem=problem, run_options=project.options)


def write_instance(file: BinaryIO, instance: Instance) -> list[str]:
    _store(file, Project(instance, {"depot": instance.depot}))
    return []


def read_routes(source: Source, problem: Problem) -> Routes:
    """Those of the latest run that has routes and is not outdated."""
    runs = (run for run in reversed(_load(source).runs) if not run.outdated)
    if (run := next((run for run in runs if run.result.routes), None)) is None:
        return ()
    if run.problem.size != problem.size:
        raise InputError(f"Its routes are for {run.problem.size} cities, not {problem.size}.")
    return run.result.routes


def write_routes(file: BinaryIO, problem: Problem, result: Result) -> None:
    options = Options(
        method=result.method if result.method in METHODS else "auto", seed=result.seed
    )
    run = SavedRun(problem, options, result)
    _store(file, Project(problem.instance, settings_of(problem), options, (run,)))


def _store(file: BinaryIO, project: Project) -> None:
    instances = list(dict.fromkeys([project.instance, *(r.problem.instance for r in project.runs)]))
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        arrays = Arrays(archive)
        document = {
            "format": "toursmith",
            "version": FORMAT_VERSION,
            "written_by": VERSION,
            "instances": [_instance_record(instance, arrays) for instance in instances],
            "settings": records.settings_record(project.settings),
            "options": records.options_record(project.options),
            "runs": [_run_record(run, instances, arrays) for run in project.runs],
        }
        with io.TextIOWrapper(archive.open(_DOCUMENT, "w"), "ascii") as text:
            json.dump(document, text, default=lambda number: number.item())  # numpy's own
        *stored, listing = (member.file_size for member in archive.infolist())
    if sum(stored) + listing > limits.MOST_BYTES or listing > limits.MOST_DOCUMENT_BYTES:
        raise InputError("The project is too large to be opened again. Remove some of its runs.")


def _load(source: Source) -> Project:
    if not source.head.startswith(b"PK"):
        raise InputError("This is not a Toursmith project.")
    with source.archive() as archive:
        if _DOCUMENT not in archive.namelist():
            raise InputError("This is not a Toursmith project.")
        limits.check_bytes(archive.getinfo(_DOCUMENT).file_size, limits.MOST_DOCUMENT_BYTES)
        with io.TextIOWrapper(archive.open(_DOCUMENT), "utf-8") as text:
            document = parse_json(text)
        version = document.get("version") if isinstance(document, dict) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise InputError(
                f"It was saved by a newer Toursmith, in version {version} of the format, and "
                f"this one reads up to version {FORMAT_VERSION}. Update Toursmith to open it."
            )
        try:
            return _project_from(document, Arrays(archive))
        except (*_DAMAGE, TokenError) as error:
            raise InputError(f"The project is damaged ({error}).") from error


def _project_from(document: Record, arrays: Arrays) -> Project:
    typed(int, document["version"])
    instances = [_instance_from(record, arrays) for record in document["instances"]]
    return Project(
        instances[0],
        records.settings_from(document["settings"], instances[0].size),
        records.options_from(document["options"]),
        tuple(_run_from(record, instances, arrays) for record in document["runs"]),
    )


def _instance_record(instance: Instance, arrays: Arrays) -> Record:
    return {
        "name": instance.name,
        "comment": instance.comment,
        "metric": instance.distances.metric.name.lower(),
        "values": arrays.put(instance.distances.values),
        "names": instance.names,
        "display": arrays.put(instance.display),
        "display_geographic": instance.display_geographic,
        "depot": instance.depot + 1,
        "fixed_legs": records.from_one(instance.fixed_legs),
        "predecessors": arrays.put(instance.predecessors),
    }


def _instance_from(record: Record, arrays: Arrays) -> Instance:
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
    names = record["names"]
    return Instance(
        distances,
        name=typed(str, record["name"]),
        comment=typed(str, record["comment"]),
        names=None if names is None else tuple(typed(str, name) for name in names),
        display=display,
        display_geographic=typed(bool, record["display_geographic"]),
        depot=records.city_from(record["depot"], size),
        fixed_legs=records.legs_from(record["fixed_legs"], size),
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


def _run_record(run: SavedRun, instances: list[Instance], arrays: Arrays) -> Record:
    return {
        "title": run.title,
        "outdated": run.outdated,
        "ticked": run.ticked,
        "instance": instances.index(run.problem.instance),
        "settings": records.settings_record(settings_of(run.problem)),
        "options": records.options_record(run.options),
        "answer": answer_of(run.result),
        "incumbents": [
            {"seconds": seconds, "routes": arrays.put(_joined(routes))}
            for seconds, routes in run.incumbents
        ],
    }


def _run_from(record: Record, instances: list[Instance], arrays: Arrays) -> SavedRun:
    instance = instances[record["instance"]]
    size = instance.size
    return SavedRun(
        Problem(instance, **records.settings_from(record["settings"], size)),
        records.options_from(record["options"]),
        records.result_from(record["answer"], size),
        outdated=typed(bool, record["outdated"]),
        title=typed(str, record["title"]),
        ticked=typed(bool, record["ticked"]),
        incumbents=tuple(
            (
                records.number(each["seconds"]),
                _parted(arrays.get(each["routes"], np.int32, 1), size),
            )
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
