"""Renders the one SVG icon into the files that each system wants."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import resources

SOURCE = resources.FOLDER / "icons" / "toursmith.svg"
_PIXELS = {".png": 256, ".ico": 256, ".icns": 1024}


def render_icons(folder: Path) -> None:
    folder.mkdir(parents=True)
    renderer = QSvgRenderer(str(SOURCE))
    for suffix, pixels in _PIXELS.items():
        image = QImage(pixels, pixels, QImage.Format.Format_ARGB32)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            renderer.render(painter)
        file = folder / SOURCE.with_suffix(suffix).name
        if not (renderer.isValid() and image.save(str(file))):
            raise OSError(f"{file} could not be made from {SOURCE}")
