"""A project as a zip archive of one JSON document and its arrays.

`records` is imported on use, so that a command that meets no project does not wait for msgspec.
"""

import io
import json
import zipfile
from collections.abc import Mapping
from pathlib import Path
from tokenize import TokenError
from typing import Any, BinaryIO

from core.errors import InputError
from core.files import limits
from core.files.atomic import replacing
from core.files.documents import parse_json
from core.files.progress import Progress
from core.files.source import Source
from core.formats.answer import GIVEN
from core.formats.options import Reading, ReadOptions
from core.formats.project.arrays import Arrays
from core.formats.project.contents import Project, SavedRun
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.settings import settings_of
from core.model.solution import Routes
from core.runs.options import Options

_DOCUMENT = "project.json"
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, SyntaxError)


def write_project(path: Path | str, project: Project) -> None:
    with replacing(path) as draft, draft.open("wb") as file:
        _store(file, project)


def read_project(path: Path | str, progress: Progress | None = None) -> Project:
    source = Source.of_file(path, progress=progress)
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
    return write_rules(file, instance, {"depot": instance.depot})


def write_rules(file: BinaryIO, instance: Instance, settings: Mapping[str, Any]) -> list[str]:
    if settings.keys() - {"depot"}:
        Problem(instance, **settings)  # settings that make none would be left out when it is read
    _store(file, Project(instance, dict(settings)))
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
    method = Options.method if result.method == GIVEN else result.method
    options = Options(method=method, seed=result.seed)
    run = SavedRun(problem, options, result)
    _store(file, Project(problem.instance, settings_of(problem), options, (run,)))


def _store(file: BinaryIO, project: Project) -> None:
    from core.formats.project.records import project_record

    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        document = project_record(project, Arrays(archive))
        with io.TextIOWrapper(archive.open(_DOCUMENT, "w"), "ascii") as text:
            json.dump(document, text, default=lambda number: number.item())  # numpy's own
        *stored, listing = (member.file_size for member in archive.infolist())
    if sum(stored) + listing > limits.MOST_BYTES or listing > limits.MOST_DOCUMENT_BYTES:
        raise InputError("The project is too large to be opened again. Remove some of its runs.")


def _load(source: Source) -> Project:
    from core.formats.project.records import FORMAT_VERSION, project_from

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
            return project_from(document, Arrays(archive))
        except (*_DAMAGE, TokenError) as error:
            raise InputError(f"The project is damaged ({error}).") from error
