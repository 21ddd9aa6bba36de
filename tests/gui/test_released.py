"""The window takes up the settings and the projects that a released Toursmith stored."""

import shutil
from pathlib import Path

import pytest

from core.folders import state_folder
from gui import preferences
from gui.experiments.picker import SuitePicker
from gui.theme import appearance
from tests.support.data import ROOT

VERSION_1 = ROOT / "tests" / "released" / "version1"


@pytest.fixture
def stored_settings():
    shutil.copy(VERSION_1 / "window.ini", state_folder())


def test_settings_and_a_project_of_version_1(stored_settings, user, qtbot, monkeypatch):
    assert appearance() == "dark"
    assert preferences.last_folder() == Path("/tmp/routes")
    assert [path.name for path in preferences.recent_files()] == [
        "Évora, north.csv",
        "towns.toursmith",
    ]
    monkeypatch.delenv("TSPLIB_DIR", raising=False)
    qtbot.addWidget(picker := SuitePicker(user.session))
    assert Path(picker.folder.text()) == Path("/tmp/routes/tsplib")
    user.window.files.open(VERSION_1 / "towns.toursmith")
    user.settle()
    assert user.workspace.sizes()[::2] == [0, 400]
    assert [run.result.value for run in user.session.runs.all] == [480, 480, 320]
    assert user.session.runs.routes == ((1, 0, 6, 5, 4), (1, 3, 2, 1))
