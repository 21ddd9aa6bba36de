"""A map's contents in the cache: one archive of arrays, whose checksums show any damage."""

import os
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import InputError
from core.files.atomic import replacing
from core.folders import cache_folder
from core.osm.contents import Aliases, Houses, Layer, Lines, MapContents, Places

_VERSION = 1  # rises whenever the same map would give other contents
_MOST_MAPS = 8
_TABLES: dict[str, Any] = {"places": Places, "houses": Houses, "aliases": Aliases}


def _path(digest: str) -> Path:
    return cache_folder() / "maps" / f"{digest}-{_VERSION}.npz"


def load(digest: str) -> MapContents | None:
    try:
        with _path(digest).open("rb") as file, np.load(file) as archive:

            def table(name: str, kind: Any) -> Any:
                return kind(*(archive[f"{name}.{field}"] for field in kind._fields))

            contents = MapContents(
                tuple(archive["texts"].tobytes().decode().split("\0")),
                {layer: table(layer, Lines) for layer in Layer},
                **{name: table(name, kind) for name, kind in _TABLES.items()},
            )
    except (OSError, ValueError, KeyError, EOFError, NotImplementedError, zipfile.BadZipFile):
        return None
    with suppress(OSError):
        os.utime(_path(digest))
    return contents


def save(digest: str, contents: MapContents) -> None:
    """The maps that were longest out of use make room. A full disk only costs time."""
    tables: dict[str, Any] = {name: getattr(contents, name) for name in _TABLES}
    tables |= {layer.value: lines for layer, lines in contents.layers.items()}
    arrays = {f"{n}.{field}": a for n, t in tables.items() for field, a in t._asdict().items()}
    arrays["texts"] = np.frombuffer("\0".join(contents.texts).encode(), np.uint8)
    path = _path(digest)
    with suppress(OSError, InputError):
        path.parent.mkdir(exist_ok=True)
        with replacing(path) as draft:
            np.savez(draft, **arrays)
        kept = sorted(path.parent.glob("*.npz"), key=lambda each: each.stat().st_mtime)
        for old in kept[:-_MOST_MAPS]:
            old.unlink()
