"""A map or a plot as PNG or SVG."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QRect, QSize
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from core.errors import InputError
from core.files.atomic import replacing

FILTERS = "PNG picture (*.png);;SVG drawing (*.svg)"

_DENSITY = 2  # of a PNG's pixels to the screen's

Drawing = QImage | bytes


def draw(path: Path, size: QSize, paint: Callable[[QPainter], None]) -> Drawing:
    """Draw in the form that the suffix picks."""
    if path.suffix.lower() == ".png":
        image = QImage(size * _DENSITY, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_DENSITY)
        with QPainter(image) as painter:
            paint(painter)
        return image
    if path.suffix.lower() != ".svg":
        raise InputError(f"Cannot write a picture to {path}: the name must end in .png or .svg.")
    buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # which can clip
    generator.setOutputDevice(buffer)
    generator.setSize(size)
    generator.setViewBox(QRect(0, 0, size.width(), size.height()))
    generator.setResolution(96)
    generator.setTitle(path.stem)
    with QPainter(generator) as painter:
        paint(painter)
    return bytes(buffer.data().data())


def write_drawing(path: Path, drawing: Drawing) -> None:
    """Through memory, because Qt's own writers do not say when a disk is full."""
    if isinstance(drawing, QImage):
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        QImageWriter(buffer, QByteArray(b"png")).write(drawing)
        drawing = bytes(buffer.data().data())
    with replacing(path) as draft:
        draft.write_bytes(drawing)
