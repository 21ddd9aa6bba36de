"""The one way from a map file to its contents."""

from pathlib import Path
from typing import BinaryIO

from core.errors import InputError
from core.files.progress import Progress
from core.files.source import Source
from core.osm import store
from core.osm.contents import STREETS, MapContents
from core.osm.identity import digest_of
from core.osm.memory import check_memory
from core.osm.pieces import DAMAGED, pieces_of

_MEMORY_PER_BYTE = {".osm": 0.5, ".gz": 5.0}  # that reading takes, for each byte of the file
_MEMORY_PER_PACKED_BYTE = 8.0
_latest: dict[str, MapContents] = {}


def read_map(path: Path | str, progress: Progress = lambda share: None) -> MapContents:
    """Slow only the first time that a map is seen. Other threads keep running meanwhile."""
    path = Path(path)
    if not path.is_file():
        raise InputError(f"{path} is not a file." if path.exists() else f"There is no file {path}.")
    with Source(path.name, path).blamed(), path.open("rb") as file:
        next(pieces_of(file), None)  # refuses what is no map before it is hashed
        digest = digest_of(path, lambda share: progress(0.0))
        if not (contents := _latest.get(digest)):
            _latest.clear()
            contents = store.load(digest) or _scanned(path, file, digest, progress)
            _latest[digest] = contents
    return contents


def _scanned(path: Path, file: BinaryIO, digest: str, progress: Progress) -> MapContents:
    from core.osm.scanning import scan  # so that nothing else waits for osmium to load

    a_byte = _MEMORY_PER_BYTE.get(path.suffix.lower(), _MEMORY_PER_PACKED_BYTE)
    check_memory("Reading this map", a_byte * path.stat().st_size)
    try:
        contents = scan(file, progress)
    except UnicodeError as error:
        raise InputError(DAMAGED) from error
    if not any(len(contents.layers[layer].names) for layer in STREETS):
        raise InputError("The map holds no streets.")
    store.save(digest, contents)
    return contents
