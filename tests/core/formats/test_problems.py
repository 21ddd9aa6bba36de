import pytest

from core.errors import InputError
from core.formats.project import Project, write_project
from core.model.fleet import FleetRow
from core.model.settings import settings_of
from tests.support.files import INPUTS
from tests.support.problems import scattered
from toursmith import read_problem

LOADS = INPUTS / "benchmarks" / "loads.vrp"


def test_a_script_gets_the_files_rules_and_may_override_them():
    assert (read_problem(LOADS).capacity, read_problem(LOADS, capacity=12).capacity) == (10, 12)
    assert read_problem(LOADS, file_rules=False).capacity is None


def test_text_is_read_as_typed_and_numbers_count_from_0():
    problem = read_problem(LOADS, depot=2, end="2", shift="8-9 Uhr", speed=30, rounding="none")
    assert (problem.depot, problem.end, problem.open_routes) == (2, 1, "all")
    assert (problem.shift, problem.clock, problem.whole) == ((480, 540), True, False)


def test_a_fleet_is_a_file_or_its_rows(tmp_path):
    (tmp_path / "fleet.csv").write_text("name,count\nvan,2")
    rows = (FleetRow("van", count=2),)
    assert read_problem(LOADS, fleet=tmp_path / "fleet.csv").fleet == rows
    assert read_problem(LOADS, fleet=rows).fleet == rows


def test_warnings_and_mistakes_reach_the_script():
    with pytest.warns(UserWarning, match="asymmetric"):
        read_problem(INPUTS / "asymmetric_called_tsp.tsp")
    with pytest.raises(InputError, match=r"^service: 'soon' is not a time"):
        read_problem(LOADS, service="soon")
    with pytest.raises(TypeError, match="capcity"):
        read_problem(LOADS, capcity=3)


@pytest.mark.parametrize(("stored", "salesmen"), [({}, "any"), ({"salesmen": 2}, 2)])
def test_a_capacity_lifts_only_a_projects_default_of_one_salesman(stored, salesmen, tmp_path):
    problem = scattered(4, **stored)
    write_project(path := tmp_path / "p.toursmith", Project(problem.instance, settings_of(problem)))
    assert read_problem(path, capacity=5).salesmen == salesmen
