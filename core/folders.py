"""Where Toursmith keeps files of its own, even when the home folder is read-only."""

import atexit
import os
import secrets
import shutil
import tempfile
from contextlib import suppress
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
    user = os.getuid() if hasattr(os, "getuid") else os.environ.get("USERNAME", "")
    spare = Path(tempfile.gettempdir(), f"toursmith-{purpose}-{user}")
    # The cache holds machine code, so a folder that another user laid there is not trusted.
    if _takes_files(spare) and (isinstance(user, str) or spare.lstat().st_uid == user):
        return spare
    private = tempfile.mkdtemp(prefix="toursmith-")
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    return Path(private)


def _takes_files(folder: Path) -> bool:
    """Not by `tempfile`, which on Windows takes a refusal for a name in use, and tries the next."""
    probe = folder / f".probe-{secrets.token_hex(8)}"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        probe.touch(exist_ok=False)
    except OSError:
        return False
    with suppress(OSError):  # a virus scanner may be holding it
        probe.unlink()
    return True
