"""The archive that packaging/build.py made, unpacked where it cannot write, run by a stranger."""

import csv
import itertools
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import networkx
import pytest

from core.version import VERSION
from resources.catalogue import EXAMPLES
from tests.support import alderford
from tests.support.data import ROOT
from tests.support.screen import virtual_screen, wait_for
from tests.support.smoke import (
    SHORTEST_TOUR,
    as_a_stranger,
    assert_proves_the_grid,
    run,
    write_grid,
)
from tests.support.streets import write_places

WINDOWED, CONSOLE = {
    "darwin": ["Toursmith.app/Contents/MacOS/toursmith"] * 2,
    "win32": ["toursmith/toursmith.exe", "toursmith/toursmith-console.exe"],
}.get(sys.platform, ["toursmith/toursmith"] * 2)

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs X11 and its desktop files")


@pytest.fixture(scope="module")
def unpacked():
    archives = list((ROOT / "dist").glob(f"toursmith-{VERSION}-*"))
    assert len(archives) == 1, "run packaging/build.py first"
    with tempfile.TemporaryDirectory(prefix="Tournées d'été ", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        if tarfile.is_tarfile(archives[0]):
            run("tar", "-xf", archives[0], "-C", folder)
            run("chmod", "-R", "a+rX,a-w", folder)
        else:
            shutil.unpack_archive(archives[0], folder)
        yield folder


@pytest.fixture
def desk():
    """A folder that the stranger may write to, which pytest's own are not."""
    with tempfile.TemporaryDirectory(prefix="Büro ", ignore_cleanup_errors=True) as name:
        Path(name).chmod(0o777)
        write_grid(Path(name, "grid.tsp"))
        yield Path(name)


def test_it_solves_with_an_empty_environment_and_no_compiling(unpacked, desk):
    done = run(unpacked / CONSOLE, "solve", "grid.tsp", "--json", cwd=desk, **as_a_stranger())
    assert_proves_the_grid(done)
    assert "Compiling" not in done.stderr


def test_every_method_is_shipped_compiled(unpacked, desk):
    run(unpacked / CONSOLE, "prepare", cwd=desk, **as_a_stranger(TOURSMITH_CACHE=str(desk / "new")))
    assert not list(desk.glob("new/kernels/*"))


@pytest.mark.parametrize("suffix", [".xlsx", ".toursmith"])
def test_it_carries_the_libraries_of_the_file_formats(unpacked, desk, suffix):
    file = desk / f"Städte{suffix}"
    run(unpacked / CONSOLE, "convert", "grid.tsp", file, cwd=desk, **as_a_stranger())
    assert_proves_the_grid(run(unpacked / CONSOLE, "solve", file, "--json", **as_a_stranger()))


def test_it_reads_a_road_network(unpacked, desk):
    ring = networkx.cycle_graph(5)
    networkx.set_edge_attributes(ring, 7.0, "weight")
    networkx.write_graphml(ring, desk / "ring.graphml")
    done = run(unpacked / CONSOLE, "solve", "ring.graphml", cwd=desk, **as_a_stranger())
    assert "Proven optimal: 35" in done.stdout


def test_it_carries_osrm_and_its_licence(unpacked, desk):
    write_places(desk / "banks.csv", North=alderford.NORTH_BANK, South=alderford.SOUTH_BANK)
    town = next(unpacked.rglob(alderford.MAP.name))
    words = ("solve", "banks.csv", "--roads", town, "--output", "banks.gpx")
    run(unpacked / CONSOLE, *words, cwd=desk, **as_a_stranger())
    assert (desk / "banks.gpx").read_text("utf-8").count("<trkpt") > 50
    assert next(unpacked.rglob("licences/osrm?bindings/LICENSE*"))


@on_linux
def test_it_carries_what_finds_printers(unpacked):
    assert next(unpacked.rglob("printsupport/libcupsprintersupport.so"))


def test_it_carries_the_licences_of_what_it_bundles(unpacked):
    licences = next(unpacked.rglob("licences"))
    libraries = ("highspy", "llvmlite", "msgspec", "numpy", "pyinstaller", "scipy", "segno")
    for name in ("Python", "Qt", *libraries):
        assert any(file.stat().st_size > 500 for file in (licences / name).rglob("*")), name


def test_the_window_starts_on_a_file(unpacked, desk):
    """All that can be seen without X11: it stays up, and logs no fault."""
    variables = {"QT_QPA_PLATFORM": "offscreen", "TOURSMITH_STATE": str(desk), "HOME": str(desk)}
    command = [unpacked / WINDOWED, desk / "grid.tsp"]
    with subprocess.Popen(command, cwd=desk, **as_a_stranger(**variables)) as window:
        time.sleep(10)
        status = window.poll()
        window.kill()
    assert status is None
    assert not (desk / "toursmith.log").exists()


@pytest.fixture
def screen(unpacked, desk):
    """With the bundle's window on it, which may neither compile nor log a fault."""
    with virtual_screen() as screen:
        stranger = as_a_stranger(DISPLAY=screen.display, HOME=str(desk))
        with subprocess.Popen([unpacked / WINDOWED], cwd=desk, **stranger) as application:
            try:
                yield screen
            finally:
                application.kill()
    assert not list(desk.rglob("kernels/*"))
    assert not list(desk.rglob("toursmith.log"))


def solve_and_export(screen, window, desk, best):
    """Routes can be exported in mid-run, and those need not be the best yet."""
    screen.press(window, "F5")
    names = (f"routes{attempt}.csv" for attempt in itertools.count())

    def export():
        file = desk / next(names)
        screen.name_file(screen.summon(window, "ctrl+e", "^Export Routes$"), file.name)
        wait_for(file.exists, file.name)
        rows = list(csv.DictReader(file.read_text("utf-8-sig").splitlines()))
        lengths = {row["route"]: float(row["cumulative"]) for row in rows}
        return sum(lengths.values()) == pytest.approx(best, abs=1e-3) and rows

    return wait_for(export, "the best routes")


@on_linux
def test_a_real_window_opens_solves_and_exports(screen, desk):
    window = screen.wait("^Toursmith$")
    screen.press(screen.summon(window, "F1", "^Toursmith Manual$"), "Escape")
    screen.name_file(screen.summon(window, "ctrl+o", "^Open$"), "grid.tsp")
    screen.wait("^grid")
    rows = solve_and_export(screen, window, desk, SHORTEST_TOUR)
    assert sorted(int(row["city"]) for row in rows[1:]) == list(range(1, 37))


@on_linux
def test_a_real_window_solves_the_example_town_on_its_roads(screen, desk):
    window = screen.wait("^Toursmith$")
    place = [example.map_path for example in EXAMPLES].index(alderford.MAP)
    screen.press(window, "alt+f", "x", *["Down"] * place, "Return")
    screen.wait(f"^{EXAMPLES[place].title}")
    rows = solve_and_export(screen, window, desk, alderford.SHORTEST_DAY)
    assert len({row["route"] for row in rows}) == 3


@on_linux
def test_it_joins_and_leaves_the_applications_menu(unpacked, desk):
    script, entry = unpacked / "toursmith/add-to-menu.sh", desk / "applications/toursmith.desktop"
    stranger = as_a_stranger(XDG_DATA_HOME=str(desk))
    run(script, cwd=desk, **stranger)
    assert f'Exec="{unpacked / WINDOWED}" %f' in entry.read_text("utf-8").splitlines()
    run(script, "--remove", cwd=desk, **stranger)
    assert not entry.exists()
