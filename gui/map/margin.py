"""The notes along the map's lower edge: the key, the scale bar and the credit."""

import math

import numpy as np
from PySide6.QtGui import QColor, QFontMetricsF

from core.arrays import Matrix
from core.formats.addresses import owes_credit
from core.model.streets import CREDIT
from gui.map.frame import Frame
from gui.map.marks import Areas, Label, Labels, Mark, Strokes, font_of
from gui.map.scene import Scene
from gui.theme import Theme

_DECISIVE = {"longest-route": "route", "longest-day": "day", "bottleneck": "leg"}
_LONGEST_BAR = 110  # pixels


def margin(scene: Scene, frame: Frame, colours: Theme) -> list[Mark]:
    return footer("     ".join(_key(scene)), _credit(scene), frame, colours)


def footer(key: str, credit: str, frame: Frame, colours: Theme) -> list[Mark]:
    """The credit and the scale move up a line where the key leaves them no room."""
    font, small = font_of(11), font_of(10)
    width_of = QFontMetricsF(small).horizontalAdvance
    base = frame.height - 7.0
    labels, bars = [Label(key, 8, base, font, colours.muted)], np.empty((0, 4))
    key_width = QFontMetricsF(font).horizontalAdvance(key)
    plates = [_plate(8, 8 + key_width, base) if key else np.empty((0, 2))]
    if frame.geographic:
        pixels, span = scale_bar(frame)
        right = frame.width - 8 - (width_of(credit) + 14 if credit else 0)
        left = right - pixels
        if left - width_of(span) - 24 < key_width:
            base -= 19
        labels.append(Label(credit, right + 14, base, small, colours.muted))
        labels.append(Label(span, left - 6 - width_of(span), base, small, colours.muted))
        y = base - 0.5
        bars = np.array([(left, y - 5, left, y), (left, y, right, y), (right, y, right, y - 5)])
        plates.append(_plate(labels[-1].x, frame.width - 8, base))
    veil = QColor(colours.paper)
    veil.setAlphaF(0.8)
    corners = np.vstack(plates)
    return [
        Areas(corners, np.arange(len(corners)) // 4, veil),
        Strokes(bars, colours.muted, 1.2),
        Labels(labels),
    ]


def _plate(left: float, right: float, base: float) -> Matrix:
    """The corners of the paper under a line of text, which a route may pass."""
    left, right, top, bottom = round(left - 8), round(right + 8), base - 12, base + 7
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])


def scale_bar(frame: Frame) -> tuple[float, str]:
    """The pixels of a round distance, and its words. They name the latitude where that matters."""
    most = _LONGEST_BAR * frame.metres
    power = 10.0 ** math.floor(math.log10(most))
    metres = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)
    words = f"{metres / 1000:,g} km" if metres >= 1000 else f"{metres:g} m"
    if frame.height / frame.scale > 15:
        latitude = round(frame.position(0, frame.height / 2)[1])
        words += f" at {abs(latitude)}°{'SN'[latitude > 0] if latitude else ''}"
    return metres / frame.metres, words


def _credit(scene: Scene) -> str:
    credits = [CREDIT] if owes_credit(scene.instance) or scene.backdrop.streets else []
    if scene.backdrop.tiles:
        credits.append(scene.backdrop.tiles.credit)
    return " · ".join(dict.fromkeys(credits))


def _key(scene: Scene) -> list[str]:
    captions = ["■ Depot"]
    if scene.open_ends or (scene.problem.open_routes and not scene.alone):
        captions.append("○ Open end")
    if len(scene.skipped):
        captions.append("× Left out")
    if scene.decisive:
        captions.append(f"Halo: the longest {_DECISIVE[scene.problem.objective]}")
    if scene.relaxation:
        captions.append("LP solution: grey legs whole, amber ones in part")
    if scene.estimated:
        captions.append("Positions are estimated from the distances")
    return captions
