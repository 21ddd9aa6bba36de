"""A user's suite, as a TOML file: instances × fleets × methods × seeds."""

import glob
import json
import os
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from core.errors import InputError
from core.experiments.case import Case, Suite, non_defaults
from core.experiments.draws import Family
from core.experiments.suite_schema import FLEET_SETTINGS, mistakes
from core.experiments.tsplib import HOME, Library, known_optima
from core.files.atomic import replacing
from core.files.source import Source
from core.formats.reading import read_instance
from core.methods.table import method_named
from core.model.generate import Shape
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.settings import overridden
from core.runs.options import Options


class _Entry(NamedTuple):
    name: str
    instance: Instance
    family: str = ""
    from_tsplib: bool = False


def read_suite(path: Path, library: Library, method: str | None, options: dict[str, Any]) -> Suite:
    """Raises one `InputError` that names every mistake."""
    source = Source.of_file(path)
    with source.blamed():
        try:
            document = tomllib.loads("".join(source.lines()))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"This is not valid TOML: {error}.") from error
        _refuse(list(mistakes(document)))
        reader = _Reader(document, path.parent, library)
        cases = tuple(reader.cases(_runs(document, method, options)))
        _refuse(reader.mistakes)
    return Suite(
        document.get("name", path.stem),
        cases,
        measures=("value", "seconds", "value_at_limit"),
        warnings=tuple(dict.fromkeys(reader.warnings)),
    )


def write_suite(path: Path, document: dict[str, Any]) -> None:
    """Write the keys of a suite, which are checked first."""
    _refuse(list(mistakes(document)))
    with replacing(path) as draft:
        lines = (f"{key} = {_as_toml(value)}\n" for key, value in document.items())
        draft.write_text("".join(lines), encoding="utf-8")


def _as_toml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_toml, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_as_toml(item)}' for key, item in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)


def _refuse(found: list[str]) -> None:
    if found:
        raise InputError("\n".join(dict.fromkeys(found)))


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _runs(document: dict[str, Any], method: str | None, options: dict[str, Any]) -> list[Options]:
    limit = document.get("time_limit", Options.time_limit)
    common = Options(
        time_limit=None if limit == "none" else limit,
        iterations=document.get("iterations"),
        workers=document.get("workers", 1),
    )
    methods = _listed(method or document.get("methods", Options.method))
    return [
        replace(common, method=name, seed=seed, **options)
        for name, seed in product(methods, _listed(document.get("seeds", 0)))
    ]


class _Reader:
    """Builds the cases of a well-formed document, and goes on past a mistake to find the next."""

    def __init__(self, document: dict[str, Any], folder: Path, library: Library) -> None:
        self._document, self._folder, self._library = document, folder, library
        self._files: dict[str, Path] = {}  # by the names that they were given
        self.mistakes: list[str] = []
        self.warnings: list[str] = []

    def cases(self, runs: list[Options]) -> Iterator[Case]:
        entries: list[_Entry] = []
        for item in _listed(self._document["instances"]):
            with self._noting():
                entries += self._drawn(item) if isinstance(item, dict) else self._named(item)
        fleets = list(enumerate(_listed(self._document.get("fleets", 1)), 1))
        for entry, (number, fleet) in product(entries, fleets):
            with self._noting(f"Item {number} of 'fleets', on {entry.family or entry.name}: "):
                problem = self._problem(entry.instance, fleet)
                optimum = _known_optimum(entry, problem)
                for options in runs:
                    if refusal := method_named(options.method).refusal(problem):
                        self.warnings.append(f"{refusal} Such rows are marked as refused.")
                    yield Case(entry.name, problem, options, family=entry.family, reference=optimum)

    @contextmanager
    def _noting(self, place: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.mistakes.append(f"{place}{error}")
        except MemoryError:
            self.mistakes.append(f"{place}There is not enough memory for the instances.")

    def _drawn(self, table: dict[str, Any]) -> list[_Entry]:
        shape = Shape(table.get("shape", Family.shape))
        if shape is not Shape.MATRIX and (idle := sorted({"costs", "symmetric"} & table.keys())):
            raise InputError(f"The key '{idle[0]}' is for a random matrix, not for {shape} points.")
        costs = tuple(table.get("costs", Family.costs))
        family = replace(Family(**table), shape=shape, costs=costs)
        return [_Entry(instance.name, instance, family.name) for instance in family.instances()]

    def _named(self, text: str) -> list[_Entry]:
        """A file beside the suite, the files that match a pattern, or a TSPLIB instance."""
        path = os.path.expanduser(text)  # noqa: PTH111 - pathlib's raises for an unknown user
        matches = glob.glob(glob.escape(path), root_dir=self._folder)  # noqa: PTH207
        matches = matches or sorted(glob.glob(path, root_dir=self._folder))  # noqa: PTH207
        if files := [file for match in matches if (file := self._folder / match).is_file()]:
            return [self._read(file) for file in files]
        if file_in_library := self._library.find(text):
            return [self._read(file_in_library, from_tsplib=True)]
        if text.isalnum():
            folder = self._library.folder
            raise InputError(f"The instance '{text}' is not in {folder}. TSPLIB is at {HOME}")
        raise InputError(f"There is no file {self._folder / path}.")

    def _read(self, file: Path, *, from_tsplib: bool = False) -> _Entry:
        reading = read_instance(file)
        self.warnings += (f"{file.name}: {warning}" for warning in reading.warnings)
        instance = reading.instance
        if self._document.get("unrounded"):
            instance = replace(instance, distances=instance.distances.unrounded())
        name = Path(file.name.removesuffix(".gz")).stem
        if not self._files.setdefault(name, file).samefile(file):  # or they would be averaged
            name = file.as_posix().removeprefix(f"{self._folder.as_posix()}/")
        return _Entry(name, instance, from_tsplib=from_tsplib and instance.distances.whole)

    def _problem(self, instance: Instance, fleet: Any) -> Problem:
        table = fleet if isinstance(fleet, dict) else {"salesmen": fleet}
        given = {}
        for key, value in table.items():
            setting = FLEET_SETTINGS[key]
            given[setting.name] = setting.kind.parse(value) if isinstance(value, str) else value
        common = {"objective": self._document.get("objective", Problem.objective)}
        return Problem(instance, **overridden(common, given, instance, self.warnings.append))


def _known_optimum(entry: _Entry, problem: Problem) -> float | None:
    if not entry.from_tsplib or non_defaults(problem).keys() - {
        "objective",
        "salesmen",
        "open_routes",
    }:
        return None
    return known_optima().get(
        (entry.name, problem.objective, problem.salesmen, problem.open_routes)
    )
