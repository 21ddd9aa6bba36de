"""The memory that is free for work on a map, and the refusal when that is too little."""

from contextlib import suppress
from pathlib import Path

import psutil

from core.errors import InputError

SMALLER_REGION = "Take an extract of a smaller region."

_CONTAINER = Path("/sys/fs/cgroup")


def free_memory() -> int:
    """Within a container's limit, where there is one."""
    free: int = psutil.virtual_memory().available
    with suppress(OSError, ValueError, KeyError):
        limit = int((_CONTAINER / "memory.max").read_text())
        used = dict(map(str.split, (_CONTAINER / "memory.stat").read_text().splitlines()))
        return min(free, limit - int(used["anon"]))
    return free


def check_memory(doing: str, needed: float) -> None:
    if needed > (free := free_memory()):
        raise InputError(
            f"{doing} needs {needed / 1e9:.1f} GB of memory or more, and {free / 1e9:.1f} GB are "
            f"free. {SMALLER_REGION}"
        )
