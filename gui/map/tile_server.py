"""One tile at a time from an XYZ address, through a cache on the disk. Any failure gives None."""

import hashlib
import time
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray
from PySide6.QtGui import QImage, QImageReader

from core.errors import InputError
from core.files.atomic import replacing
from core.folders import cache_folder
from core.streets.connection import USER_AGENT, host_of, is_on_this_computer
from gui.map.tiles import Tile

_FRESH = 7 * 24 * 3600  # seconds for which a tile is not asked for again
_TIMEOUT = 10.0
_MOST_BYTES = 4 << 20
_LARGEST_SIDE = 1024
_MOST_FILES = 5000
_EXAMPLE = "https://example.org/{z}/{x}/{y}.png"


def objection_to(address: str) -> str | None:
    with suppress(InputError):
        if host_of(address) and all(part in address for part in ("{z}", "{x}", "{y}")):
            return None
    return f"An address of tiles is like {_EXAMPLE}."


def fetch(address: str, tile: Tile) -> QImage | None:
    """An old tile serves when no new one is to be had."""
    url = address.replace("{s}", "a")
    for name, number in zip(tile._fields, tile, strict=True):
        url = url.replace(f"{{{name}}}", str(number))
    path, kept = _folder() / hashlib.sha256(url.encode()).hexdigest()[:32], None
    with suppress(OSError):
        kept = _decoded(path.read_bytes())
        if kept is not None and time.time() - path.stat().st_mtime < _FRESH:
            return kept
    if (image := _decoded(content := _download(url))) is None:
        return kept
    with suppress(OSError, InputError):
        path.parent.mkdir(exist_ok=True)
        with replacing(path) as draft:
            draft.write_bytes(content)
    return image


def trim_cache() -> None:
    with suppress(OSError):
        kept = sorted(_folder().iterdir(), key=lambda each: each.stat().st_mtime)
        for old in kept[:-_MOST_FILES]:
            old.unlink()


def _folder() -> Path:
    return cache_folder() / "tiles"


def _download(url: str) -> bytes:
    import requests

    content, deadline = b"", time.monotonic() + _TIMEOUT
    with suppress(requests.RequestException, ValueError), requests.Session() as session:
        session.trust_env = not is_on_this_computer(url)
        session.headers["User-Agent"] = USER_AGENT
        # No redirects: what the user looks at goes to the named server alone.
        with session.get(url, timeout=_TIMEOUT, stream=True, allow_redirects=False) as response:
            for piece in response.iter_content(1 << 14):
                content += piece
                if len(content) > _MOST_BYTES or time.monotonic() > deadline:
                    return b""
            return content if response.status_code == 200 else b""
    return b""


def _decoded(content: bytes) -> QImage | None:
    buffer = QBuffer()
    buffer.setData(QByteArray(content))
    reader = QImageReader(buffer)
    if not 0 < reader.size().width() == reader.size().height() <= _LARGEST_SIDE:
        return None
    return None if (image := reader.read()).isNull() else image
