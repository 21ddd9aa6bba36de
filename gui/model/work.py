"""What a window holds, to and from a project file."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from core.formats.project import Project, SavedRun, read_project
from core.methods.table import METHODS
from core.model.checker import check
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.settings import settings_of
from core.runs.options import Options
from gui.model.document import studied
from gui.model.runs import Run, Snapshot, method_title, same_problem


class Work(NamedTuple):
    problem: Problem
    options: Options
    runs: list[Run]


def fresh_work(instance: Instance, options: Options | None = None, **settings: Any) -> Work:
    """Slow on a large instance."""
    problem = Problem(instance, **{"depot": instance.depot, **settings})
    return Work(studied(problem), _known(options or Options()), [])


def read_work(path: Path) -> Work:
    project = read_project(path)
    runs = [_run_from(saved, number) for number, saved in enumerate(project.runs)]
    return Work(studied(project.problem), _known(project.options), runs)


def project_of(work: Work) -> Project:
    """A live run is kept with its best routes so far."""
    runs = tuple(
        SavedRun(
            run.problem,
            run.options,
            replace(run.result, reason="The run was interrupted.") if run.live else run.result,
            outdated=not same_problem(run.problem, work.problem),
            title=run.title,
            ticked=run.ticked,
            incumbents=tuple((each.seconds, each.routes) for each in run.snapshots),
        )
        for run in work.runs
        if run.result.routes or not run.live
    )
    return Project(work.problem.instance, settings_of(work.problem), work.options, runs)


def _known(options: Options) -> Options:
    """A project from another version may name a method that this one lacks."""
    return options if options.method in METHODS else replace(options, method=Options().method)


def _run_from(saved: SavedRun, number: int) -> Run:
    snapshots = [
        Snapshot(seconds, routes, check(saved.problem, routes).lengths)
        for seconds, routes in saved.incumbents
    ]
    return Run(
        studied(saved.problem),
        saved.options,
        saved.result,
        saved.title or method_title(saved.result.method),
        number,
        ticked=saved.ticked,
        kept=True,
        snapshots=snapshots,
    )
