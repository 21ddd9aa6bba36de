"""Raster tiles in the XYZ scheme: which ones a frame shows, and how they are toned down."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from gui.map.frame import Frame
from gui.map.marks import Picture
from gui.theme import Theme

_SIDE = 256  # pixels
_DEEPEST = 19
_STAND_INS = 4  # levels above a missing tile that are searched for one to enlarge
_STRENGTH = 0.5


class Tile(NamedTuple):
    z: int
    x: int
    y: int


def tiles_in(frame: Frame) -> list[tuple[Tile, QRectF]]:
    """With their places, from the middle outwards."""
    z = min(max(round(math.log2(frame.scale * 360 / _SIDE)), 0), _DEEPEST)
    count, (west, south, east, north) = 2**z, frame.box
    side, found = 360 / count, []
    for y in range(max(0, int((180 - north) // side)), min(count, math.ceil((180 - south) / side))):
        for x in range(int((west + 180) // side), math.ceil((east + 180) / side)):
            corners = (np.array([(x, -y), (x + 1, -y - 1)]) * side) + (-180, 180)
            left, top, right, bottom = frame.place(corners).round().ravel().tolist()
            found.append((Tile(z, x % count, y), QRectF(left, top, right - left, bottom - top)))
    middle = QRectF(0, 0, frame.width, frame.height).center()
    return sorted(found, key=lambda each: (each[1].center() - middle).manhattanLength())


@dataclass(frozen=True, eq=False)
class Mosaic:
    """The tiles that have arrived."""

    images: Mapping[Tile, QImage]
    credit: str

    def marks(self, frame: Frame, colours: Theme) -> Iterator[Picture]:
        for tile, place in tiles_in(frame):
            if (image := self._image(tile)) is not None:
                yield Picture(_toned_down(image, colours), place)

    def _image(self, tile: Tile) -> QImage | None:
        for up in range(_STAND_INS + 1):
            above = Tile(tile.z - up, tile.x >> up, tile.y >> up)
            if (image := self.images.get(above)) is not None:
                side, parts = max(1, image.width() >> up), 1 << up
                return image.copy(tile.x % parts * side, tile.y % parts * side, side, side)
        return None


def _toned_down(image: QImage, colours: Theme) -> QImage:
    """Thinned with the paper's colour. On dark paper it is a grey negative."""
    if colours.paper.lightnessF() < 0.5:
        image = image.convertToFormat(QImage.Format.Format_Grayscale8)
        image.invertPixels()
    toned = QImage(image.size(), QImage.Format.Format_RGB32)
    toned.fill(colours.paper)
    with QPainter(toned) as painter:
        painter.setOpacity(_STRENGTH)
        painter.drawImage(0, 0, image)
    return toned
