"""The window fits a small screen, whatever it shows."""

import pytest

from gui.window import MainWindow
from gui.workspace import STEPS, TABS
from resources.catalogue import EXAMPLES
from tests.support.keyboard import press
from tests.support.window import SMALLEST_ROOM, answer_for, assert_fits

pytestmark = pytest.mark.usefixtures("small_screen")


def open_example(user, file):
    user.window.files.open_example(next(each for each in EXAMPLES if each.file == file))
    user.settle()


def assert_every_tab_fits(user):
    window = user.window
    window.resize(SMALLEST_ROOM)
    for place in range(len(TABS)):
        press(f"Ctrl+{place + 1}")
        user.settle()
        assert_fits(window)
        assert window.rect().contains(window.statusBar().geometry())


def test_a_first_window_fits_and_so_does_one_that_was_left_on_a_larger_screen(user):
    for _ in range(2):
        (window := MainWindow()).show()
        first = window.size()
        window.resize(1600, 1000)
        window.shut_down()
        window.deleteLater()
        assert first.boundedTo(SMALLEST_ROOM) == first


def test_every_tab_fits_with_a_working_day_and_its_routes(user):
    open_example(user, "delivery-day.csv")
    user.set_options(iterations=50, workers=1, time_limit=2)
    assert user.solve().routes
    assert_every_tab_fits(user)
    press("Ctrl+1")
    assert user.workspace.map.height() > user.workspace.live.height()


def test_every_tab_fits_when_no_routes_are_possible(user):
    open_example(user, "delivery-day.csv")
    user.session.document.configure("Change of Settings", capacity=1.0)
    user.settle()
    assert user.session.flag.text.startswith("No routes are possible")
    assert_every_tab_fits(user)


def test_steps_keep_the_map_above_them_only_where_there_is_room(user):
    open_example(user, "path7.atsp")
    user.session.runs.add(answer_for(user.problem, [(0, 1, 2, 3, 0), (0, 4, 5, 6, 0)]))
    press(f"Ctrl+{STEPS + 1}")
    for height, with_map in ((720, True), (SMALLEST_ROOM.height(), False), (720, True)):
        user.window.resize(SMALLEST_ROOM.width(), height)
        user.settle()
        assert (user.window.height(), user.map.isVisible()) == (height, with_map)
    assert_every_tab_fits(user)
