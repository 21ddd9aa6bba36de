"""Seas, coasts and borders, from Natural Earth."""

from collections.abc import Iterator
from functools import cache

import numpy as np

import resources
from gui.map.frame import Frame, mercator
from gui.map.marks import Areas, Mark, Strokes
from gui.map.thinning import Shapes, segments_of
from gui.theme import Theme

# Metres to a pixel between which it fades away. Any closer, it would put a harbour town in the sea.
_FADING = (25.0, 100.0)


@cache
def _shapes(name: str) -> Shapes:
    with np.load(resources.FOLDER / "world" / "world.npz") as archive:
        positions = archive[f"{name}.steps"].T.cumsum(axis=0) * archive["unit"] + archive["origin"]
        return Shapes.of(mercator(positions), archive[f"{name}.starts"].astype(np.int64))


def world(frame: Frame, colours: Theme) -> Iterator[Mark]:
    if not (strength := float(np.interp(frame.metres, _FADING, (0, 1)))):
        return
    top, bottom = frame.place(np.array([(0, 180), (0, -180)]))[:, 1].clip(0, frame.height)
    sea = np.array([(0, top), (frame.width, top), (frame.width, bottom), (0, bottom)])
    yield Areas(sea, np.zeros(4, np.int64), colours.tint(colours.water, 0.6 * strength))
    for copy in frame.copies():
        land = _shapes("land").seen(copy, least=2.0, grain=1.5)
        yield Areas(*land, colours.paper)
        yield Strokes(segments_of(*land, copy)[0], colours.tint(colours.water, strength), 1.0)
        borders = segments_of(*_shapes("borders").seen(copy, grain=2.0), copy)[0]
        yield Strokes(borders, colours.tint(colours.line, strength), 1.0)
