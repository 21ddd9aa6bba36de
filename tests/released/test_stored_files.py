"""What users stored with a released Toursmith opens whole."""

import shutil
from pathlib import Path

import pytest

from core.experiments.journal import Journal
from core.experiments.suites import load_suite
from core.experiments.table import Table
from core.formats.project import read_project, write_project
from core.methods.options import Options
from core.model.checker import check

VERSION_1 = Path(__file__).parent / "version1"


@pytest.fixture(params=["as stored", "saved again"])
def project(request, tmp_path):
    stored = read_project(VERSION_1 / "towns.toursmith")
    if request.param == "as stored":
        return stored
    write_project(tmp_path / "again.toursmith", stored)
    return read_project(tmp_path / "again.toursmith")


def test_a_project_keeps_its_cities_and_settings(project):
    instance, problem = project.instance, project.problem
    assert instance.names == ("Depot", "Évora", "Gävle", "León", "Nîmes", "Tromsø", "=Quay")
    assert instance.distances.matrix()[0].tolist() == [0, 30, 50, 40, 50, 130, 120]
    assert (problem.objective, problem.salesmen) == ("longest-route", (2, 3))
    assert (problem.open_routes, problem.depot, problem.end) == (1, 1, 4)
    assert (problem.min_stops, problem.max_stops, problem.max_length) == (2, 3, 400.5)
    assert (problem.forbidden, problem.required) == (((0, 3),), ((5, 6),))
    assert project.options == Options(time_limit=12.5, iterations=50000, workers=1, seed=7)


def test_a_project_keeps_its_runs(project):
    assert [
        (run.title, run.outdated, run.problem.salesmen, run.result.status, run.result.bound)
        for run in project.runs
    ] == [
        ("Automatic", True, 2, "optimal", 480),
        ("Savings", True, 2, "feasible", 300),
        ("Automatic", False, (2, 3), "optimal", 320),
    ]
    assert project.runs[1].options == Options(method="savings", time_limit=None, seed=7)
    last = project.runs[2].result
    assert (last.routes, last.lengths) == (((1, 0, 6, 5, 4), (1, 3, 2, 1)), (320, 120))
    assert [moment.bound for moment in last.history] == [None, 279.99999999986, 320]
    for run in project.runs:
        solution = check(run.problem, run.result.routes)
        assert (solution.feasible, solution.value) == (True, run.result.value)
        assert run.incumbents[-1][1] == run.result.routes


def test_a_journal_resumes_with_nothing_left_to_run(tmp_path):
    shutil.copytree(VERSION_1, tmp_path, dirs_exist_ok=True)
    table = Table(load_suite(tmp_path / "towns.toml"), Journal(tmp_path / "towns.runs.jsonl"))
    assert (table.pending(), table.strangers) == ([], 0)
    rows = table.rows()
    assert [row.status for row in rows] == 2 * ["optimal", "feasible", *2 * ["optimal", "refused"]]
    values = [row.value for row in rows if row.value]
    assert values == pytest.approx([480, 480, 503.3095, 290, 81, 84, 91.5, 46])
