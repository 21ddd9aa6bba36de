"""Cuts a map file into small files that osmium reads one by one.

osmium keeps the GIL while it skips what a filter rejects, which in a whole file can be for seconds.
Between pieces other threads get their turn, progress is known to the byte, and reading can stop.
"""

import bz2
import gzip
import re
from collections.abc import Iterator
from io import BufferedIOBase
from typing import BinaryIO, NamedTuple

from core.errors import InputError

DAMAGED = "The map is damaged or cut short. Download it again."
NO_MAP = "This is not an OpenStreetMap extract (.osm.pbf, .osm or .osm.gz)."

_XML_BLOCK = 1 << 18
_LARGEST_PIECE = 32 << 20  # as the PBF format has it
_ELEMENTS = (b"<node ", b"<way ", b"<relation ")
_FIRST_ELEMENT = re.compile(b"|".join(_ELEMENTS))


class Piece(NamedTuple):
    content: bytes
    format: str  # in osmium's words

    def may_hold(self, *elements: str) -> bool:
        return self.format == "pbf" or any(f"<{e}".encode() in self.content for e in elements)


def pieces_of(file: BinaryIO) -> Iterator[Piece]:
    """By the file's contents, whatever its name."""
    file.seek(0)
    head = file.read(16)
    file.seek(0)
    if b"OSMHeader" in head:
        return _pbf_pieces(file)
    if head.startswith(b"BZh"):
        return _xml_pieces(bz2.BZ2File(file))
    return _xml_pieces(gzip.GzipFile(fileobj=file) if head.startswith(b"\x1f\x8b") else file)


def _pbf_pieces(file: BinaryIO) -> Iterator[Piece]:
    header = _blob(file)
    while blob := _blob(file):
        yield Piece(header + blob, "pbf")


def _blob(file: BinaryIO) -> bytes:
    """The next block with its frame: a length, a BlobHeader of that length, and the data."""
    if not (length := file.read(4)):
        return b""
    header = _exactly(file, int.from_bytes(length))
    return length + header + _exactly(file, _data_size(header))


def _exactly(file: BinaryIO, size: int) -> bytes:
    if not 0 < size <= _LARGEST_PIECE or len(content := file.read(size)) < size:
        raise InputError(DAMAGED)
    return content


def _data_size(header: bytes) -> int:
    """Field 3 of a BlobHeader. The protocol buffer's other fields are strings."""
    rest = iter(header)
    while key := _varint(rest):
        value = _varint(rest)
        if key >> 3 == 3:
            return value
        rest = iter(bytes(rest)[value:])
    return 0


def _varint(rest: Iterator[int]) -> int:
    value = 0
    for count, byte in enumerate(rest):
        value |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            break
    return value


def _xml_pieces(file: BinaryIO | BufferedIOBase) -> Iterator[Piece]:
    text = file.read(_XML_BLOCK)
    if not re.search(rb"<osm\s", text):
        raise InputError(NO_MAP)
    first = _FIRST_ELEMENT.search(text)
    prolog = text[: first.start()] if first else b""
    text = text[len(prolog) :]
    while block := file.read(_XML_BLOCK):
        if cut := max(0, *map(text.rfind, _ELEMENTS)):
            yield Piece(prolog + text[:cut] + b"</osm>", "osm")
        text = text[cut:] + block
        if len(text) > _LARGEST_PIECE:
            raise InputError(DAMAGED)
    yield Piece(prolog + text, "osm")
