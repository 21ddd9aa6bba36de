"""Says whether distances between places follow roads, and offers to change that."""

from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from core.model.streets import CREDIT
from core.streets.findings import in_straight_lines
from gui.model.road_edits import choice_of
from gui.session import Session
from gui.widgets import column, label, set_role

_STRAIGHT = "Distances are straight lines. A free map of the region gives true ones."


class RoadsNote(QWidget):
    """Hidden unless the cities have latitudes and longitudes."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.text, self.button = label(), QPushButton()
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.text.setWordWrap(True)
        self.setLayout(column(self.text, self.button, spacing=4))
        self.hide()
        session.changed.connect(self._refresh)

    def _refresh(self) -> None:
        if problem := self._session.problem:
            choice = choice_of(problem.instance)
            self.setVisible(bool(choice) or in_straight_lines(problem.instance))
            self.text.setText(f"Roads: {choice.title}\n{CREDIT}" if choice else _STRAIGHT)
            set_role(self.text, "muted" if choice else "note")
            self.button.setText("Change Roads…" if choice else "Use Real Roads…")
