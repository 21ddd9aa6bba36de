"""Routes to and from a file, in whatever format."""

from pathlib import Path

from core.errors import InputError
from core.files.atomic import replacing
from core.files.source import Source
from core.formats.catalogue import Use, format_of, format_to_write
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Routes


def read_routes(path: Path | str, problem: Problem) -> tuple[Routes, tuple[str, ...]]:
    """The routes, and warnings. Their cities exist; whether they are valid, the checker says."""
    source = Source.of_file(path)
    with source.blamed():
        found = format_of(source, Use.READ_ROUTES)
        if found.read_routes is None:
            raise InputError(f"Routes cannot be read from a {found.title} file.")
        routes = found.read_routes(source, problem)
        if not routes:
            raise InputError("It holds no routes.")
    return routes, tuple(source.warnings)


def write_routes(path: Path | str, problem: Problem, result: Result) -> None:
    """The suffix picks the format."""
    write = format_to_write(path, Use.WRITE_ROUTES, problem.instance).write_routes
    assert write is not None
    with replacing(path) as draft, draft.open("wb") as file:
        write(file, problem, result)
