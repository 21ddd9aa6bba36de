"""Toursmith installed by pip into an environment of its own, and run outside the checkout."""

import os
import sys
import venv

import pytest

from tests.support.data import ROOT
from tests.support.smoke import assert_proves_the_grid, run, write_grid

_SLOW = 1800  # seconds, for a download or a first compile
_OUTSIDE = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

pytestmark = pytest.mark.timeout(2 * _SLOW)


def wheel(folder):
    """Made from the source distribution, so that no stale file in build/ can get in."""
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder, env=_OUTSIDE)
    return next(folder.glob("*.whl"))


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_solves_and_has_its_window(source, tmp_path):
    scripts = tmp_path / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    outside = {"cwd": tmp_path, "env": _OUTSIDE, "timeout": _SLOW}
    venv.create(scripts.parent, symlinks=sys.platform != "win32")
    pip = [sys.executable, "-m", "pip", "--python", scripts.parent]
    constraints = ROOT / "packaging" / "constraints.txt"
    run(*pip, "install", "--no-compile", "-c", constraints, source(tmp_path), **outside)

    grid = write_grid(tmp_path / "grid.tsp")
    assert_proves_the_grid(run(scripts / "toursmith", "solve", grid, "--json", **outside))
    shipped = "import gui.app, resources; print(*resources.FOLDER.glob('*/*'), sep='\\n')"
    files = run(scripts / "python", "-c", shipped, **outside).stdout.splitlines()
    for name in ("toursmith.svg", "world-cities.csv", "published.csv"):
        assert any(file.endswith(name) and "site-packages" in file for file in files), name
    manual = "import gui.glossary as g; print(g.meaning('Leg'), *g.MANUAL.glob('images/*.png'))"
    assert "window.png" in run(scripts / "python", "-c", manual, **outside).stdout

    script = (
        f"import toursmith as t; cities = t.read_instance({str(grid)!r}).instance; "
        "print(t.solve(t.Problem(cities)).status)"
    )
    assert run(scripts / "python", "-c", script, **outside).stdout.strip() == "optimal"
    typed = {marker.parent.name for marker in scripts.parent.rglob("site-packages/*/py.typed")}
    assert {"toursmith", "core", "workers", "resources"} <= typed
