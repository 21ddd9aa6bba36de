"""What the plots share: axes, a legend that has a line of its own, and a readout at the pointer."""

import html
from collections.abc import Iterable, Sequence
from typing import Self

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from core.formats.tables.export import Line
from gui.plots.axis import Axis
from gui.theme import theme
from gui.widgets import column, label

APART = 4 * "&nbsp;"  # Qt's markup drops any other space

_BESIDE_POINTER = 14  # pixels
_LONGEST_NAME = 60  # letters of a name in the legend or the readout


def keyed(colour: QColor, name: str, mark: str = "●") -> str:
    """A name behind its mark, as markup that no line break parts."""
    name = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
    unbroken = html.escape(name).replace(" ", "&nbsp;").replace("-", "&#8209;")
    return f"<span style='color:{colour.name()}'>{mark}</span>&nbsp;{unbroken}"


class Plot(QWidget):
    """A subclass draws its items in `box`, and tells what lies under the pointer.

    A `captioned` plot names itself and its axes, as one that stands alone must.
    """

    def __init__(self, parent: QWidget | None, *, captioned: bool) -> None:
        super().__init__(parent)
        self.captioned = captioned
        self.subject = ""  # what the title ends with, such as a file's name
        self.x_axis, self.y_axis = Axis("bottom"), Axis("left")
        axes = {"bottom": self.x_axis, "left": self.y_axis}
        self.view = pg.PlotWidget(self, axisItems=axes, enableMenu=False)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._item, self.box = self.view.getPlotItem(), self.view.getViewBox()
        self._item.hideButtons()
        self._item.setMouseEnabled(False, False)
        self._item.disableAutoRange()
        self._item.showGrid(x=False, y=True, alpha=0.12)
        self._item.layout.setContentsMargins(6, 6, 14, 6 if captioned else 2)
        self.title, self.legend = label(role="heading"), label(role="muted")
        self.blank, self.readout = label(role="muted"), QLabel(self)
        for text in (self.title, self.legend, self.blank):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            text.setWordWrap(True)
        for text in (self.legend, self.readout):
            text.setTextFormat(Qt.TextFormat.RichText)
        for text in (self.blank, self.readout):
            text.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.title.setContentsMargins(6, 10, 6, 4)
        self.readout.hide()
        self.view.setLayout(column(self.blank))
        layout = column(self.title, self.legend, self.view, spacing=0)
        layout.setStretchFactor(self.view, 1)
        self.setLayout(layout)
        self._pointer: QPoint | None = None
        self.view.viewport().installEventFilter(self)

    def draw(self) -> None:
        raise NotImplementedError

    def reading(self, at: QPointF | None) -> str:
        """Markup for what lies at a point of the plot's own scales. None ends the reading."""
        raise NotImplementedError

    def lines(self) -> Sequence[Line]:
        """What is plotted as a table, under headings."""
        raise NotImplementedError

    def twin(self) -> Self:
        """A captioned plot of the same."""
        raise NotImplementedError

    @property
    def empty(self) -> bool:
        return not self.blank.isHidden()

    def frame(self, title: str, keys: Iterable[str], *, empty: bool) -> None:
        """Finish a drawing. `keys` are the legend's entries, from `keyed`."""
        self.title.setText(" – ".join(filter(None, (title.capitalize(), self.subject))))
        self.title.setVisible(self.captioned and not empty)
        self.legend.setText(f"{APART} ".join(keys))
        self.legend.setVisible(bool(self.legend.text()) and not empty)
        self.blank.setVisible(empty)
        for side in ("left", "bottom"):
            self._item.showAxis(side, not empty)
        self._read_out()

    def restyle(self) -> None:
        paper, line = theme().paper.name(), theme().line.name()
        self.view.setBackground(theme().paper)
        for text in (self.title, self.legend):
            text.setStyleSheet(f"background: {paper}")
        self.readout.setStyleSheet(f"background: {paper}; border: 1px solid {line}; padding: 3px")
        self.x_axis.restyle()
        self.y_axis.restyle()
        self.draw()

    def paint_page(self, painter: QPainter, size: QSize) -> None:
        """Paint a twin, which is laid out at that size but not on the screen."""
        page = self.twin()
        page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        page.setFixedSize(size)
        page.show()
        page.draw()
        for _ in range(2):  # an axis learns the width of its labels by painting them
            page.grab()
            page._item.layout.activate()
        painter.fillRect(page.rect(), theme().paper)
        for text in (page.title, page.legend):
            if not text.isHidden():
                text.render(painter, text.pos())
        page.view.render(painter, QRectF(page.view.geometry()))
        page.close()
        page.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.MouseMove, QEvent.Type.Leave):
            self._pointer = event.position().toPoint() if isinstance(event, QMouseEvent) else None
            self._read_out()
        return False

    def _read_out(self) -> None:
        pointer = self._pointer or QPoint(-1, -1)
        point = self.view.mapToScene(pointer)
        inside = not self.empty and self.box.sceneBoundingRect().contains(point)
        text = self.reading(self.box.mapSceneToView(point) if inside else None)
        self.readout.setVisible(bool(text))
        if text:
            self.readout.setText(text)
            self.readout.adjustSize()
            self.readout.move(self._beside(self.view.pos() + pointer))
            self.readout.raise_()

    def _beside(self, pointer: QPoint) -> QPoint:
        """A place for the readout within the plot, on the side of the pointer that has room."""
        size, x = self.readout.size(), pointer.x() + _BESIDE_POINTER
        if x + size.width() > self.width():
            x = pointer.x() - _BESIDE_POINTER - size.width()
        y = min(pointer.y() + _BESIDE_POINTER, self.height() - size.height())
        return QPoint(max(0, x), max(0, y))
