"""What the panels, the map and the report tell of a working day's routes."""

import json
from dataclasses import replace

import pytest
from PySide6.QtGui import QPainter

from core.model.problem import Problem
from core.model.stop_data import StopData
from gui.export.report_texts import limits
from gui.map.scene import Scene
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.window import answer_for, file_named, reading, shown


@pytest.fixture
def planned(user):
    user.load(replace(TOWN, notes={"Phone": ("", "007", "", "", "")}), **DAY)
    user.session.runs.add(answer_for(user.problem, ROUTES))
    return user


def test_routes_and_stops_show_salesmen_loads_and_times(planned):
    assert shown(planned.workspace.results.routes) == {
        "Salesman": ["van 2", "bike"],
        "Stops": ["2", "1"],
        "Load": ["12/20", "9/9"],
        "Hours": ["08:30–11:00", "09:00–10:10"],
        "Day": ["2 h 30", "1 h 10"],
        "Length": ["120.0", "60.0"],
    }
    cells = shown(planned.workspace.results.stops)
    assert cells["Arrive"] == ["", "09:00", "09:50", "11:00"]
    assert cells["Wait"] == ["", "", "10 min", ""]
    assert cells["Begin"] == ["", "09:00", "10:00", ""]
    assert cells["Leave"] == ["08:30", "09:10", "10:10", ""]


def test_without_waiting_the_names_get_that_room_and_the_map_stays_put(planned):
    stops, wait = planned.workspace.results.stops, 3
    wanted = stops.wanted_width
    assert not stops.isColumnHidden(wait)
    planned.session.runs.choose_route(1)
    assert stops.isColumnHidden(wait)
    assert stops.wanted_width == wanted


def test_the_map_tells_of_depots_and_stops(planned):
    def hover(*cities):
        return planned.map.describe(*planned.pixel_of(*cities).toTuple()).splitlines()

    assert hover(4) == ["Dock (city 5), a depot"]
    assert hover(1)[1:] == [
        "Open 08:30–09:00",
        "Demand 5",
        "Service 10 min",
        "Visited at 09:00",
        "Phone: 007",
    ]
    assert hover(0, 1) == ["Yard → Mill: 30, by van 2"]
    assert planned.map.scene.open_ends == {3: 1}


def test_the_longest_day_stands_out_and_not_the_longest_route():
    slow = StopData(service=[0, 500, 0, 0, 0])
    problem = Problem(TOWN, salesmen=2, objective="longest-day", stop_data=slow)
    routes = answer_for(problem, [(0, 2, 4, 3, 0), (0, 1, 0)]).result.routes
    assert Scene(problem, TOWN.positions, routes).decisive == (1, [0, 1, 0])


def test_stops_that_are_left_out_are_listed_and_marked(user):
    user.load(TOWN, skip_cost=8)
    user.session.runs.add(answer_for(user.problem, [(0, 1, 2, 0)]))
    results = user.workspace.results
    assert shown(results.routes)["Route"] == ["1", "Left out"]
    results.routes.selectRow(1)
    assert shown(results.stops) == {"City": ["Inn", "Dock"], "Cost": ["8", "8"]}
    assert user.map.scene.skipped.tolist() == [3, 4]
    results.routes.selectRow(0)
    assert shown(results.stops)["City"] == ["Yard", "Mill", "Quay", "Yard"]


def test_the_report_holds_the_day(planned, tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(QPainter, "drawText", lambda *arguments: drawn.append(arguments[-1]))
    planned.do("export-report", file_named(tmp_path / "day.pdf"))
    text = " ".join(drawn)
    assert "From Yard and Dock" in text
    assert "van 2 2 stops · length 120.0 · 08:30–11:00 (2 h 30) · load 12 of 20" in text
    assert "10:00–11:00 09:50 10 min 10:00 10:10 7 40.0 Quay" in text
    assert "Phone: 007" in text


def test_the_report_words_every_limit_as_the_form_does():
    problem = Problem(TOWN, min_length=5, shift=(480, 960), speed=30, open_routes=1, end=4)
    assert limits(problem) == [
        "Open routes end at Dock",
        "Least length: 5",
        "Shift: 08:00-16:00",
        "Speed: 30",
    ]


def test_what_cannot_be_done_is_planned_as_far_as_it_goes(user, tmp_path):
    user.load(TOWN, stop_data=StopData(demand=[0, 5, 7, 9, 21]), capacity=20, salesmen=1)
    user.set_options(workers=1, time_limit=30)
    asked, live = user.problem, user.workspace.live
    assert "Dock" in user.session.flag.text
    user.workspace.settings.most_stops.click()
    user.settle()
    user.wait(lambda: not user.session.solver.running)
    assert user.problem is asked
    user.do("save", file_named(project := tmp_path / "most.toursmith"))
    for _ in ("as solved", "as reopened"):
        assert live.verdict.text() == "Planned 2 of 4 stops: no plan leaves out fewer"
        assert live.reason.text().endswith("Dock.")
        assert (live.figures["Best"].text(), live.curves) == ("2 stops", [])
        user.do("open", file_named(project))
    user.do("add-city")
    user.do("save")
    user.do("open", file_named(project))
    assert live.verdict.text().startswith("Outdated. Planned 2 of 4")
    user.do("export-routes", file_named(path := tmp_path / "most.json"), reading(told := []))
    assert told[0].startswith("These routes are outdated")
    answer = json.loads(path.read_text())
    assert (answer["value"], answer["bound"], len(answer["skipped"])) == (120, 120, 2)
