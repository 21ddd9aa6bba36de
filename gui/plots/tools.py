"""The switches and commands of a convergence plot, and the window that enlarges it."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from gui.dialogs.base import Dialog
from gui.plots.convergence import ConvergencePlot
from gui.plots.export import export_plot
from gui.saving import Say
from gui.session import Session
from gui.widgets import column, flat_button, label, row


class PlotTools(QWidget):
    """A row of buttons. The plot's menu has them all, and a captioned plot's row has Export."""

    def __init__(self, plot: ConvergencePlot, session: Session, say: Say) -> None:
        super().__init__()
        self._plot, self._session, self._say = plot, session, say
        self.large: LargePlot | None = None
        self.log_gap = self._action("Log Gap", "Plot the gap, on a logarithmic scale")
        self.log_time = self._action("Log Time", "Spread out the first moments of a run")
        self.enlarging = self._action("Enlarge", "Open the plot in a window of its own")
        self.exporting = self._action("Export…", "Write a picture of the plot, or its data")
        for switch in (self.log_gap, self.log_time):
            switch.setCheckable(True)
            switch.triggered.connect(self._set_scales)
        self.enlarging.triggered.connect(self.enlarge)
        self.exporting.triggered.connect(self.export)
        last = self.exporting if plot.captioned else self.enlarging
        self.setLayout(row(*map(flat_button, (self.log_gap, self.log_time, last)), spacing=4))
        self.enlarging.setVisible(not plot.captioned)
        plot.view.addActions([self.log_gap, self.log_time, self.enlarging, self.exporting])
        plot.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        plot.drawn.connect(self._follow_plot)
        self._follow_plot()

    def enlarge(self) -> None:
        self.large = self.large or LargePlot(self._plot, self._session)
        self.large.present()

    def export(self) -> None:
        name = f"{Path(self._session.document.name).stem}-convergence"
        export_plot(self._plot, self._session.tasks, name, self._say)

    def _action(self, title: str, hint: str) -> QAction:
        action = QAction(title, self, toolTip=hint)
        action.setIconText(title)
        return action

    def _set_scales(self) -> None:
        self._plot.set_scales(log_time=self.log_time.isChecked(), log_gap=self.log_gap.isChecked())

    def _follow_plot(self) -> None:
        self.log_time.setChecked(self._plot.log_time)
        self.log_gap.setChecked(self._plot.log_gap)
        self.exporting.setEnabled(not self._plot.empty)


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
        self.resize(self.screen().availableSize().boundedTo(QSize(1000, 640)))
        small.drawn.connect(self._follow)
        self.plot.clicked.connect(small.clicked)
        for switch in (self.tools.log_gap, self.tools.log_time):
            switch.triggered.connect(self._lead)

    def present(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        self._follow()

    def _follow(self) -> None:
        if self.isVisible():
            self.plot.follow(self._small)

    def _lead(self) -> None:
        self._small.set_scales(log_time=self.plot.log_time, log_gap=self.plot.log_gap)
