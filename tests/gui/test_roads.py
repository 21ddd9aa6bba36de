import json

import pytest

from core.model.ways import missing_ways
from gui.model import edits
from gui.model.road_edits import RoadChoice
from tests.support import alderford as town
from tests.support.stand_in import metres, stand_in
from tests.support.streets import needs_osrm, osrm_processes, places
from tests.support.window import accept, answer_for, file_named, reading

SPOTS = [(10.0, 50.0), (10.02, 50.0), (10.02, 50.01), (10.0, 50.03)]
ROUTES = ((0, 1, 2, 3, 0),)


@pytest.fixture
def peer():
    with stand_in() as server:
        yield server


def server(address, cost=0):
    def answer(dialog):
        dialog.kind.setCurrentIndex(1)
        assert dialog.caution.isVisible() and "will be sent" in dialog.caution.text()
        dialog.server.setText(address)
        dialog.cost.setCurrentIndex(cost)
        dialog.accept()

    return answer


def show_routes(user):
    user.session.runs.add(answer_for(user.problem, ROUTES))
    user.settle()


def test_straight_lines_give_way_to_roads_and_come_back_with_undo(user, peer):
    note = user.workspace.settings.roads
    user.load(places(*SPOTS), speed=30.0)
    assert note.isVisible() and "straight lines" in note.text.text()
    user.do("roads", server(peer.address))
    assert user.problem.instance.distances.values[0, 1] == metres(*SPOTS[:2]) / 1000
    assert user.problem.speed is None and "OpenStreetMap" in note.text.text()
    assert not user.form.day.fields["speed"].isVisible()
    user.do("roads", server(peer.address, cost=1))
    assert user.problem.instance.distances.values[0, 1] == metres(*SPOTS[:2]) / 600
    assert len(peer.asked) == 1
    user.do("undo")
    user.do("undo")
    assert (user.problem.instance.streets, user.problem.speed) == (None, 30)


def test_a_new_stop_fetches_its_row_and_column_or_is_not_added(user, peer):
    user.load(places(*SPOTS))
    user.do("roads", server(peer.address))
    peer.asked.clear()
    edits.add_city(user.session.document, (10.05, 50.05))
    user.settle()
    assert [cells for _, _, cells, _ in peer.asked] == [5, 4]
    assert user.problem.travel.between(4, 0) == metres((10.05, 50.05), SPOTS[0]) / 600
    before, peer.faults = user.problem, [None, "refusal"]
    edits.move_city(user.session.document, 4, (10.06, 50.06))
    user.settle()
    assert user.problem is before and "refused" in user.notice


def test_a_failing_server_gets_a_message_and_changes_nothing(user, peer):
    user.load(places(*SPOTS))
    before, told, peer.faults = user.problem, [], ["foreign"]
    user.do("roads", server(peer.address), reading(told))
    assert user.problem is before and "is not OSRM's" in told[0]


def test_cancel_ends_the_wait_for_a_silent_server(user, peer):
    user.load(places(*SPOTS))
    peer.faults, cancel = ["silence"], user.window.notices.cancel
    user.expect(server(peer.address))
    user.window.commands["roads"].trigger()
    user.wait(cancel.isVisible)
    cancel.click()
    user.settle()
    assert user.problem.instance.streets is None
    assert user.notice.startswith("Cancelled") and not cancel.isVisible()


def test_a_project_draws_its_ways_and_asks_its_server_only_when_told(user, peer, tmp_path):
    user.load(places(*SPOTS))
    user.do("roads", server(peer.address))
    show_routes(user)
    user.do("save", file_named(tmp_path / "day.toursmith"))
    user.session.roads._named.clear()
    peer.asked.clear()
    user.do("open", file_named(tmp_path / "day.toursmith"))
    assert not missing_ways(user.problem.instance, ROUTES)
    user.do("add-city")
    assert "confirm it" in user.notice and not peer.asked
    user.do("roads", accept)
    user.do("add-city")
    assert user.problem.size == 5


def test_a_table_with_clock_times_needs_no_speed_on_roads(user, peer):
    def on_roads(preview):
        assert not preview.open_button.isEnabled()
        preview.roads.put(RoadChoice(peer.address))
        user.wait(preview.open_button.isEnabled)
        preview.accept()

    user.paste("name,lat,lon,latest\nDepot,50,10,\nMill,50,10.02,9:00\n", on_roads)
    assert user.problem.travel.between(0, 1) == 5


@needs_osrm
def test_a_dropped_map_names_a_cut_off_stop_and_exports_follow_its_streets(user, tmp_path):
    before, told = osrm_processes(), []
    spots = town.MARKET, town.NORTH_BANK, town.SOUTH_BANK, town.BRIDGE, town.ISLAND
    user.load(places(*spots, names=("Market", "North", "South", "Toll", "Isle")))
    user.expect(accept, reading(told))
    user.window.files.open(town.MAP)
    user.settle()
    assert "Cut off from the other stops: Isle." in told[0]
    edits.remove_cities(user.session.document, [4])
    user.settle()
    show_routes(user)
    user.do("export-routes", file_named(tmp_path / "routes.geojson"))
    line = json.loads((tmp_path / "routes.geojson").read_text("utf-8"))["features"][0]["geometry"]
    assert len(line["coordinates"]) > 100
    user.window.shut_down()
    assert osrm_processes() == before
