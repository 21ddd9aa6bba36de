"""Where Toursmith keeps files of its own, even when the home folder is read-only."""

import atexit
import getpass
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """For what can be made again: compiled kernels. `TOURSMITH_CACHE` overrides it."""
    chosen = os.environ.get("TOURSMITH_CACHE")
    return _writable(Path(chosen or platformdirs.user_cache_dir("toursmith", False)), "cache")


def state_folder() -> Path:
    """For logs and for work to be restored after a crash. `TOURSMITH_STATE` overrides it."""
    chosen = os.environ.get("TOURSMITH_STATE")
    return _writable(Path(chosen or platformdirs.user_state_dir("toursmith", False)), "state")


@cache
def _writable(wanted: Path, purpose: str) -> Path:
    if _takes_files(wanted):
        return wanted
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    spare = Path(tempfile.gettempdir(), f"toursmith-{purpose}-{user}")
    # The cache holds machine code, so a folder that another user laid there is not trusted.
    if _takes_files(spare) and (isinstance(user, str) or spare.lstat().st_uid == user):
        return spare
    private = tempfile.mkdtemp(prefix="toursmith-")
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    return Path(private)


def _takes_files(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
