"""The folded part of the problem's form: a field for each setting that has no place above it."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Signal

from core.model import kinds
from core.model.problem import Objective, Problem
from core.model.settings import Setting, Settings
from gui.panels.fields import Amount, Count, Fold, Form, Phrase
from gui.panels.legs import LegRules


class Limits(Fold):
    edited = Signal()

    def __init__(self, settings: Iterable[Setting], legs: LegRules) -> None:
        form = Form()
        super().__init__("Limits", form)
        self._settings = list(settings)
        self._rows = [setting for setting in self._settings if setting.title]
        self.fields = {setting.name: _field_for(setting) for setting in self._rows}
        for setting in self._rows:
            form.add(setting.title, setting.hint, self.fields[setting.name])
            self.fields[setting.name].edited.connect(self.edited)
        form.addRow(legs)

    def put(self, problem: Problem) -> None:
        """Unfolds if any of its settings is in use."""
        for setting in self._settings:
            value = getattr(problem, setting.name)
            if setting.title:
                self.fields[setting.name].put(None if value == setting.default else value)
            if value != setting.default:
                self.head.setChecked(True)

    def arrange(self, objective: Objective) -> None:
        for setting in self._rows:
            self.fields[setting.name].setEnabled(_applies(setting, objective))

    def values(self, objective: Objective) -> Settings:
        return {setting.name: self._value(setting, objective) for setting in self._rows}

    def _value(self, setting: Setting, objective: Objective) -> Any:
        field = self.fields[setting.name]
        value = field.value() if _applies(setting, objective) else None
        blank = value is None or (isinstance(field, Count) and value == 0)
        return setting.default if blank else value


def _applies(setting: Setting, objective: Objective) -> bool:
    return objective is Objective.TOTAL or not setting.total_only


def _field_for(setting: Setting) -> Count | Phrase:
    if setting.kind is kinds.COUNT:
        return Count(0, none=setting.blank) if setting.default is None else Count(1)
    if setting.kind is kinds.NUMBER:
        return Amount(setting.blank)
    return Phrase(setting.blank, setting.kind.parse, setting.kind.show)
