"""Set Toursmith up in the checkout's .venv, then start it or test it. Needs only Python and pip.

python3 packaging/bootstrap.py run [ARGUMENTS]    start Toursmith; the arguments are its own
python3 packaging/bootstrap.py test [ARGUMENTS]   run the tests; the arguments are pytest's
python3 packaging/bootstrap.py develop            only set up, with the linters and PyInstaller
"""

from __future__ import annotations  # an old Python must get far enough to hear that it is old

import ctypes
import hashlib
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import venv
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("cli", "core", "gui", "resources", "toursmith", "workers")
CONSTRAINTS = Path("packaging", "constraints.txt")
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
TOURSMITH = (PYTHON, ROOT / "main.py")
# Not exactly one version, since the wheels for Windows add a suffix such as .post1.dev0.
OSRM = "osrm-bindings>=26.10.0.dev0,<26.10.1.dev0"
OSRM_FOLDER = ENVIRONMENT / "osrm-bindings"

# What Qt's wheel expects of a Linux system, and the Debian package of each.
QT_LIBRARIES = {
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",  # which brings FreeType and a font
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
# Programs, with the Debian package of each.
TEST_PROGRAMS = {"Xvfb": "xvfb", "xdotool": "xdotool"}
BUILD_PROGRAMS = {"git": "git", "objdump": "binutils"}
ON_SEVERAL_CORES = ("--numprocesses=logical", "--maxprocesses=4", "--dist=loadfile")
SUPPORTED = """\
Toursmith's libraries come ready-made for 64-bit CPython 3.11 to 3.15, on
  Linux with glibc 2.28 or later (Debian 10, Ubuntu 20.04, RHEL 8), so not Alpine,
  Windows 10 or later,
  macOS 12 or later, where an Intel Mac needs Python 3.13 or earlier.
Linux and Windows on ARM have narrower limits: see docs/installing.md."""


def main(words: Sequence[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Toursmith needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command, arguments = (words[0], words[1:]) if words else (None, ())
    if command == "run":
        if opens_a_window(arguments):
            provide_qt_libraries()
        install_toursmith()
        provide_osrm()
        become(*TOURSMITH, *arguments)
    elif command == "test":
        provide_qt_libraries()
        provide_programs(TEST_PROGRAMS, "The test in a real window is skipped without")
        install_toursmith("test")
        provide_osrm(insist=True)
        call(*TOURSMITH, "prepare")
        os.chdir(ROOT)
        if sys.platform == "win32":  # the tests read and write their own files as UTF-8
            os.environ.setdefault("PYTHONUTF8", "1")
        become(PYTHON, "-m", "pytest", *(arguments or ON_SEVERAL_CORES))
    elif command == "develop":
        develop()
    else:
        sys.exit(__doc__)


def develop() -> None:
    provide_qt_libraries()
    provide_programs(TEST_PROGRAMS | BUILD_PROGRAMS, "Building and testing a bundle needs")
    library = sysconfig.get_config_var("INSTSONAME")
    if sys.base_prefix == "/usr" and lacks_library(library):  # Debian's Python runs without it
        install_packages([library.partition(".so")[0]], "PyInstaller needs")
    install_toursmith("dev")
    provide_osrm(insist=True)


def opens_a_window(arguments: Sequence[str]) -> bool:
    display = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    return display and (not arguments or Path(arguments[0]).is_file())


def provide_qt_libraries() -> None:
    missing = [package for name, package in QT_LIBRARIES.items() if lacks_library(name)]
    can_do_without_x11 = "WAYLAND_DISPLAY" in os.environ or "QT_QPA_PLATFORM" in os.environ
    if missing and not install_packages(missing, "The window needs") and not can_do_without_x11:
        sys.exit(1)


def provide_programs(programs: dict[str, str], purpose: str) -> None:
    missing = [package for name, package in programs.items() if not shutil.which(name)]
    if missing and sys.platform == "linux":
        install_packages(missing, purpose)


def lacks_library(name: str) -> bool:
    if sys.platform != "linux":
        return False
    try:
        ctypes.CDLL(name)
    except OSError:
        return True
    return False


def install_packages(packages: Sequence[str], purpose: str) -> bool:
    """Install Debian packages if that is allowed. Otherwise say how, and return False."""
    say(f"{purpose} these system packages: {' '.join(packages)}")
    if not shutil.which("apt-get"):
        say("Those are Debian's names. Install your system's equivalents, then try again.")
        return False
    install = ["apt-get", "install", "--yes", "--no-install-recommends", *packages]
    if (as_root := way_to_root()) is not None:
        succeeds(*as_root, "apt-get", "update")  # one dead source fails it, and harms nothing
        if succeeds(*as_root, *install):
            return True
    say(f"To install them, run:\n    sudo apt-get update && sudo {' '.join(install)}")
    return False


def way_to_root() -> list[str] | None:
    """What to put before a command that needs root, or None where that is not to be had."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    if not shutil.which("sudo"):
        return None
    if os.environ.get("CI"):
        return ["sudo", "--non-interactive"]
    if not sys.stdin.isatty():
        return None
    say("Install them now, with sudo? [y/N]")
    return ["sudo"] if sys.stdin.readline().strip().lower() in ("y", "yes") else None


def install_toursmith(extra: str = "") -> None:
    """Install the checkout and the pinned libraries, unless that is done and nothing changed."""
    if not (PYTHON.exists() and (ENVIRONMENT / "pyvenv.cfg").exists()):
        say(f"Making a Python environment in {ENVIRONMENT}")
        venv.create(ENVIRONMENT, clear=True, symlinks=sys.platform != "win32")
    recipe = [(ROOT / file).read_bytes() for file in ("pyproject.toml", CONSTRAINTS)]
    wanted = hashlib.sha256(b"".join([os.fsencode(ROOT), *recipe])).hexdigest()
    receipt = ENVIRONMENT / f"installed-{extra or 'run'}.txt"
    if receipt.exists() and receipt.read_text() == wanted:
        return
    provide_pip()
    say("Installing the libraries. The first time, this takes a minute or two.")
    install_wheels(f".[{extra}]" if extra else ".")
    write_bytecode()
    receipt.write_text(wanted)


def write_bytecode() -> None:
    """pip does so for all but an editable project, and Python may be told to write none."""
    succeeds(PYTHON, "-m", "compileall", "-qq", *(ROOT / package for package in PACKAGES))


def install_wheels(project: str) -> None:
    """The pinned versions, or else any that pyproject.toml allows. No compiler is ever started."""
    install = (PYTHON, "-m", "pip", "install", "--quiet", "--only-binary", ":all:", "-e", project)
    if succeeds(*install, "-c", CONSTRAINTS, hushed=True):
        return
    say("The pinned versions could not be installed here. Looking for others that can.")
    if not succeeds(*install):
        sys.exit(
            "The libraries could not be installed. Unless pip, above, blames the network or the "
            f"disk, this system is not supported:\n  {describe_system()}\n{SUPPORTED}\n"
            f"To try another Python, delete {ENVIRONMENT} and start this script with that one."
        )


def describe_system() -> str:
    """Asked of the environment's Python, which need not be the one that runs this script."""
    code = (
        "import platform as p; "
        "print(p.python_implementation(), p.python_version(), p.architecture()[0], p.platform())"
    )
    return subprocess.run([PYTHON, "-c", code], capture_output=True, text=True).stdout.strip()


def provide_osrm(insist: bool = False) -> None:
    """Its wheel is tagged for Python 3.12, but the programs in it need no Python.

    All else works without them, so a failure is tried again only if we `insist`.
    """
    receipt, failed = OSRM_FOLDER / "wanted.txt", "failed "
    tried = receipt.read_text() if receipt.exists() else ""
    if tried == OSRM or (tried == failed + OSRM and not insist):
        return
    say("Installing OSRM, which finds the ways on real roads.")
    shutil.rmtree(OSRM_FOLDER, ignore_errors=True)
    wheel = ("--no-deps", "--only-binary", ":all:", "--python-version", "3.12")
    done = succeeds(PYTHON, "-m", "pip", "install", "--quiet", *wheel, "-t", OSRM_FOLDER, OSRM)
    if not done:
        say("OSRM could not be installed. Everything works but the roads of a map file.")
    OSRM_FOLDER.mkdir(exist_ok=True)
    receipt.write_text(OSRM if done else failed + OSRM)


def provide_pip() -> None:
    """Debian's Python has no ensurepip unless python3-venv is installed, but its pip will do."""
    if subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode == 0:
        return
    if importlib.util.find_spec("ensurepip"):
        call(PYTHON, "-m", "ensurepip")
    elif importlib.util.find_spec("pip"):
        call(sys.executable, "-m", "pip", "--python", PYTHON, "install", "--quiet", "pip")
    else:
        sys.exit("This Python has no pip. On Debian, run: sudo apt-get install python3-pip")


def succeeds(*command: str | Path, hushed: bool = False) -> bool:
    """Standard output is kept for Toursmith's own answer, which may be JSON."""
    sink = subprocess.DEVNULL if hushed else sys.stderr
    return subprocess.run(command, cwd=ROOT, stdout=sink, stderr=sink).returncode == 0


def call(*command: str | Path) -> None:
    if not succeeds(*command):
        sys.exit(f"The set-up stopped, because this failed: {' '.join(map(str, command))}")


def become(*command: str | Path) -> NoReturn:
    """Hand the terminal, Ctrl-C and the exit status over to a command."""
    if sys.platform == "win32":  # where exec would return to the prompt at once
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.run(command).returncode)
    os.execv(command[0], command)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("The set-up was interrupted. The same command takes it up again.")
