"""Names and notes reach the runs, and outdate none."""

from dataclasses import replace

import pytest

from core.model.most_stops import MostStops
from gui.model import edits
from gui.workspace import CITIES, FLEET
from tests.support.town import DAY, ROUTES, STOPS, TOWN
from tests.support.window import answer_for, file_named, reading, shown


@pytest.fixture
def planned(user):
    stops = replace(STOPS, salesman=[None, "van", None, "bike", None])
    user.load(replace(TOWN, notes={"Phone": ("", "007", "", "", "")}), **DAY | {"stop_data": stops})
    user.session.runs.add(answer_for(user.problem, ROUTES))
    return user


def edit(user, tab, row, heading, text):
    user.workspace.tabs.setCurrentIndex(tab)
    table = user.workspace.grid.table
    user.edit_cell(table, row, list(shown(table)).index(heading), text)


def test_new_names_and_notes_reach_the_stops_and_the_exports(planned, tmp_path):
    session, workspace = planned.session, planned.workspace
    edits.rename_city(session.document, 1, "Old Mill")
    edit(planned, CITIES, 1, "Phone", "0815")
    edit(planned, FLEET, 0, "Name", "Ann")
    assert not session.outdated(session.runs.current)
    assert shown(workspace.results.stops)["City"][1] == "Old Mill"
    assert shown(workspace.results.routes)["Salesman"] == ["Ann 2", "bike"]
    planned.do("export-routes", file_named(path := tmp_path / "routes.csv"))
    assert {"Old Mill", "Ann", "0815"} <= set(path.read_text().splitlines()[2].split(","))
    for _ in range(3):
        planned.do("undo")
    assert not session.outdated(session.runs.current)
    assert shown(workspace.results.stops)["City"][1] == "Mill"


def test_a_run_on_other_settings_gets_the_names_and_stays_outdated(planned, tmp_path):
    session, run = planned.session, planned.session.runs.current
    session.document.configure("Service", service=5)
    edits.rename_city(session.document, 1, "Old Mill")
    planned.do("export-routes", file_named(path := tmp_path / "routes.csv"), reading(told := []))
    assert "Old Mill" in path.read_text() and "outdated" in told[0]
    session.document.configure("Service", service=10)
    assert not session.outdated(run)


def test_a_run_for_the_most_stops_follows_too(planned):
    most = MostStops(planned.problem)
    planned.session.runs.add(run := replace(answer_for(most.problem, ROUTES), most=most))
    edits.rename_city(planned.session.document, 1, "Old Mill")
    assert not planned.session.outdated(run)
    assert run.problem.instance.label(1) == "Old Mill"
