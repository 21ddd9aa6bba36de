"""Build the application that needs no Python, as a folder and as an archive in dist/."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tarfile
from importlib.util import find_spec
from pathlib import Path

from bootstrap import ENVIRONMENT, OSRM_FOLDER, PYTHON, ROOT, become, develop, provide_qt_libraries

HERE = ROOT / "packaging"
WORK = ROOT / "build" / "pyinstaller"
STAGE = ROOT / "build" / "stage"  # what the spec takes in, besides the source
DIST = ROOT / "dist"
APPLICATION = DIST / ("Toursmith.app" if sys.platform == "darwin" else "toursmith")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    ready = all(map(find_spec, ("PyInstaller", "PySide6", "distributed", "numba")))
    if not (ready and Path(sys.prefix, OSRM_FOLDER.name, "osrm").is_dir()):
        develop()
        if Path(sys.prefix).resolve() != ENVIRONMENT.resolve():
            become(PYTHON, __file__)
    provide_qt_libraries()  # what the system lacks, the bundle would silently lack too
    sys.path.insert(1, str(ROOT))
    for folder in (WORK, STAGE, APPLICATION):
        shutil.rmtree(folder, ignore_errors=True)
    stage_inputs()
    run_pyinstaller()
    if sys.platform == "linux":
        strip_symbols()
        add_desktop_files()
    archive = pack()
    for product in (APPLICATION, archive):
        print(f"{product.relative_to(ROOT)}: {size_of(product) / 1e6:.0f} MB")


def stage_inputs() -> None:
    from icons import render_icons
    from kernels import gather_kernels

    render_icons(STAGE / "icons")
    print(
        "Compiling the kernels for a portable CPU. The first time, this takes minutes.", flush=True
    )
    gather_kernels(STAGE / "kernels")


def run_pyinstaller() -> None:
    print("Running PyInstaller.", flush=True)
    options = ["--noconfirm", "--log-level=WARN", f"--workpath={WORK}", f"--distpath={DIST}"]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", *options, HERE / "toursmith.spec"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(HERE)])},
        check=True,
    )
    if sys.platform != "darwin":  # an application is signed by now, and must not change
        (APPLICATION / "_internal" / "licences").rename(APPLICATION / "licences")


def strip_symbols() -> None:
    """Only of LLVM and Python: `strip` breaks the libraries that NumPy's wheels have patched."""
    patterns = ("llvmlite/binding/*.so", "libpython*", "python3*/lib-dynload/*.so")
    files = [file for pattern in patterns for file in (APPLICATION / "_internal").glob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *files], check=True)


def add_desktop_files() -> None:
    from icons import SOURCE

    shutil.copytree(HERE / "linux", APPLICATION, dirs_exist_ok=True)
    for icon in (SOURCE, STAGE / "icons" / "toursmith.png"):
        shutil.copy(icon, APPLICATION)


def pack() -> Path:
    """A tar wherever the application holds links and permissions, which a zip would lose."""
    from core.version import VERSION

    system = {"darwin": "macos", "win32": "windows"}.get(sys.platform, sys.platform)
    stem = DIST / f"toursmith-{VERSION}-{system}-{platform.machine().lower()}"
    if sys.platform == "win32":
        return Path(shutil.make_archive(str(stem), "zip", DIST, APPLICATION.name))
    file = Path(f"{stem}.tar.gz")
    with tarfile.open(file, "w:gz", compresslevel=6) as archive:
        archive.add(APPLICATION, APPLICATION.name, filter=_without_owner)
    return file


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def size_of(path: Path) -> int:
    return sum(file.lstat().st_size for file in (path, *path.rglob("*")) if not file.is_dir())


if __name__ == "__main__":
    main()
