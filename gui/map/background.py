"""What lies under geographic routes: the world, a map file's streets, and tiles."""

import math
from typing import NamedTuple

import numpy as np

from gui.map.frame import Frame
from gui.map.marks import Label, Labels, Mark, Strokes, font_of
from gui.map.streets import StreetMap
from gui.map.tiles import Mosaic
from gui.map.world import world
from gui.theme import Theme


class Backdrop(NamedTuple):
    streets: StreetMap | None = None
    tiles: Mosaic | None = None


def background(backdrop: Backdrop, frame: Frame, colours: Theme) -> list[Mark]:
    """Tiles cover the rest, which shows wherever one is missing."""
    if not frame.geographic:
        return []
    streets = list(backdrop.streets.marks(frame, colours)) if backdrop.streets else []
    return [
        *world(frame, colours, under_streets=backdrop.streets is not None),
        *(streets or graticule(frame, colours)),
        *(backdrop.tiles.marks(frame, colours) if backdrop.tiles else ()),
    ]


def graticule(frame: Frame, colours: Theme) -> tuple[Strokes, Labels]:
    (west, north), (east, south) = frame.position(0, 0), frame.position(frame.width, frame.height)
    steps = (*(s * 10.0**power for power in range(-12, 1) for s in (1, 2, 5)), 10, 30, 60)
    step = next((step for step in steps if step * frame.scale > 100), 90.0)
    lines, labels = [], []
    font, ink = font_of(10), colours.tint(colours.muted, 0.6)
    for axis, low, high in ((0, west, east), (1, south, north)):
        for count in range(math.ceil(low / step), math.floor(high / step) + 1)[:100]:
            at = frame.pixels(np.full((1, 2), count * step))[0, axis]
            lines.append((0, at, frame.width, at) if axis else (at, 0, at, frame.height))
            angle = (count * step + 180) % 360 - 180
            side = ("WE", "SN")[axis][angle > 0] if angle % 180 else ""
            if 30 < at < (frame.height - 20 if axis else frame.width - 44):
                x, y = (4, at - 3) if axis else (at + 4, 12)
                labels.append(Label(f"{abs(angle):.8g}°{side}", x, y, font, ink))
    faint = colours.tint(colours.muted, 1.0)
    faint.setAlpha(26)
    return Strokes(np.array(lines).reshape(-1, 4), faint, 1.0), Labels(labels)
