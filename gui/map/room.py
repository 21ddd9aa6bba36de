"""Which pixels are free for a label, and where the background's names fit in."""

import math
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from core.arrays import Matrix
from gui.map.frame import Frame
from gui.map.marks import Label
from gui.map.thinning import lengths

_MOST_SAMPLES = 500_000
_MARGIN = 22  # pixels at the bottom, for the captions and the scale


class Name(NamedTuple):
    """A label that the background would like, around a pixel."""

    text: str
    x: float
    y: float
    font: QFont
    colour: QColor
    air: float  # pixels kept free around it
    angle: float = 0.0
    longest: float = math.inf  # in pixels
    reach: int = 1  # how many lines it may stand off its place
    repeats: bool = False  # as a house number does


class Room:
    """Which pixels of a frame are taken."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._taken = np.zeros((frame.height, frame.width), dtype=bool)
        self._taken[-_MARGIN:] = True

    def take_lines(self, segments: Matrix) -> None:
        spans = lengths(segments)
        counts = (spans / max(2.0, spans.sum() / _MOST_SAMPLES)).astype(np.int64) + 1
        shares = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        rows = np.repeat(segments, counts, axis=0)
        along = (rows[:, 2:] - rows[:, :2]) * (shares / np.repeat(counts, counts))[:, None]
        self.take_points(rows[:, :2] + along)

    def take_points(self, points: Matrix) -> None:
        x, y = points[self._frame.holds(points)].astype(np.int64).T
        self._taken[y, x] = True

    def take(self, x: float, y: float, across: float, up: float) -> None:
        """A box, by its middle and half its sides."""
        self._box(x, y, across, up)[:] = True

    def take_disc(self, x: float, y: float, radius: float) -> None:
        """As a cross of two boxes, which leaves the corners to labels."""
        self.take(x, y, radius, radius / 2)
        self.take(x, y, radius / 2, radius)

    def take_labels(self, labels: Iterable[Label]) -> None:
        """Level ones."""
        for label in labels:
            box = QFontMetricsF(label.font).boundingRect(label.text).translated(label.x, label.y)
            self.take(box.center().x(), box.center().y(), box.width() / 2, box.height() / 2)

    def is_free(self, x: float, y: float, across: float, up: float) -> bool:
        inside = across < x < self._frame.width - across and up < y < self._frame.height - up
        return inside and not self._box(x, y, across, up).any()

    def fitted_in(self, names: Iterable[Name], written: Collection[str] = ()) -> list[Label]:
        """Those that find room, which they then take. `written` is on the map already."""
        labels, texts = [], set(written)
        for name in names:
            if (name.repeats or name.text not in texts) and (label := self._upon(name)):
                texts.add(name.text)
                labels.append(label)
        return labels

    def _upon(self, name: Name) -> Label | None:
        """On its place, or just off it. A row of squares stands for the slanted box."""
        metrics = QFontMetricsF(name.font)
        half, up = metrics.horizontalAdvance(name.text) / 2, name.font.pixelSize() / 2 + 1
        if 2 * half > name.longest:
            return None
        cos, sin = math.cos(math.radians(name.angle)), math.sin(math.radians(name.angle))
        steps = np.linspace(-half, half, int(2 * half / up) + 2).tolist()
        for along, off in _shifts(name.reach, half, 2 * up):
            x, y = name.x + along * cos - off * sin, name.y + along * sin + off * cos
            squares = [(x + step * cos, y + step * sin) for step in steps]
            if all(self.is_free(*square, up, up) for square in squares):
                for square in squares:
                    self.take(*square, up + name.air, up + name.air)
                drop = metrics.capHeight() / 2
                start = x - half * cos - drop * sin, y - half * sin + drop * cos
                return Label(name.text, *start, name.font, name.colour, name.angle)
        return None

    def _box(self, x: float, y: float, across: float, up: float) -> np.ndarray:
        top, bottom, left, right = (
            max(0, round(v)) for v in (y - up, y + up, x - across, x + across)
        )
        return self._taken[top:bottom, left:right]


def _shifts(reach: int, half: float, line: float) -> Iterator[tuple[float, float]]:
    """Along a name and across it, the least first. One that may go far may also stand aside."""
    yield 0.0, 0.0
    for lines in range(1, reach + 1):
        yield from ((0.0, way * lines * line) for way in (-1, 1))
        for way in (1, -1) if reach > 1 else ():
            yield from ((way * (half + lines * line), off) for off in (0.0, -line, line))
