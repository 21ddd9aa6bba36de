"""The convergence plot in a window of its own."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent

from gui.dialogs.base import Dialog
from gui.plots.convergence import ConvergencePlot
from gui.plots.tools import PlotTools
from gui.session import Session
from gui.widgets import column, label, row


class LargePlot(Dialog):
    """Shows what a small plot does, live and on the same scales."""

    def __init__(self, small: ConvergencePlot, session: Session) -> None:
        super().__init__(small.window(), Qt.WindowType.Window)
        self.setWindowTitle("Convergence")
        self._small, self.plot = small, ConvergencePlot(self)
        self.status = label(
            "Point at the plot to read it. Click for that moment's routes.", "muted"
        )
        self.tools = PlotTools(self.plot, session, self.status.setText)
        foot = row(self.status, self.tools)
        foot.setStretch(0, 1)
        layout = column(self.plot, foot, margin=10)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.resize(1000, 640)
        small.drawn.connect(self._follow)
        self.plot.clicked.connect(small.clicked)
        for switch in (self.tools.log_gap, self.tools.log_time):
            switch.triggered.connect(self._lead)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def _follow(self) -> None:
        if self.isVisible():
            self.plot.follow(self._small)

    def _lead(self) -> None:
        self._small.set_scales(log_time=self.plot.log_time, log_gap=self.plot.log_gap)
