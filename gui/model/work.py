"""What a window holds, to and from a project file."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from core.files.progress import Progress
from core.formats.options import Reading
from core.formats.problems import problem_of
from core.formats.project import Project, SavedRun, read_project
from core.methods.table import METHODS
from core.model.checker import check
from core.model.instance import Instance
from core.model.most_stops import MostStops
from core.model.problem import Problem
from core.model.settings import Settings, settings_of
from core.runs.options import Options
from core.streets.tables import awaiting_streets
from gui.model.road_edits import RoadChoice
from gui.model.run import Run, Snapshot, method_title, same_problem
from gui.model.state import studied


class Work(NamedTuple):
    problem: Problem
    options: Options
    runs: list[Run]
    address_map: str | None = None


def fresh_work(instance: Instance, options: Options | None = None, **settings: Any) -> Work:
    """Slow on a large instance."""
    return work_on(Problem(instance, **{"depot": instance.depot, **settings}), options)


def work_on(problem: Problem, options: Options | None) -> Work:
    return Work(studied(problem), _known(options or Options()), [])


def problem_in(reading: Reading, answers: Settings, roads: RoadChoice | None = None) -> Problem:
    """The answers name no city, so there is nothing to warn of. The roads are yet to be fetched."""
    if roads:
        reading = replace(reading, instance=awaiting_streets(reading.instance, *roads))
    return problem_of(reading, answers, lambda warning: None)


def read_work(path: Path, progress: Progress = lambda share: None) -> Work:
    project = read_project(path, progress)
    problem = studied(project.problem)
    runs = []
    for number, saved in enumerate(project.runs):
        progress(number / len(project.runs))
        runs.append(_run_from(saved, number, problem))
    return Work(problem, _known(project.options), runs, project.address_map)


def project_of(work: Work) -> Project:
    """A live run is kept with its best routes so far."""
    runs = tuple(
        SavedRun(
            run.problem,
            run.options,
            replace(run.result, reason="The run was interrupted.") if run.live else run.result,
            outdated=not same_problem(run.asked, work.problem),
            title=run.title,
            name=run.name,
            ticked=run.ticked,
            most_stops=run.most is not None,
            incumbents=tuple((each.seconds, each.routes) for each in run.snapshots),
        )
        for run in work.runs
        if run.result.routes or not run.live
    )
    settings = settings_of(work.problem)
    return Project(work.problem.instance, settings, work.options, runs, work.address_map)


def _known(options: Options) -> Options:
    """A project from another version may name a method that this one lacks."""
    return options if options.method in METHODS else replace(options, method=Options().method)


def _run_from(saved: SavedRun, number: int, present: Problem) -> Run:
    checked = ((seconds, check(saved.problem, routes)) for seconds, routes in saved.incumbents)
    snapshots = [Snapshot(seconds, found.routes, found.lengths) for seconds, found in checked]
    most = None
    if saved.most_stops:
        most = (
            MostStops.of_priced(saved.problem)
            if saved.outdated
            else MostStops(present, saved.problem)
        )
    return Run(
        studied(saved.problem),
        saved.options,
        saved.result,
        saved.title or method_title(saved.result.method),
        number,
        ticked=saved.ticked,
        kept=True,
        snapshots=snapshots,
        most=most,
        name=saved.name,
    )
