import json
import math
import zipfile
from dataclasses import replace

import pytest
from hypothesis import given

from core.errors import InputError
from core.formats.answer import GIVEN
from core.formats.project import Project, SavedRun, read_project, write_project
from core.formats.reading import ReadOptions, read_instance
from core.formats.routes import write_routes
from core.model.editing import empty_map, rename_cities
from core.model.problem import Problem
from core.model.settings import settings_of
from core.runs.options import Options
from tests.support.files import INPUTS, result_of
from tests.support.problems import scattered, small_problems

VERSION_1 = INPUTS / "version1.toursmith"


def saved_and_read(tmp_path, project):
    write_project(tmp_path / "p.toursmith", project)
    return read_project(tmp_path / "p.toursmith")


def test_a_file_of_version_1_opens_for_good():
    project = read_project(VERSION_1)
    assert project.instance.names == ("Depot", "Évora", "Gävle", "León", "Nîmes", "Tromsø")
    assert project.instance.distances.values[0].tolist() == [0, 74, math.inf, 53, math.inf, 32]
    problem = project.problem
    assert (problem.salesmen, problem.depot, problem.forbidden) == ((1, 2), 1, ((0, 3),))
    assert project.options == Options(method="local-search", time_limit=None, seed=7)
    (run,) = project.runs
    assert (run.title, run.outdated, run.problem.depot) == ("First try", True, 0)
    assert (run.result.value, run.result.routes) == (362, ((0, 1, 2, 4, 3, 5, 0),))
    assert run.result.history == ((0.25, None, 1.5), (0.5, 362, 1.5))
    assert run.incumbents == ((0.5, run.result.routes),)


def test_a_project_brings_its_problem_to_whoever_reads_an_instance():
    reading = read_instance(VERSION_1)
    assert (reading.problem.salesmen, reading.run_options.seed) == ((1, 2), 7)


@given(small_problems())
def test_any_settings_come_back(tmp_path, problem):
    again = saved_and_read(tmp_path, Project(problem.instance, settings_of(problem))).problem
    assert settings_of(again) == settings_of(problem)
    assert again.matrix().tolist() == problem.matrix().tolist()


def test_runs_keep_the_instance_that_they_ran_on_and_share_its_arrays(tmp_path):
    problem = scattered(3)
    run = SavedRun(problem, Options(), result_of(problem, [(0, 2, 1, 0)]), outdated=True)
    renamed = rename_cities(problem.instance, {0: "Depot"}).instance
    again = saved_and_read(tmp_path, Project(renamed, runs=(run, run)))
    assert (again.instance.label(0), again.runs[0].problem.instance.label(0)) == ("Depot", "1")
    assert again.runs[0].problem.instance is again.runs[1].problem.instance
    assert again.runs[1].result == run.result
    with zipfile.ZipFile(tmp_path / "p.toursmith") as archive:
        assert archive.namelist() == ["arrays/1.npy", "project.json"]


def test_work_that_cannot_be_solved_yet_is_kept(tmp_path):
    settings = {"depot": 0, "min_stops": 5, "max_stops": 2}
    again = saved_and_read(tmp_path, Project(empty_map(geographic=True), settings))
    assert (again.instance.size, again.instance.geographic, again.settings) == (0, True, settings)


def test_the_ways_of_a_road_network_are_kept(tmp_path):
    instance = read_instance(INPUTS / "roads.graphml", ReadOptions(pass_through=True)).instance
    again = saved_and_read(tmp_path, Project(instance, settings_of(Problem(instance))))
    assert again.instance.way(0, 2) == [0, 1, 2]


def test_a_newer_version_is_refused_with_the_cure(tmp_path):
    with zipfile.ZipFile(tmp_path / "p.toursmith", "w") as archive:
        archive.writestr("project.json", json.dumps({"format": "toursmith", "version": 3}))
    with pytest.raises(InputError, match=r"newer Toursmith.*Update"):
        read_project(tmp_path / "p.toursmith")


def altered(tmp_path, place, value):
    """The file of version 1, with another value at that place in its document."""
    path = tmp_path / "p.toursmith"
    with zipfile.ZipFile(VERSION_1) as old, zipfile.ZipFile(path, "w") as new:
        members = {name: old.read(name) for name in old.namelist()}
        holder = document = json.loads(members["project.json"])
        for step in place[:-1]:
            holder = holder[step]
        holder[place[-1]] = value
        for name, content in (members | {"project.json": json.dumps(document)}).items():
            new.writestr(name, content)
    return path


@pytest.mark.parametrize(
    ("place", "value", "named"),
    [
        (("runs", 0, "answer", "seed"), "7", r"`int`, got `str` at `runs\[0\].answer.seed`"),
        (("runs", 0, "answer", "value"), math.nan, r"runs\[0\].answer.value"),
        (("runs", 0, "answer", "lengths"), [], "routes and their lengths"),
        (("runs", 0, "instance"), -1, r"runs\[0\].instance"),
        (("instances", 0, "names", 2), 5, r"instances\[0\].names\[2\]"),
        (("options", "workers"), True, "options.workers"),
        (("settings", "salesmen"), [1, 2, 3], "salesmen: .*length 2"),
        (("settings", "max_length"), math.inf, "max_length is not a finite number"),
        (("settings", "forbidden"), [[1, 7]], "no city 7"),
        (("settings", "colour"), 1, "no setting 'colour'"),
    ],
)
def test_damage_is_named_with_its_place(tmp_path, place, value, named):
    with pytest.raises(InputError, match=f"is damaged .*{named}"):
        read_project(altered(tmp_path, place, value))


def test_odd_names_and_huge_seeds_come_back(tmp_path):
    instance = replace(scattered(3).instance, names=("\udce9", "", "🚚"))
    again = saved_and_read(tmp_path, Project(instance, options=Options(seed=10**29)))
    assert (again.instance.names, again.options.seed) == (instance.names, 10**29)


@pytest.mark.parametrize(("method", "stored"), [("savings", "savings"), (GIVEN, "auto")])
def test_saved_routes_leave_a_method_that_can_run(tmp_path, method, stored):
    problem = scattered(3)
    result = replace(result_of(problem, [(0, 2, 1, 0)]), method=method)
    write_routes(tmp_path / "p.toursmith", problem, result)
    assert read_project(tmp_path / "p.toursmith").options.method == stored
