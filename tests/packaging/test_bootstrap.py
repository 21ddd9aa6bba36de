import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support.data import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="system packages are for Linux")


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def bootstrap(monkeypatch):
    """The set-up script on a Debian that lacks one library, with its commands only recorded."""
    monkeypatch.syspath_prepend(ROOT / "packaging")
    import bootstrap

    commands = []
    for variable in ("CI", "QT_QPA_PLATFORM", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(bootstrap, "shutil", SimpleNamespace(which=lambda name: name))
    monkeypatch.setattr(bootstrap, "lacks_library", lambda name: name == "libxcb-cursor.so.0")
    monkeypatch.setattr(bootstrap, "succeeds", lambda *words, **_: commands.append(words) or True)
    monkeypatch.setattr(bootstrap, "commands", commands, raising=False)
    return bootstrap


def test_root_installs_only_what_is_missing(bootstrap, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    bootstrap.provide_qt_libraries()
    assert " ".join(bootstrap.commands[-1]) == (
        "apt-get install --yes --no-install-recommends libxcb-cursor0"
    )


def test_sudo_follows_a_yes(bootstrap, monkeypatch):
    monkeypatch.setattr(sys, "stdin", Terminal("y\n"))
    bootstrap.provide_qt_libraries()
    assert bootstrap.commands[-1][:3] == ("sudo", "apt-get", "install")


@pytest.mark.parametrize("stdin", [Terminal("n\n"), Terminal("\n"), io.StringIO("y\n")])
def test_without_a_yes_at_a_terminal_it_only_says_what_to_run(
    bootstrap, monkeypatch, capsys, stdin
):
    monkeypatch.setattr(sys, "stdin", stdin)
    with pytest.raises(SystemExit):
        bootstrap.provide_qt_libraries()
    assert bootstrap.commands == []
    assert "sudo apt-get install --yes --no-install-recommends libxcb-c" in capsys.readouterr().err


@pytest.fixture
def checkout(bootstrap, monkeypatch, tmp_path):
    (tmp_path / "packaging").mkdir()
    for name in ("pyproject.toml", "packaging/constraints.txt", "pyvenv.cfg", "python"):
        (tmp_path / name).touch()
    places = {"ROOT": tmp_path, "ENVIRONMENT": tmp_path, "PYTHON": tmp_path / "python"}
    steps = dict.fromkeys(("provide_pip", "write_bytecode"), lambda: None)
    for name, value in (places | steps).items():
        monkeypatch.setattr(bootstrap, name, value)
    return tmp_path


def test_libraries_are_installed_again_only_after_a_change(bootstrap, checkout):
    bootstrap.install_toursmith()
    bootstrap.install_toursmith()
    assert len(bootstrap.commands) == 1
    (checkout / "packaging/constraints.txt").write_text("numpy==2.0")
    bootstrap.install_toursmith()
    assert len(bootstrap.commands) == 2


def test_set_up_writes_bytecode_though_python_is_told_not_to(bootstrap, monkeypatch, tmp_path):
    (tmp_path / "core").mkdir()
    (tmp_path / "core/tour.py").touch()
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.delenv("PYTHONPYCACHEPREFIX", raising=False)
    monkeypatch.setattr(bootstrap, "ROOT", tmp_path)
    monkeypatch.setattr(bootstrap, "PYTHON", Path(sys.executable))
    bootstrap.write_bytecode()
    subprocess.run(*bootstrap.commands, check=True)
    assert list(tmp_path.glob("core/__pycache__/tour.*.pyc"))


def test_without_wheels_of_the_pinned_versions_others_are_taken_and_nothing_is_compiled(
    bootstrap, checkout, monkeypatch
):
    def pip(*words, **_):
        bootstrap.commands.append(" ".join(map(str, words)))
        return bootstrap.CONSTRAINTS not in words

    monkeypatch.setattr(bootstrap, "succeeds", pip)
    bootstrap.install_toursmith()
    bootstrap.install_toursmith()
    assert ["constraints" in command for command in bootstrap.commands] == [True, False]
    assert all("--only-binary :all:" in command for command in bootstrap.commands)


def test_a_system_without_wheels_is_named_beside_those_that_have(bootstrap, checkout, monkeypatch):
    monkeypatch.setattr(bootstrap, "PYTHON", Path(sys.executable))
    monkeypatch.setattr(bootstrap, "succeeds", lambda *words, **_: False)
    with pytest.raises(SystemExit, match=r"(?s)not supported:\s+CPython 3.* Linux.*glibc 2\.28"):
        bootstrap.install_toursmith()
    assert list(checkout.glob("installed-*")) == []


def test_a_failure_to_get_osrm_stops_nothing_and_delays_no_later_start(
    bootstrap, monkeypatch, tmp_path, capsys
):
    monkeypatch.setattr(bootstrap, "OSRM_FOLDER", tmp_path / "osrm")
    monkeypatch.setattr(bootstrap, "shutil", shutil)
    outcomes = [True, False]
    monkeypatch.setattr(bootstrap, "succeeds", lambda *words: outcomes.pop())
    bootstrap.provide_osrm()
    bootstrap.provide_osrm()
    assert outcomes == [True]
    assert "Everything works but" in capsys.readouterr().err
    bootstrap.provide_osrm(insist=True)
    bootstrap.provide_osrm(insist=True)
    assert outcomes == []


def test_an_unknown_command_gets_the_usage():
    script = ROOT / "packaging" / "bootstrap.py"
    done = subprocess.run([sys.executable, "-S", script, "help"], capture_output=True, text=True)
    assert done.returncode == 1
    assert "bootstrap.py run [ARGUMENTS]" in done.stderr
