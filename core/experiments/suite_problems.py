"""The problems of a suite: each of its instances, read and set up for each of its fleets."""

import glob
import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from core.errors import Cure, InputError, located, worded
from core.experiments.case import non_defaults
from core.experiments.draws import Family
from core.experiments.suite_schema import PROBLEM_KEYS, READING_KEYS, ROAD_KEYS, SETTING_KEYS
from core.experiments.tsplib import HOME, Library, known_optima
from core.formats.options import SEPARATORS, Reading, ReadOptions
from core.formats.problems import RoadReaders, options_under, problem_of
from core.formats.reading import read_instance, reading_of
from core.model.generate import Shape
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.settings import SETTINGS

_TABLES = {"stops": "stop_data", "fleet": "fleet", "durations": "durations"}  # with their settings
_CHANGING_COSTS = {*READING_KEYS, *ROAD_KEYS} - {"file_rules"}

Keys = Mapping[str, Any]


class Entry(NamedTuple):
    name: str
    origin: Path | Instance
    keys: Keys  # of a problem, from the instance's own table
    family: str = ""
    from_tsplib: bool = False


class Posed(NamedTuple):
    problem: Problem
    optimum: float | None
    tables: dict[str, str]  # by setting, the file that it came from
    roads: dict[str, str]


class Problems:
    """Reads a file once for each way of reading it."""

    def __init__(
        self, document: Keys, folder: Path, library: Library, on_roads: RoadReaders | None
    ) -> None:
        self._common = {key: value for key, value in document.items() if key in PROBLEM_KEYS}
        self._folder, self._library, self._on_roads = folder, library, on_roads
        self._files: dict[str, Path] = {}  # by the names that they were given
        self._readings: dict[tuple[Path | Instance, str], Reading] = {}
        self.warnings: list[str] = []

    def entries(self, item: str | Keys) -> list[Entry]:
        if isinstance(item, str):
            return list(self._named(item, {}))
        if "file" not in item:
            return _drawn(item)
        keys = {key: value for key, value in item.items() if key != "file"}
        return list(self._named(item["file"], keys))

    def keys_for(self, entry: Entry, fleet: object) -> Keys:
        """A fleet's keys override an instance's, and those the suite's."""
        own = fleet if isinstance(fleet, dict) else {"salesmen": fleet}
        return {**self._common, **entry.keys, **own}

    def reading(self, entry: Entry, keys: Keys) -> Reading:
        named = {SETTING_KEYS[key].name: keys[key] for key in keys.keys() & SETTING_KEYS}
        options = options_under(named, self._options(keys))
        if (known := (entry.origin, repr((options, _roads_in(keys))))) not in self._readings:
            self._readings[known] = self._read(entry, options, _roads_in(keys))
        return self._readings[known]

    def posed(self, entry: Entry, keys: Keys, reading: Reading) -> Posed:
        given = {
            setting.name: setting.kind.parse(value) if isinstance(value, str) else value
            for key, value in keys.items()
            if (setting := SETTING_KEYS.get(key))
        }
        if keys.get("unrounded"):
            exact = replace(reading.instance, distances=reading.instance.distances.unrounded())
            reading = replace(reading, instance=exact)
        problem = problem_of(reading, given, self.warnings.append)
        as_published = entry.from_tsplib and keys.keys().isdisjoint(_CHANGING_COSTS)
        return Posed(
            problem,
            _known_optimum(entry.name, problem) if as_published else None,
            {name: keys[key] for key, name in _TABLES.items() if key in keys},
            _roads_in(keys),
        )

    def _options(self, keys: Keys) -> ReadOptions:
        options = {key: value for key, value in keys.items() if key in READING_KEYS}
        for key in options.keys() & _TABLES:
            options[key] = self._folder / _expanded(options[key])
        if "roads" in keys:
            options.setdefault("file_rules", True)
        if "separator" in options:
            options["separator"] = SEPARATORS.get(options["separator"], options["separator"])
        columns = options.pop("columns", {}).items()
        return ReadOptions(
            **options, columns={role: None if at == "none" else str(at) for role, at in columns}
        )

    def _read(self, entry: Entry, options: ReadOptions, roads: Keys) -> Reading:
        if isinstance(entry.origin, Instance):
            if roads:
                raise InputError(f"The key '{next(iter(roads))}' is not for a random instance.")
            place, reading = entry.family, reading_of(entry.origin, options)
        elif roads:
            place, reading = entry.origin.name, self._read_on_roads(entry.origin, options, roads)
        else:
            place, reading = entry.origin.name, read_instance(entry.origin, options)
        self.warnings += (in_keys(located(place, warning)) for warning in reading.warnings)
        if reading.problem is None or options.with_rules:
            return reading
        if non_defaults(reading.problem) and options.file_rules is None:
            self.warnings.append(
                f"{place}: The project's settings are left unused (file_rules = true)."
            )
        return replace(reading, problem=None)

    def _read_on_roads(self, path: Path, options: ReadOptions, roads: Keys) -> Reading:
        assert self._on_roads, "whoever loads a suite with roads must say how they are read"
        if "roads" in roads:
            roads = {**roads, "roads": self._folder / _expanded(roads["roads"])}
        return self._on_roads(roads)(path, options, {})

    def _named(self, text: str, keys: Keys) -> Iterator[Entry]:
        """A file beside the suite, the files that match a pattern, or a TSPLIB instance."""
        path = _expanded(text)
        matches = glob.glob(glob.escape(path), root_dir=self._folder)  # noqa: PTH207
        matches = matches or sorted(glob.glob(path, root_dir=self._folder))  # noqa: PTH207
        if files := [file for match in matches if (file := self._folder / match).is_file()]:
            yield from (Entry(self._name_of(file), file, keys) for file in files)
        elif file_in_library := self._library.find(text):
            yield Entry(self._name_of(file_in_library), file_in_library, keys, from_tsplib=True)
        elif text.isalnum():
            folder = self._library.folder
            raise InputError(f"The instance '{text}' is not in {folder}. TSPLIB is at {HOME}")
        else:
            raise InputError(f"There is no file {self._folder / path}.")

    def _name_of(self, file: Path) -> str:
        name = Path(file.name.removesuffix(".gz")).stem
        if not self._files.setdefault(name, file).samefile(file):  # or they would be averaged
            name = file.as_posix().removeprefix(f"{self._folder.as_posix()}/")
        return name


def in_keys(message: str) -> str:
    """The message, ending with the keys of a suite that would help."""

    def key_for(cure: Cure) -> str:
        key = SETTINGS[cure.setting].key if cure.setting in SETTINGS else cure.setting
        simple = isinstance(cure.value, str | int | float)
        return f"{key} = {json.dumps(cure.value)}" if simple else key

    return worded(message, key_for)


def _roads_in(keys: Keys) -> dict[str, str]:
    return {key: keys[key] for key in ROAD_KEYS if key in keys}


def _expanded(path: str) -> str:
    return os.path.expanduser(path)  # noqa: PTH111 - pathlib's raises for an unknown user


def _drawn(table: Keys) -> list[Entry]:
    shape = Shape(table.get("shape", Family.shape))
    if shape is not Shape.MATRIX and (idle := sorted({"costs", "symmetric"} & table.keys())):
        raise InputError(f"The key '{idle[0]}' is for a random matrix, not for {shape} points.")
    costs = tuple(table.get("costs", Family.costs))
    family = replace(Family(**table), shape=shape, costs=costs)
    return [Entry(instance.name, instance, {}, family.name) for instance in family.instances()]


def _known_optimum(name: str, problem: Problem) -> float | None:
    further = non_defaults(problem).keys() - {"objective", "salesmen", "open_routes"}
    if further or not problem.instance.distances.whole:
        return None
    return known_optima().get((name, problem.objective, problem.salesmen, problem.open_routes))
