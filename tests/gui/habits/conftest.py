import pytest

from gui import screens
from tests.support.window import SMALLEST_ROOM


@pytest.fixture
def small_screen(monkeypatch):
    monkeypatch.setattr(screens, "room_for", lambda window: SMALLEST_ROOM)
