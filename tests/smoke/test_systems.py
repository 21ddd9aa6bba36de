"""What one Linux machine can tell about other systems, and about newer Pythons."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support.data import ROOT
from tests.support.smoke import SHORTEST_TOUR, run, write_grid

_OUTSIDE = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
_COLLECT_WITHOUT_POSIX = """
import asyncio, multiprocessing.connection, os, signal, sys, psutil, pytest
for name in "SIGKILL SIGSTOP SIGCONT SIGHUP SIGQUIT SIGALRM SIGPIPE SIGUSR1 SIGUSR2".split():
    delattr(signal, name)
for name in "killpg getpgid geteuid mkfifo nice sched_getaffinity".split():
    vars(os).pop(name, None)
sys.exit(pytest.main(["--collect-only", "-qq", "--assert=plain"]))
"""
_OPEN_THE_WINDOW = """
import importlib, pathlib
from gui.app import Application, MainWindow
application = Application([])
window = MainWindow()
window.show()
application.processEvents()
window.session.close()
for package in ("toursmith", "core", "workers", "cli", "gui"):
    for file in pathlib.Path(package).rglob("[a-z]*.py"):
        importlib.import_module(".".join(file.with_suffix("").parts))
"""


def newest_python():
    """Of those on the path and those that pyenv keeps."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    found = [
        (int(match[1]), file)
        for folder in folders
        for file in folder.glob("python3.*")
        if (match := re.fullmatch(r"python3\.(\d+)", file.name))
    ]
    for minor, file in sorted(found, reverse=True):
        starts = subprocess.run([file, "-c", "import pip"], capture_output=True).returncode == 0
        if starts and minor > sys.version_info.minor:  # a shim of pyenv's may not start
            return file
    return sys.executable


def test_the_tests_are_collected_without_the_names_that_windows_lacks():
    done = run(sys.executable, "-c", _COLLECT_WITHOUT_POSIX, cwd=ROOT)
    assert "tests/workers/test_faults.py" in done.stdout


def test_the_newest_python_sets_up_a_fresh_copy_and_solves(tmp_path, capsys):
    copy, python = tmp_path / "checkout", newest_python()
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "dist", "__pycache__"))
    outside = {"cwd": copy, "env": _OUTSIDE | {"PIP_NO_COMPILE": "0"}}  # pip's way to say: do not
    words = ("solve", write_grid(tmp_path / "grid.tsp"), "--method", "shortest-path-insertion")
    answer = json.loads(
        run(python, "packaging/bootstrap.py", "run", *words, "--json", **outside).stdout
    )
    assert sorted(answer["routes"][0][1:]) == list(range(1, 37))
    assert answer["value"] >= SHORTEST_TOUR
    run(copy / ".venv/bin/python", "-c", _OPEN_THE_WINDOW, **outside)
    with capsys.disabled():
        print("\nSolved with", run(python, "--version").stdout)
    shutil.rmtree(copy)
