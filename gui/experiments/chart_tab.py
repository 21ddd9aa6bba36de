"""The chart of a suite, under the choice of what it shows."""

from collections.abc import Sequence

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from core.experiments.case import Suite
from core.experiments.charts import BASES, MEASURES, chart, first_choice
from core.experiments.studies import STUDIES
from core.experiments.table import Row
from gui.experiments.controls import button, named
from gui.experiments.suite_plot import SuitePlot
from gui.model.tasks import Tasks
from gui.plots.export import export_plot
from gui.saving import Say
from gui.widgets import column, label, row


class ChartTab(QWidget):
    """It is drawn only while it is in view."""

    def __init__(self, tasks: Tasks, say: Say) -> None:
        super().__init__()
        self._suite: Suite | None = None
        self._rows: Sequence[Row] = ()
        self.plot = SuitePlot(self)
        self.measure, self.base = named(QComboBox(), "Figure"), named(QComboBox(), "Against")
        for box, quantities in ((self.measure, MEASURES), (self.base, BASES)):
            for name, quantity in quantities.items():
                box.addItem(quantity.title, name)
            box.currentIndexChanged.connect(self._draw)
        self._against = label("against", "muted", wrap=False)
        self.export_button = button(
            "Export &Chart…",
            lambda: export_plot(self.plot, tasks, f"{self._name}-chart", say),
        )
        head = row(self.measure, self._against, self.base, None, self.export_button, margin=4)
        layout = column(head, self.plot, spacing=2)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    @property
    def _name(self) -> str:
        return self._suite.name if self._suite else ""

    def set_rows(self, suite: Suite | None, rows: Sequence[Row]) -> None:
        fresh, self._suite, self._rows = suite is not self._suite, suite, rows
        if suite and fresh:
            choice = first_choice(suite, rows)
            for box, name in zip((self.measure, self.base), choice, strict=True):
                box.setCurrentIndex(box.findData(name))
        self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._draw()

    def _draw(self) -> None:
        if self.isVisible():
            shown = chart(self._rows, self.measure.currentData(), self.base.currentData())
            title = STUDIES[self._name].title if self._name in STUDIES else self._name
            self.plot.set_chart(shown, self._rows, title)
            for widget in (self._against, self.base):
                widget.setVisible(shown.x in BASES.values())
            self.export_button.setEnabled(not self.plot.empty)
