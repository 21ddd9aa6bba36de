"""The one way from a map file to its contents."""

import hashlib
from pathlib import Path
from typing import BinaryIO

import psutil

from core.errors import InputError
from core.files.progress import Progress
from core.files.source import Source
from core.osm import store
from core.osm.contents import STREETS, MapContents
from core.osm.pieces import DAMAGED, pieces_of

_MEMORY_PER_BYTE = {".osm": 0.5, ".gz": 5.0}  # that reading takes, for each byte of the file
_MEMORY_PER_PACKED_BYTE = 8.0
_latest: dict[tuple[Path, int, int], MapContents] = {}


def read_map(path: Path | str, progress: Progress = lambda share: None) -> MapContents:
    """Slow only the first time that a map is seen. Other threads keep running meanwhile."""
    path = Path(path)
    if not path.is_file():
        raise InputError(f"{path} is not a file." if path.exists() else f"There is no file {path}.")
    with Source(path.name, path).blamed(), path.open("rb") as file:
        status = path.stat()
        key = path.resolve(), status.st_size, status.st_mtime_ns
        if not (contents := _latest.get(key)):
            _latest.clear()
            contents = _latest[key] = _stored_or_scanned(file, status.st_size, progress)
    return contents


def _stored_or_scanned(file: BinaryIO, size: int, progress: Progress) -> MapContents:
    from core.osm.scanning import scan  # so that nothing else waits for osmium to load

    next(pieces_of(file), None)  # refuses what is no map before it is hashed
    file.seek(0)
    digest = hashlib.sha256()
    while block := file.read(1 << 22):
        digest.update(block)
        progress(0.0)
    if contents := store.load(digest.hexdigest()):
        return contents
    _check_memory(
        size * _MEMORY_PER_BYTE.get(Path(file.name).suffix.lower(), _MEMORY_PER_PACKED_BYTE)
    )
    try:
        contents = scan(file, progress)
    except UnicodeError as error:
        raise InputError(DAMAGED) from error
    if not any(len(contents.layers[layer].names) for layer in STREETS):
        raise InputError("The map holds no streets.")
    store.save(digest.hexdigest(), contents)
    return contents


def _check_memory(needed: float) -> None:
    if needed > (free := psutil.virtual_memory().available):
        raise InputError(
            f"Reading this map takes about {needed / 1e9:.1f} GB of memory, and {free / 1e9:.1f} "
            "GB are free. Take an extract of a smaller region."
        )
