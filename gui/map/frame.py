"""The three kinds of coordinates: a city's position, the map's plane, and pixels.

The plane of geographic data is Web Mercator, in degrees of longitude. Others are not projected.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.arrays import Flags, Matrix

_LAST_LATITUDE = 85.0511287798  # which makes the world a square
_METRES_A_DEGREE = 111_195.0


def mercator(positions: Matrix) -> Matrix:
    latitudes = np.radians(positions[:, 1].clip(-_LAST_LATITUDE, _LAST_LATITUDE))
    return np.column_stack([positions[:, 0], np.degrees(np.arcsinh(np.tan(latitudes)))])


@dataclass(frozen=True)
class Frame:
    """The part of the plane that is in view. Up is north, and both axes have one scale."""

    width: int
    height: int
    x: float  # the point of the plane in the middle
    y: float
    scale: float  # pixels to a unit of the plane
    geographic: bool = False

    @classmethod
    def around(
        cls, corners: Matrix, width: int, height: int, margins: tuple[int, int], *, geographic: bool
    ) -> Self:
        """The closest that shows a box, with so many pixels to spare at each side, and above."""
        (x, y), sides = corners.mean(axis=0).tolist(), corners[1] - corners[0]
        size = np.array([width, height])
        room = np.maximum(size - 2 * np.array(margins), size / 2)
        return cls(width, height, x, y, 1 / float((sides / room).max()), geographic)

    @property
    def box(self) -> tuple[float, float, float, float]:
        """West, south, east and north, on the plane."""
        across, up = self.width / self.scale / 2, self.height / self.scale / 2
        return self.x - across, self.y - up, self.x + across, self.y + up

    @property
    def metres(self) -> float:
        """What a pixel in the middle of a geographic frame spans."""
        latitude = self.position(0, self.height / 2)[1]
        return _METRES_A_DEGREE * math.cos(math.radians(latitude)) / self.scale

    def pixels(self, positions: Matrix) -> Matrix:
        return self.place(mercator(positions) if self.geographic else positions)

    def place(self, points: Matrix) -> Matrix:
        """The pixels of points of the plane."""
        pixels = np.empty(points.shape)
        pixels[:, 0] = (points[:, 0] - self.x) * self.scale + self.width / 2
        pixels[:, 1] = (self.y - points[:, 1]) * self.scale + self.height / 2
        return pixels

    def position(self, x: float, y: float) -> tuple[float, float]:
        north = self.y - (y - self.height / 2) / self.scale
        if self.geographic:
            north = math.degrees(math.atan(math.sinh(math.radians(min(max(north, -180), 180)))))
        return self.x + (x - self.width / 2) / self.scale, north

    def holds(self, pixels: Matrix) -> Flags:
        x, y = pixels.T
        return np.asarray((x > 0) & (x < self.width) & (y > 0) & (y < self.height))

    def copies(self) -> list[Self]:
        """This frame as each of the worlds that lie side by side in it sees it."""
        west, _, east, _ = self.box
        turns = range(max(-3, math.ceil((west - 200) / 360)), min(3, int((east + 200) // 360)) + 1)
        return [replace(self, x=self.x - 360 * turn) for turn in turns]
