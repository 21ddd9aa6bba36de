"""From a suite's name, or the path of its file, to its cases."""

from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.experiments.case import Suite
from core.experiments.studies import PAPER, STUDIES, Study
from core.experiments.tsplib import Library
from core.formats.problems import RoadReaders
from core.methods.table import method_named
from core.runs.options import Options


def load_suite(
    suite: str | Path,
    data: Path | None = None,
    method: str | None = None,
    on_roads: RoadReaders | None = None,
    **options: Any,
) -> Suite:
    """Read every instance and check every setting, so that no mistake shows only in mid-run.

    `data` is the folder of TSPLIB files. `method` and `options`, which are fields of `Options`,
    replace the suite's own. `on_roads` reads the files that a suite puts on real roads.
    """
    if method not in (None, PAPER):
        method_named(method or "")
    if isinstance(suite, str) and suite in STUDIES:
        return _built_in(STUDIES[suite], Library(data), method, options)
    path = Path(suite)
    if path.suffix.lower() != ".toml":
        raise InputError(
            f"There is no suite '{suite}'. Give a .toml file, or one of: {', '.join(STUDIES)}."
        )
    if method == PAPER:
        raise InputError("Only the cases of a built-in suite have a paper to take a method from.")
    from core.experiments.suite_file import read_suite  # msgspec would slow every start

    return read_suite(path, Library(data), method, options, on_roads)


def _built_in(study: Study, library: Library, method: str | None, options: dict[str, Any]) -> Suite:
    common = replace(Options(time_limit=study.time_limit, workers=1), **options)
    from_papers = "auto" not in study.methods
    methods = study.methods if method is None or (method == PAPER and from_papers) else (method,)
    by_method = [study.cases(library, replace(common, method=name)) for name in methods]
    cases = tuple(chain.from_iterable(zip(*by_method, strict=True)))
    return Suite(study.name, cases, measures=study.measures, warnings=library.warnings())
