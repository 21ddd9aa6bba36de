"""A user's suite, as a TOML file: instances × fleets × methods × seeds."""

import json
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.experiments.case import Case, Suite
from core.experiments.suite_problems import Entry, Posed, Problems, in_keys
from core.experiments.suite_schema import mistakes
from core.experiments.tsplib import Library
from core.files.atomic import replacing
from core.files.source import Source
from core.formats.problems import RoadReaders
from core.methods.table import method_named
from core.runs.options import Options


def read_suite(
    path: Path,
    library: Library,
    method: str | None,
    options: dict[str, Any],
    on_roads: RoadReaders | None,
) -> Suite:
    """Raises one `InputError` that names every mistake."""
    source = Source.of_file(path)
    with source.blamed():
        try:
            document = tomllib.loads("".join(source.lines()))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"This is not valid TOML: {error}.") from error
        _refuse(list(mistakes(document)))
        reader = _Reader(document, Problems(document, path.parent, library, on_roads))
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

    def __init__(self, document: dict[str, Any], problems: Problems) -> None:
        self._document, self._problems = document, problems
        self.mistakes: list[str] = []
        self.warnings = self._problems.warnings

    def cases(self, runs: list[Options]) -> Iterator[Case]:
        entries: list[Entry] = []
        for item in _listed(self._document["instances"]):
            with self._noting():
                entries += self._problems.entries(item)
        fleets = list(enumerate(_listed(self._document.get("fleets", {})), 1))
        for entry, (number, fleet) in product(entries, fleets):
            place = f"Item {number} of 'fleets', on" if "fleets" in self._document else "On"
            with self._noting():
                keys = self._problems.keys_for(entry, fleet)
                reading = self._problems.reading(entry, keys)
                with self._noting(f"{place} {entry.family or entry.name}: "):
                    yield from self._runs_of(
                        entry, self._problems.posed(entry, keys, reading), runs
                    )

    def _runs_of(self, entry: Entry, posed: Posed, runs: list[Options]) -> Iterator[Case]:
        for options in runs:
            if refusal := method_named(options.method).refusal(posed.problem):
                self.warnings.append(f"{refusal} Such rows are marked as refused.")
            yield Case(
                entry.name,
                posed.problem,
                options,
                family=entry.family,
                reference=posed.optimum,
                tables=posed.tables,
                roads=posed.roads,
            )

    @contextmanager
    def _noting(self, place: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.mistakes.append(f"{place}{in_keys(error.message)}")
        except MemoryError:
            self.mistakes.append(f"{place}There is not enough memory for the instances.")
