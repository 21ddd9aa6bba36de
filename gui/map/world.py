"""Seas, coasts and borders, from Natural Earth."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from PySide6.QtCore import Qt

from core.formats.land import outlines
from gui.map.frame import Frame, mercator
from gui.map.marks import Areas, Mark, Strokes
from gui.map.thinning import Shapes, segments_of
from gui.theme import Theme

_COARSE = (25.0, 100.0)  # metres to a pixel between which an error of a kilometre begins to show


@cache
def _shapes(name: str) -> Shapes:
    positions, starts = outlines(name)
    return Shapes.of(mercator(positions), starts)


def world(frame: Frame, colours: Theme, *, under_streets: bool = False) -> Iterator[Mark]:
    """From close by its coast is soft and its sea is pale, as a harbour town may lie in it.

    There it leaves the coast to a map file, which has the true one.
    """
    sharpness = float(np.interp(frame.metres, _COARSE, (0, 1)))
    wet, width = sharpness if under_streets else 0.5 + sharpness / 2, 3 - 2 * sharpness
    top, bottom = frame.place(np.array([(0, 180), (0, -180)]))[:, 1].clip(0, frame.height)
    sea = np.array([(0, top), (frame.width, top), (frame.width, bottom), (0, bottom)])
    if wet:
        yield Areas(sea, np.zeros(4, np.int64), colours.tint(colours.water, 0.6 * wet))
    for copy in frame.copies():
        if wet:
            land = _shapes("land").seen(copy, least=2.0, grain=1.5)
            yield Areas(*land, colours.paper)
            yield Strokes(segments_of(*land, copy)[0], colours.tint(colours.water, wet), width)
        borders = segments_of(*_shapes("borders").seen(copy, grain=2.0), copy)[0]
        style = Qt.PenStyle.SolidLine if sharpness == 1 else Qt.PenStyle.DashLine  # unlike a road
        yield Strokes(borders, colours.line, min(width, 1.5), style)
