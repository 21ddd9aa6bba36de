import json
import math
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from core.errors import InputError
from core.formats.project import Project, SavedRun, read_project, write_project
from core.model.distances import Distances
from core.model.fleet import FleetRow, Lock, Pin
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.settings import SETTINGS, settings_of
from core.model.solution import Route
from core.model.stop_data import StopData
from core.runs.options import Options
from tests.support.files import result_of

POINTS = [(0, 0), (0, 3), (4, 3), (4, 0), (-5, 0), (9, 9)]
NOTES = {"Phone": ("", "=1+1", "007", "", "Évora", ""), "Door": tuple("abcdef")}
DAY = Problem(
    Instance(Distances.from_points(POINTS), notes=NOTES),
    min_length=1,
    capacity=9,
    shift=(480, math.inf),
    max_duration=300,
    service=2.5,
    skip_cost=40,
    durations=Distances.from_matrix(np.arange(36).reshape(6, 6)),
    clock=True,
    stop_data=StopData(
        demand=[None, 4, 5, 6, 3, 1],
        earliest=[None, 500, *[None] * 4],
        skip_cost=[None, math.inf, *[None] * 4],
        salesman=["", "van|bike", *[""] * 4],
    ),
    fleet=(
        FleetRow("van", count=4, latest=math.inf, cost=1.5),
        FleetRow("bike", start=0, end="anywhere", capacity=3, latest=700),
    ),
    pins=(Pin(4, 1, 0),),
    locks=(Lock((1, 2), 0, 1),),
)
ROUTES = (Route((0, 3, 0), 0, 3), Route((0, 1, 2, 0), 0, 1), Route((0, 4), 1, 0))


@pytest.fixture
def path(tmp_path):
    run = SavedRun(DAY, Options(), result_of(DAY, ROUTES), incumbents=((0.5, ROUTES),))
    write_project(tmp_path / "day.toursmith", Project(DAY.instance, settings_of(DAY), runs=(run,)))
    return tmp_path / "day.toursmith"


def test_every_setting_and_note_comes_back(path):
    project = read_project(path)
    assert list(project.instance.notes.items()) == list(NOTES.items())
    for problem in (project.problem, project.runs[0].problem):
        assert settings_of(replace(problem, durations=DAY.durations)) == settings_of(DAY)
        assert problem.durations is project.problem.durations
    assert (project.problem.durations.values == DAY.durations.values).all()


def test_routes_keep_their_salesmen_and_regain_their_details(path):
    (run,) = read_project(path).runs
    for routes in (run.result.routes, run.incumbents[0][1]):
        assert [(route.row, route.number) for route in routes] == [(0, 3), (0, 1), (1, 0)]
    result = run.result
    assert (result.salesmen, result.loads) == (("van", "van", "bike"), (6, 9, 3))
    assert (result.durations, result.skipped) == ((23.5, 26, 6.5), (5,))
    assert result.schedules[1].begin.tolist() == [499, 500, 510.5, 525]


@pytest.mark.parametrize("name", [name for name, row in SETTINGS.items() if not row.help])
@pytest.mark.parametrize("damage", ["text", [[99, 0, 0]], {"demand": "arrays/1.npy"}])
def test_a_damaged_table_is_refused(name, damage, path):
    with zipfile.ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    document = json.loads(members["project.json"], parse_constant=pytest.fail)
    document["settings"][name] = damage
    with zipfile.ZipFile(path, "w") as archive:
        for member, content in (members | {"project.json": json.dumps(document)}).items():
            archive.writestr(member, content)
    with pytest.raises(InputError, match="damaged"):
        read_project(path)
