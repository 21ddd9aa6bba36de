"""The list of forbidden and required legs."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from core.errors import InputError
from gui.model import edits
from gui.panels.fields import CityChoice
from gui.session import Session
from gui.widgets import column, label, row, tip

_MOST_LISTED = 500


class LegRules(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.start, self.end = CityChoice("From"), CityChoice("To")
        self.start.setAccessibleName("Leg from")
        self.end.setAccessibleName("Leg to")
        self.forbid, self.require = QPushButton("Forbid"), QPushButton("Require")
        self.lift = QPushButton("Lift")
        self.forbid.setToolTip(
            tip("No route may take this leg. A right click on the map does it too.")
        )
        self.require.setToolTip(tip("Some route must take this leg (a fixed edge)"))
        self.lift.setToolTip(tip("Drop the rule that is selected in the list"))
        self.list = QListWidget()
        self.list.setAccessibleName("Forbidden and required legs")
        self.list.setFixedHeight(4 * self.fontMetrics().height() + 8)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for button in (self.forbid, self.require, self.lift):
            button.setMinimumWidth(50)
        self.setLayout(
            column(
                row(label("Leg", wrap=False), self.start, self.end),
                row(self.forbid, self.require, self.lift),
                self.list,
            )
        )
        self.forbid.clicked.connect(lambda: self._add("forbidden"))
        self.require.clicked.connect(lambda: self._add("required"))
        self.lift.clicked.connect(self._lift)
        session.changed.connect(self._fill)

    def _fill(self) -> None:
        if (problem := self._session.problem) is None:
            return
        instance, arrow = problem.instance, "–" if problem.symmetric else "→"
        self.start.put(instance, None)
        self.end.put(instance, None)
        self.list.clear()
        for rule, legs in (("Never", problem.forbidden_legs), ("Always", problem.required_legs)):
            for a, b in legs[:_MOST_LISTED]:
                item = QListWidgetItem(f"{rule}: {instance.label(a)} {arrow} {instance.label(b)}")
                item.setData(Qt.ItemDataRole.UserRole, (a, b))
                self.list.addItem(item)
        self.list.setCurrentRow(self.list.count() - 1)
        self.list.setVisible(self.list.count() > 0)
        self.lift.setEnabled(self.list.count() > 0)

    def _add(self, rule: edits.LegRule) -> None:
        try:
            start, end = self.start.value(), self.end.value()
            if start is None or end is None:
                raise InputError("Choose the two cities of the leg first.")
        except InputError as error:
            self._session.warned.emit(str(error))
        else:
            edits.rule_leg(self._session.document, (start, end), rule)

    def _lift(self) -> None:
        start, end = self.list.currentItem().data(Qt.ItemDataRole.UserRole)
        edits.rule_leg(self._session.document, (start, end), None)
