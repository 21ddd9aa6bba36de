"""Where OSRM's programs and profiles are."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from core.errors import InputError
from core.model.streets import Travel

NAMES = ("extract", "contract", "routed")
OWN_FOLDER = Path(sys.prefix, "osrm-bindings")  # where the set-up and the bundle put the wheel


class Programs(NamedTuple):
    folder: Path  # which holds bin
    profiles: Path

    def path(self, name: str) -> Path:
        return self.folder / "bin" / f"osrm-{name}{'.exe' * (sys.platform == 'win32')}"

    def profile(self, travel: Travel) -> Path:
        return self.profiles / f"{travel}.lua"

    def environment(self) -> dict[str, str]:
        """On Windows, the wheel keeps the programs' libraries in a folder of their own."""
        libraries = self.folder.parent / "osrm_bindings.libs"
        if not libraries.is_dir():
            return dict(os.environ)
        return os.environ | {"PATH": f"{libraries}{os.pathsep}{os.environ.get('PATH', '')}"}


def as_argument(path: Path) -> str:
    """OSRM reads a path as C++ does from a stream, so one with a blank needs `std::quoted`."""
    if not re.search(r"\s", text := str(path)):
        return text
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def find_programs() -> Programs:
    """In `OSRM_DIR` if that is set. Otherwise among Toursmith's packages, and then on the path."""
    chosen = os.environ.get("OSRM_DIR")
    for folder in [Path(chosen).absolute()] if chosen else _usual_folders():
        for profiles in ("share/profiles", "share/osrm/profiles"):
            found = Programs(folder, folder / profiles)
            if all(path.is_file() for path in (*map(found.path, NAMES), found.profile(Travel.CAR))):
                return found
    if chosen:
        raise InputError(f"OSRM_DIR names {chosen}, which lacks OSRM's bin or share/profiles.")
    raise InputError(
        "A map file needs OSRM's programs, which are not installed. To get them, run: "
        f'"{sys.executable}" -m pip install --no-deps --only-binary :all: --python-version 3.12 '
        f'--target "{OWN_FOLDER}" osrm-bindings'
    )


def own_files() -> list[Path]:
    """What a bundle carries of the wheel. Raises `FileNotFoundError` if that is not installed."""
    own = Programs(OWN_FOLDER / "osrm", OWN_FOLDER / "osrm/share/profiles")
    needed = (*map(own.path, NAMES), *map(own.profile, Travel))
    for path in needed:
        path.stat()
    return [*needed, *own.profiles.glob("lib/**/*.lua"), *OWN_FOLDER.glob("*.libs/*")]


def _usual_folders() -> Iterator[Path]:
    yield OWN_FOLDER / "osrm"
    if (package := find_spec("osrm")) and package.origin:
        yield Path(package.origin).parent
    if program := shutil.which("osrm-routed"):
        yield Path(program).resolve().parents[1]
