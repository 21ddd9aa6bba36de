from types import SimpleNamespace

import numpy as np
import pytest

from core.errors import InputError
from core.model import editing
from core.model.streets import Cost, Travel
from core.model.ways import missing_ways, route_line
from core.streets import connection
from core.streets.connection import Patience, host_of, is_on_this_computer
from core.streets.drawing import fetch_ways
from core.streets.server import Server
from core.streets.tables import awaiting_streets, fetched
from tests.support.stand_in import metres, stand_in
from tests.support.streets import places

HASTY = Patience(retries=(0, 0))


@pytest.fixture
def peer():
    with stand_in() as server:
        yield server


def awaiting(count):
    spots = np.random.default_rng(count).uniform(10, 10.1, (count, 2)).round(5)
    return awaiting_streets(places(*spots), "", Travel.CAR, Cost.DISTANCE)


def assert_true_tables(instance):
    spots = instance.positions.tolist()
    expected = np.array([[metres(a, b) for b in spots] for a in spots])
    np.testing.assert_allclose(instance.distances.values, expected / 1000)
    np.testing.assert_allclose(instance.streets.minutes.values, expected / 600)


@pytest.mark.parametrize(("count", "requests"), [(1, 1), (100, 1), (130, 9)])
def test_tables_come_in_blocks_that_a_usual_server_takes(peer, count, requests):
    assert_true_tables(fetched(awaiting(count), Server(peer.address)))
    assert len(peer.asked) == requests
    assert sum(cells for _, _, cells, _ in peer.asked) == count * count
    assert all(agent.startswith("Toursmith/") for *_, agent in peer.asked)


def test_blocks_shrink_for_a_stricter_server(peer):
    peer.most_places = 25
    assert_true_tables(fetched(awaiting(60), Server(peer.address + "/table/v1/driving/")))


def test_a_new_or_moved_stop_fetches_only_its_row_and_column(peer):
    server = Server(peer.address)
    instance = fetched(awaiting(120), server)
    peer.asked.clear()
    twin = instance.positions[7]  # which the server puts a negative distance away
    instance = fetched(editing.add_cities(instance, ["New"], [twin]).instance, server)
    instance = fetched(editing.move_cities(instance, [3], [(10.2, 10.2)]).instance, server)
    assert_true_tables(instance)
    assert sum(cells for _, _, cells, _ in peer.asked) == 2 * (121 + 120)


def test_a_typed_cost_outlasts_the_move_of_another_stop(peer):
    server = Server(peer.address)
    instance = editing.set_distances(fetched(awaiting(4), server), 0, 1, 77).instance
    instance = fetched(editing.move_cities(instance, [3], [(10.2, 10.2)]).instance, server)
    assert instance.distances.values[0, 1] == 77


def test_ways_are_fetched_for_the_legs_in_use_and_once(peer):
    server = Server(peer.address)
    instance, routes = fetched(awaiting(130), server), [(0, *range(2, 130), 0), (1, 5)]
    peer.asked.clear()
    for _ in range(2):
        fetch_ways(instance, routes, server)
    assert (len(peer.asked), len(instance.streets.ways)) == (2, 130)
    assert not missing_ways(instance, routes)
    corner = instance.positions[5, 0], instance.positions[1, 1]
    assert route_line(instance, (1, 5))[2] == pytest.approx(corner)


@pytest.mark.parametrize(
    ("fault", "tries", "message"),
    [
        (503, 3, "answered with the error 503"),
        ("half", 3, "broke off its answer"),
        ("silence", 3, "gave no answer in 0.2 s"),
        ("short", 1, "left out a part"),
        ("foreign", 1, "is not OSRM's"),
        ("refusal", 1, "refused: Query string malformed"),
        (404, 1, "status 404"),
        (302, 1, "status 302"),
    ],
)
def test_a_failing_server_is_named_with_its_fault(peer, fault, tries, message):
    peer.faults = [fault] * 3
    patience = HASTY._replace(timeout=0.2) if fault == "silence" else HASTY
    with pytest.raises(InputError, match=f"The server 127.0.0.1:{peer.server_port} .*{message}"):
        fetched(awaiting(3), Server(peer.address, patience=patience))
    assert len(peer.asked) == tries or fault == "silence"


def test_a_passing_fault_costs_only_another_try(peer):
    peer.faults = [None, 429, "half"]
    assert_true_tables(fetched(awaiting(101), Server(peer.address, patience=HASTY)))


def test_a_silent_server_can_be_given_up(peer):
    def watch(doing, share):
        if peer.asked:
            raise KeyboardInterrupt

    peer.faults = ["silence"]
    with pytest.raises(KeyboardInterrupt):
        fetched(awaiting(3), Server(peer.address), watch)


@pytest.mark.parametrize(("local", "seconds"), [(True, 0), (False, 8)])
def test_another_computer_is_asked_once_a_second(peer, monkeypatch, local, seconds):
    slept = []
    clock = SimpleNamespace(monotonic=lambda: sum(slept), sleep=slept.append)
    monkeypatch.setattr(connection, "time", clock)
    monkeypatch.setattr(connection, "is_on_this_computer", lambda address: local)
    monkeypatch.setenv("no_proxy", "*")
    fetched(awaiting(130), Server(peer.address))
    assert seconds <= sum(slept) <= 1.1 * seconds


def test_addresses_are_told_apart_and_shown_without_passwords():
    assert all(map(is_on_this_computer, ("http://localhost:5000", "http://[::1]/")))
    assert not is_on_this_computer("https://localhost.example/")
    assert host_of("https://me:secret@roads.example:8443/osrm") == "roads.example:8443"
    for wrong in ("ftp://roads.example", "http://", "http://roads.example:port"):
        with pytest.raises(InputError, match="is like http://localhost:5000"):
            host_of(wrong)
