"""The switches and commands of a convergence plot."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from gui.plots.convergence import ConvergencePlot
from gui.plots.export import export_plot
from gui.saving import Say
from gui.session import Session
from gui.widgets import flat_button, row


class PlotTools(QWidget):
    """A row of buttons, and the plot's menu. The owner of a small plot connects `enlarging`."""

    def __init__(self, plot: ConvergencePlot, session: Session, say: Say) -> None:
        super().__init__()
        self._plot, self._session, self._say = plot, session, say
        self.log_gap = self._action("Log Gap", "Plot the gap, on a logarithmic scale")
        self.log_time = self._action("Log Time", "Spread out the first moments of a run")
        self.enlarging = self._action("Enlarge", "Open the plot in a window of its own")
        self.exporting = self._action("Export…", "Write a picture of the plot, or its data")
        for switch in (self.log_gap, self.log_time):
            switch.setCheckable(True)
            switch.triggered.connect(self._set_scales)
        self.exporting.triggered.connect(self.export)
        last = self.exporting if plot.captioned else self.enlarging
        self.setLayout(row(*map(flat_button, (self.log_gap, self.log_time, last)), spacing=4))
        self.enlarging.setVisible(not plot.captioned)
        plot.view.addActions([self.log_gap, self.log_time, self.enlarging, self.exporting])
        plot.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        plot.drawn.connect(self._follow_plot)
        self._follow_plot()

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
