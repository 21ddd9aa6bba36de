"""A table's rules in the import preview, and the questions that clock times raise."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from core.errors import Advice, InputError, located
from core.formats.options import STOP_ROLES, Kind, Preview, ReadOptions
from core.formats.tables.block import parse_number
from core.model.figures import unit_of
from core.model.settings import SETTINGS, Settings
from core.model.times import parse_time
from gui.dialogs.questions import FormDialog
from gui.model.city_cells import STOP_FIELDS
from gui.model.state import SpeedWanted
from gui.panels.fields import Form, Pick
from gui.session import Session
from gui.widgets import accepted, column, decimal_mark, holding, label, tip

ROLE_TEXTS = {field.role: (field.title, field.hint) for field in STOP_FIELDS}
ROLE_TEXTS["window"] = ("Window", "Both times in one cell, such as 8:00-12:00")


class Unanswered(InputError):  # noqa: N818
    """Nothing is wrong, but the user has yet to say something."""


class DayQuestions(QWidget):
    """How fast the salesmen go, when their day begins, and how much they carry."""

    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.speed, self.start = QLineEdit(), QLineEdit(placeholderText="Such as 8:00")
        self._unit, self._form = label(wrap=False), Form()
        hint = "The distance covered in an hour, on average"
        self._speed_row = self._form.add("Speed", hint, self.speed, self._unit)
        hint = "Nobody leaves sooner. Left empty, the day begins at midnight."
        self._start_row = self._form.add("Day begins", hint, self.start)
        self.capacity, hint = QLineEdit(placeholderText="No limit"), SETTINGS["capacity"].hint
        self._capacity_row = self._form.add("Capacity", hint, self.capacity)
        self.setLayout(self._form)
        for field in (self.speed, self.start, self.capacity):
            field.textEdited.connect(self.edited)
        self.put(speed=False, start=False, in_km=False)

    def put(self, *, speed: bool, start: bool, in_km: bool, capacity: bool = False) -> None:
        self._form.setRowVisible(self._capacity_row, capacity)
        self._form.setRowVisible(self._speed_row, speed)
        self._form.setRowVisible(self._start_row, start)
        self._unit.setText("km/h" if in_km else "an hour")
        self.speed.setPlaceholderText("Such as 30" if in_km else "Distance")

    @property
    def asks(self) -> bool:
        return any(map(self._form.isRowVisible, range(self._form.rowCount())))

    def ask(self) -> None:
        if self._form.isRowVisible(self._speed_row):
            self.speed.setFocus()

    def answers(self) -> Settings:
        answers: Settings = {}
        if self._form.isRowVisible(self._speed_row):
            if not self.speed.text().strip():
                text = "How fast do the salesmen go? Clock times need a speed"
                if self._unit.text() == "km/h":
                    raise Unanswered(Advice(f"{text}, or real roads.", "roads"))
                raise Unanswered(f"{text}.")
            answers["speed"] = _read(self.speed, _number)
            if answers["speed"] <= 0:
                raise InputError("Speed: it must be above zero.")
        if self._form.isRowVisible(self._start_row) and self.start.text().strip():
            answers["shift"] = _read(self.start, _time_of_day), math.inf
        if self._form.isRowVisible(self._capacity_row) and self.capacity.text().strip():
            answers["capacity"] = _read(self.capacity, _number)
        return answers


def _number(text: str) -> float:
    return parse_number(text, decimal_mark())


def _time_of_day(text: str) -> float:
    if not (time := parse_time(text)).has_unit:
        raise Unanswered("Write it as a clock shows it, such as 8:00.")
    return time.value


def _read(field: QLineEdit, parse: Callable[[str], float]) -> float:
    try:
        return parse(field.text())
    except InputError as error:
        raise type(error)(located(field.accessibleName(), error.message)) from None


class RulesForm(QWidget):
    """Hidden beside a table without rules, until its `switch` is ticked."""

    corrected = Signal(str, object)  # an option or a role, and a function that gives its value

    def __init__(self) -> None:
        super().__init__()
        self.switch, self.day = QCheckBox("Use its loads, times and fleet"), DayQuestions()
        self.switch.setToolTip(tip("Without them, only the cities and the distances are read"))
        self.switch.clicked.connect(self._switch)
        self.picks = {name: Pick() for name in (*STOP_ROLES, "fleet_sheet")}
        texts = ROLE_TEXTS | {"fleet_sheet": ("Fleet sheet", "The sheet that lists the salesmen")}
        self.titles = {name: title for name, (title, _) in texts.items()}
        self._heading = label("The salesmen", "heading")
        self._form, self._rows, self._wanted = Form(), {}, False
        for name, pick in self.picks.items():
            self._rows[name] = self._form.add(*texts[name], pick)
            pick.edited.connect(partial(self._correct, name))
        self.setLayout(
            column(
                self._heading,
                self.day,
                label("Loads and times", "heading"),
                holding(self._form),
                None,
            )
        )
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 33)
        self.hide()

    def put(
        self, preview: Preview | None, asked: ReadOptions, *, read: bool, on_roads: bool
    ) -> None:
        if preview is None:
            return
        rules, kind = preview.rules, preview.options.kind
        chosen = {role: at for role, at in asked.columns.items() if role in STOP_ROLES}
        sheet = (rules.fleet_sheet or "") if asked.fleet_sheet is None else asked.fleet_sheet
        self._wanted |= bool(rules.columns or rules.fleet_sheet or chosen)
        shown = self._wanted and bool(asked.file_rules)
        self.switch.setChecked(shown)
        self.setVisible(shown)
        if read:  # else it is unknown what the table needs, and the answers stay as they are
            speed, start = shown and rules.needs_speed and not on_roads, shown and rules.needs_start
            loads = shown and "demand" in rules.columns and not sheet
            self.day.put(speed=speed, start=start, in_km=kind is Kind.GEOGRAPHIC, capacity=loads)
        self._heading.setVisible(self.day.asks)
        columns: dict[Any, str] = {None: "None", **dict(enumerate(preview.headings))}
        for role in STOP_ROLES:
            self.picks[role].offer(columns, chosen.get(role, rules.columns.get(role)))
            self._form.setRowVisible(self._rows[role], kind is not Kind.ROADS)
        others = [name for name in preview.sheets if name != preview.options.sheet]
        self.picks["fleet_sheet"].offer({"": "None"} | {name: name for name in others}, sheet)
        self._form.setRowVisible(self._rows["fleet_sheet"], bool(others))
        self.switch.setVisible(kind is not Kind.ROADS or bool(others))

    def _correct(self, name: str) -> None:
        self.corrected.emit(name, self.picks[name].value)

    def _switch(self, on: bool) -> None:
        self._wanted = True
        self.setVisible(on)
        self.corrected.emit("file_rules", lambda: on)


class SpeedDialog(FormDialog):
    def __init__(self, parent: QWidget, *, start: bool, in_km: bool) -> None:
        super().__init__(parent, "Speed", "Go On")
        self.day, self._fault = DayQuestions(), label(role="bad")
        self.day.put(speed=True, start=start, in_km=in_km)
        self.form.addRow(label("Clock times need a speed, for the time that legs take."))
        self.form.addRow(self.day)
        self.form.addRow(self._fault)
        self.day.ask()

    def accept(self) -> None:
        try:
            self.day.answers()
        except InputError as error:
            self._fault.setText(str(error))
        else:
            super().accept()


def ask_speed(parent: QWidget, session: Session, wanted: SpeedWanted) -> None:
    if problem := session.problem:
        start = not any(kind.earliest for kind in problem.kinds) and problem.shift is None
        in_km = unit_of(problem.instance) == "km"
        if accepted(dialog := SpeedDialog(parent, start=start, in_km=in_km)):
            wanted.again(dialog.day.answers())
        else:
            session.warned.emit(str(wanted))
