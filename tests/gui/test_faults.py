"""Crashes, bugs and a home folder that takes no files."""

import os
import shutil
import subprocess
import sys

import psutil
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication

import resources
from core.folders import state_folder
from gui.dialogs.fault import FaultDialog
from gui.recovery import claim_orphan
from tests.support.data import ROOT
from tests.support.problems import scattered
from tests.support.screen import virtual_screen, wait_for
from tests.support.window import button

# A window that is edited and set solving for ever. It says when its spare copy has routes.
DOOMED = """
from PySide6.QtWidgets import QApplication
from core.folders import state_folder
from core.formats.project import read_project
from gui.window import MainWindow
from tests.support.problems import scattered
from tests.support.window import User

application = QApplication([])
user = User(MainWindow())
user.load(scattered(60).instance)
user.do("add-city")
user.set_options(method="path-lexisearch", time_limit=None, workers=1)
user.do("solve")
user.wait(lambda: any(read_project(p).runs for p in state_folder().glob("*/[0-9]*.toursmith")))
print("kept", flush=True)
application.exec()
"""


def still_alive(processes):
    psutil.wait_procs(processes, timeout=0)
    return [p for p in processes if p.is_running() and p.status() != psutil.STATUS_ZOMBIE]


def test_a_killed_window_leaves_no_process_and_the_next_one_restores_its_work(user):
    with subprocess.Popen(
        [sys.executable, "-c", DOOMED], cwd=ROOT, stdout=subprocess.PIPE
    ) as doomed:
        try:
            assert doomed.stdout.readline().strip() == b"kept"
            assert claim_orphan() is None  # a second window leaves a living one's copy alone
            family = psutil.Process(doomed.pid).children(recursive=True)
        finally:
            doomed.kill()
    user.wait(lambda: not still_alive(family), 30)

    user.expect(button("Restore"))
    user.window.files.start_with(None)
    user.settle()
    assert user.problem.size == 61
    assert user.workspace.live.reason.text() == "The run was interrupted."
    assert len(user.map.scene.routes[0]) == 62
    assert user.window.isWindowModified()
    user.window.shut_down()
    assert not list((state_folder() / "recovery").iterdir())


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_is_shown_and_logged_and_loses_no_work(user):
    user.load(scattered(5).instance)
    user.do("add-city")
    with user.window.faults.caught():
        QTimer.singleShot(0, lambda: 1 / 0)
        user.session.tasks.run(lambda: [].pop())
        user.settle()
        user.settle()
    (dialog,) = user.window.findChildren(FaultDialog)
    dialog.copy_button.click()
    for text in (
        QGuiApplication.clipboard().text(),
        (state_folder() / "toursmith.log").read_text(),
    ):
        assert "ZeroDivisionError" in text
        assert "IndexError" in text
    dialog.close()
    assert user.problem.size == 6
    assert list(state_folder().glob("recovery/*.toursmith"))


@pytest.fixture
def no_home(tmp_path, monkeypatch):
    """Not even root can make a folder under a file."""
    (tmp_path / "home").touch()
    monkeypatch.setenv("TOURSMITH_STATE", str(tmp_path / "home" / "state"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


def test_work_is_kept_even_where_the_home_folder_takes_no_files(no_home, user, tmp_path):
    user.window.files.open(resources.EXAMPLES / "path7.atsp")
    user.settle()
    user.do("add-city")
    user.window.files.recovery.keep()
    user.settle()
    assert len(list(tmp_path.glob("toursmith-state-*/recovery/*.toursmith"))) == 1


def test_a_real_window_solves_and_exports_by_the_keyboard(tmp_path):
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool to drive a real window")
    routes = tmp_path / "routes.csv"
    command = [sys.executable, ROOT / "main.py", resources.EXAMPLES / "path7.atsp"]
    with virtual_screen() as screen:
        real = os.environ | {"DISPLAY": screen.display, "QT_QPA_PLATFORM": "xcb"}
        with subprocess.Popen(command, env=real) as application:
            try:
                screen.press(window := screen.wait("^path7"), "F5")
                screen.name_file(screen.summon(window, "ctrl+e", "^Export Routes"), str(routes))
                wait_for(routes.exists, "the exported routes")
                screen.press(window, "ctrl+q")
                assert application.wait(60) == 0
            finally:
                application.kill()
    cities = [line.split(",")[2] for line in routes.read_text("utf-8-sig").splitlines()[1:]]
    assert sorted(cities) == list("11234567")
