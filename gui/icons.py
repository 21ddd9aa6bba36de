"""The application's icon, and line icons that take the theme's colours."""

from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

import resources
from gui.theme import theme

_PATHS = {  # on a grid of 24 by 24
    "new": "M6 3h8l5 5v13H6zM14 3v5h5M12.5 11.5v6M9.5 14.5h6",
    "open": "M3 19V5h6l2 2.5h8V11M3 19l3-8h16l-3 8z",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6",
    "export": "M12 15V3M8 7l4-4 4 4M4 13v7h16v-7",
    "undo": "M8 5l-4 4 4 4M4 9h10a5.5 5.5 0 0 1 0 11h-4",
    "redo": "M16 5l4 4-4 4M20 9H10a5.5 5.5 0 0 0 0 11h4",
    "solve": "M7 4l13 8-13 8z",
    "pause": "M7 5h3v14H7zM14 5h3v14h-3z",
    "stop": "M6 6h12v12H6z",
    "fit": "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
    "edit": "M4 20l1-5L16 4l4 4L9 19zM13.5 6.5l4 4",
    "dot": "M5 12a7 7 0 0 0 14 0a7 7 0 0 0-14 0z",
    "close": "M7 7l10 10M17 7L7 17",
    "pin": "M9 6h6M10 6v4l-2.5 3.5h9L14 10V6M12 13.5V19",
    "lock": "M7.5 11h9v6.5h-9zM9.3 11V8.7a2.7 2.7 0 0 1 5.4 0V11",
    "broken": "M12 6v7.5M12 17.6v.2",
}
_SOLID = ("solve", "pause", "stop", "dot")
_ROUND = 'stroke-linecap="round" stroke-linejoin="round"'


def application_icon() -> QIcon:
    return QIcon(str(resources.FOLDER / "icons" / "toursmith.svg"))


def icon(name: str, colour: QColor | None = None) -> QIcon:
    colours = theme()
    drawn = QIcon(_pixmap(name, colour or colours.ink))
    drawn.addPixmap(_pixmap(name, colours.tint(colours.muted, 0.55)), QIcon.Mode.Disabled)
    return drawn


def dot(colour: QColor) -> QIcon:
    """The mark of a route in a list."""
    return _dot(colour.name())


@cache
def _dot(colour: str) -> QIcon:
    picture = _pixmap("dot", QColor(colour))
    drawn = QIcon(picture)
    drawn.addPixmap(picture, QIcon.Mode.Selected)  # or Qt would tint it
    return drawn


def sign(name: str, disc: QColor | None = None) -> QIcon:
    """A "pin", a "lock" or a "broken" rule, on a disc that sets it off from a map."""
    colours = theme()
    disc = disc or (colours.bad if name == "broken" else colours.ink)
    return _sign(name, disc.name(), colours.paper.name())


@cache
def _sign(name: str, disc: str, paper: str) -> QIcon:
    fill = paper if name == "pin" else "none"
    return QIcon(
        _drawn(
            f'<circle cx="12" cy="12" r="11.2" fill="{disc}" stroke="{paper}" stroke-width="1.4"/>'
            f'<path d="{_PATHS[name]}" stroke="{paper}" fill="{fill}" '
            f'stroke-width="{3 if name == "broken" else 2}" {_ROUND}/>'
        )
    )


def _pixmap(name: str, colour: QColor) -> QPixmap:
    return _drawn(
        f'<path d="{_PATHS[name]}" stroke="{colour.name()}" '
        f'fill="{colour.name() if name in _SOLID else "none"}" stroke-width="1.8" {_ROUND}/>'
    )


def _drawn(shapes: str) -> QPixmap:
    source = f'<svg viewBox="0 0 24 24">{shapes}</svg>'
    pixmap = QPixmap(72, 72)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(source.encode())).render(painter)
    return pixmap
