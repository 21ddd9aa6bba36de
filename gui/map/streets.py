"""The streets, water and place names of a map file, in as much detail as the zoom has room for."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.osm.contents import AREAS, MAIN_ROADS, PLACE_KINDS, STREETS, Layer, MapContents, degrees
from gui.map.frame import Frame, mercator
from gui.map.lanes import shifted
from gui.map.marks import Areas, Mark, Strokes, font_of
from gui.map.room import Name
from gui.map.thinning import Shapes, lengths, segments_of
from gui.theme import Theme


class _Line(NamedTuple):
    until: float  # metres to a pixel, past which it is left out
    metres: float  # its width on the ground
    least: float  # its width in pixels from afar
    strength: float  # of its grey, or 0 for water


_LINES = {
    Layer.COAST: _Line(400, 0, 1.5, 0),
    Layer.STREAM: _Line(20, 3, 0.8, 0),
    Layer.RIVER: _Line(300, 14, 1.3, 0),
    Layer.RAILWAY: _Line(100, 1.5, 0.8, 0.36),
    Layer.PATH: _Line(8, 1.2, 0.8, 0.19),
    Layer.SERVICE: _Line(8, 3, 0.9, 0.21),
    Layer.RESIDENTIAL: _Line(45, 6, 1.0, 0.27),
    Layer.TERTIARY: _Line(120, 8, 1.2, 0.3),
    Layer.SECONDARY: _Line(250, 9, 1.3, 0.33),
    Layer.PRIMARY: _Line(600, 11, 1.6, 0.36),
    Layer.MOTORWAY: _Line(1500, 14, 2.0, 0.4),
}
_AREAS_UNTIL, _EDGES_UNTIL = 400.0, 3.0
_SHORE = ((26, 0.2), (16, 0.4), (7, 0.65))  # the width and the strength of each band of sea
_NAMED = (Layer.PRIMARY, Layer.SECONDARY, Layer.TERTIARY, Layer.RESIDENTIAL, Layer.RIVER)
_STREET_NAMES_UNTIL, _HOUSES_UNTIL = 5.0, 1.2
# For each kind of place: the metres to a pixel up to which it is named, and the size of its name.
_PLACES = {"city": (1500, 13), "town": (300, 12), "village": (60, 11), "borough": (40, 11)}
_SMALL_PLACE = (14, 10)
_MOST_NAMES = 150  # tried, of places and of each kind of street
_MOST_HOUSES = 300


class StreetMap:
    """A map file's contents on the plane. Making one is slow, and so is drawing it."""

    def __init__(self, contents: MapContents) -> None:
        self._contents = contents
        self._places = mercator(degrees(contents.places.points))
        self._houses = mercator(degrees(contents.houses.points))
        self.corners = mercator(np.reshape(contents.extent(), (2, 2)))
        self._layers = {
            layer: Shapes.of(mercator(degrees(lines.points)), lines.starts)
            for layer, lines in contents.layers.items()
            if layer in AREAS or layer in _LINES
        }

    def marks(self, frame: Frame, colours: Theme) -> Iterator[Mark]:
        for copy in frame.copies():
            yield from self._areas(copy, colours)
            yield from self._shore(copy, colours)
            yield from self._lines(copy, colours)

    def names(self, frame: Frame, colours: Theme) -> Iterator[Name]:
        """The most important first."""
        for copy in frame.copies():
            yield from self._place_names(copy, colours)
            for layer in _NAMED if frame.metres < _STREET_NAMES_UNTIL else ():
                yield from self._names_along(layer, copy, colours)
            if frame.metres < _HOUSES_UNTIL:
                yield from self._house_numbers(copy, colours)

    def _areas(self, frame: Frame, colours: Theme) -> Iterator[Mark]:
        fills = colours.tint(colours.muted, 0.075), colours.tint(colours.good, 0.07), colours.water
        for layer, fill in zip(AREAS, fills, strict=True) if frame.metres < _AREAS_UNTIL else ():
            if len((rings := self._layers[layer].seen(frame, least=3.0, grain=1.5))[0]):
                yield Areas(*rings, fill)

    def _shore(self, frame: Frame, colours: Theme) -> Iterator[Mark]:
        """An extract's coast encloses nothing, but the sea lies on its right, and fades from it."""
        if frame.metres < _LINES[Layer.COAST].until:
            pixels, lines = self._layers[Layer.COAST].seen(frame, least=3.0, grain=3)
            coast = segments_of(pixels, lines, frame)[0]
            for width, strength in _SHORE if len(coast) else ():
                band = shifted(coast, np.full(len(coast), width / 2))[0]
                yield Strokes(band, colours.tint(colours.water, strength), width)

    def _lines(self, frame: Frame, colours: Theme) -> Iterator[Mark]:
        """A street that is wide enough has two edges. Its surface comes last, to join crossings."""
        surfaces, dark = [], colours.paper.lightnessF() < 0.5
        for layer, line in _LINES.items():
            if frame.metres >= line.until:
                continue
            segments = segments_of(*self._layers[layer].seen(frame, grain=2), frame)[0]
            if not len(segments):
                continue
            colour = colours.tint(colours.muted, line.strength) if line.strength else colours.water
            width = min(max(line.least, line.metres / frame.metres), 1.4 * line.metres + line.least)
            if layer in STREETS and layer is not Layer.PATH and frame.metres < _EDGES_UNTIL:
                plain = colours.tint(colours.muted, 0.15) if dark else colours.paper
                surface = colours.tint(colours.caution, 0.16) if layer in MAIN_ROADS else plain
                surfaces.append(Strokes(segments, surface, width))
                width += 1.8
            yield Strokes(segments, colour, width)
        yield from surfaces

    def _house_numbers(self, frame: Frame, colours: Theme) -> Iterator[Name]:
        pixels, font, ink = frame.place(self._houses), font_of(9), colours.faint
        shown = np.flatnonzero(frame.holds(pixels))
        for k in shown if len(shown) <= _MOST_HOUSES else ():
            number, (x, y) = self._contents.texts[self._contents.houses.numbers[k]], pixels[k]
            yield Name(number, x, y, font, ink, air=1, longest=40, reach=0, repeats=True)

    def _place_names(self, frame: Frame, colours: Theme) -> Iterator[Name]:
        places, pixels = self._contents.places, frame.place(self._places)
        styles = np.array([_PLACES.get(kind, _SMALL_PLACE) for kind in PLACE_KINDS])[places.kinds]
        shown = np.flatnonzero(frame.holds(pixels) & (frame.metres < styles[:, 0]))
        for k in shown[np.argsort(-styles[shown, 0], kind="stable")][:_MOST_NAMES]:
            font = font_of(int(styles[k, 1]), bold=bool(styles[k, 1] > 11), italic=True)
            text, (x, y) = self._contents.texts[places.names[k]], pixels[k]
            reach = int(styles[k, 1]) - 9  # a large place may step further from its routes
            yield Name(text, x, y, font, colours.tint(colours.muted, 0.9), air=10, reach=reach)

    def _names_along(self, layer: Layer, frame: Frame, colours: Theme) -> Iterator[Name]:
        """On the longest stretches that are nearly straight."""
        segments, lines = segments_of(*self._layers[layer].seen(frame), frame)
        names = self._contents.layers[layer].names[lines]
        headings = np.arctan2(*(segments[:, 2:] - segments[:, :2]).T)
        firsts, heading = [], math.inf
        for k, (begins, now) in enumerate(zip(np.diff(lines, prepend=-1), headings, strict=True)):
            if begins or abs(math.remainder(now - heading, math.tau)) > 0.25:
                firsts.append(k)
                heading = now
        if not firsts:
            return
        lasts = np.append(firsts[1:], len(segments)).astype(np.int64) - 1
        stretches = np.hstack([segments[firsts, :2], segments[lasts, 2:]])
        spans, font = lengths(stretches) * (names[firsts] > 0), font_of(10)
        for k in np.argsort(-spans)[:_MOST_NAMES]:
            if spans[k] > 30:
                x1, y1, x2, y2 = stretches[k].tolist()
                angle = (math.degrees(math.atan2(y2 - y1, x2 - x1)) + 90) % 180 - 90
                text = self._contents.texts[names[firsts[k]]]
                x, y = (x1 + x2) / 2, (y1 + y2) / 2
                yield Name(text, x, y, font, colours.muted, 4, angle, longest=spans[k] + 16)
