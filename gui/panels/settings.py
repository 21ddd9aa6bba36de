"""The Problem panel: what is open, the two forms, and what stands in the way of Solve."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QSizePolicy, QWidget

from core.model.figures import unit_of
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.text import counted
from core.runs.options import Options
from gui.panels.live import most_stops_button
from gui.panels.problem_form import ProblemForm
from gui.panels.roads import RoadsNote
from gui.panels.run_form import RunForm
from gui.session import Session
from gui.widgets import column, holding, label, set_role, tip


def describe(instance: Instance) -> str:
    distances = instance.distances
    if instance.streets:
        kind = f"legs in {unit_of(instance)} on real roads"
    elif distances.metric is Metric.MATRIX:
        kind = "the same both ways" if distances.symmetric else "different each way"
        kind = f"distances {kind}"
    else:
        unit = distances.metric.unit
        kind = f"distances in {unit}" if unit else "distances from coordinates"
    return f"{counted(instance.size, 'city', 'cities')}, {kind}"


class SettingsPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.problem, self.run = ProblemForm(session), RunForm(session)
        self.roads = RoadsNote(session)
        self._about, self.flag = label(role="muted"), label()
        self._way_out = QPushButton("Use Automatic")
        self._way_out.clicked.connect(self._use_default_method)
        self.most_stops = most_stops_button(session)
        forms = column(
            *(label("Problem", "heading"), self._about, self.roads, self.problem),
            *(label("Run", "heading"), self.run, None),
            margin=10,
            spacing=8,
        )
        forms.insertSpacing(4, 8)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(holding(forms))
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.flag.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.flag.setWordWrap(True)
        self._warning = holding(column(self.flag, self._way_out, self.most_stops, margin=10))
        self.setLayout(column(scroll, self._warning, spacing=0))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("n") * 37)
        session.flagged.connect(self._refresh)

    def _refresh(self) -> None:
        problem, flag = self._session.problem, self._session.flag
        if problem:
            self._about.setText(describe(problem.instance))
            self._about.setToolTip(tip(problem.instance.comment))
        self._warning.setVisible(flag is not None)
        self.flag.setText(flag.text if flag else "")
        if flag:
            set_role(self.flag, flag.role)
            default = self._session.options.method == Options().method
            self._way_out.setVisible(flag.of_method and not default)
            self.most_stops.setVisible(flag.impossible)

    def _use_default_method(self) -> None:
        options = replace(self._session.options, method=Options().method)
        self._session.document.set_options(options)
