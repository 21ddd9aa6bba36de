"""A map is known by its contents: one that has moved is the same, and a renewed one is not."""

import hashlib
from pathlib import Path

from core.files.progress import Progress

_digests: dict[tuple[Path, int, int], str] = {}


def digest_of(path: Path, progress: Progress) -> str:
    """The file is read again only if its size or its time has changed."""
    facts = path.stat()
    if (seen := (path.resolve(), facts.st_size, facts.st_mtime_ns)) not in _digests:
        contents = hashlib.sha256()
        with path.open("rb") as file:
            while block := file.read(1 << 22):
                contents.update(block)
                progress(file.tell() / facts.st_size)
        _digests[seen] = contents.hexdigest()
    return _digests[seen]
