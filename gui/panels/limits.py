"""A folded part of the problem's form, with a field for each of some settings."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import Signal

from core.model import kinds
from core.model.fleet import FleetRow
from core.model.problem import Objective, Problem
from core.model.settings import Setting, Settings
from gui.panels.fields import Amount, Count, Fold, Form, Phrase, Timing
from gui.widgets import tip

_CELLS = {"salesman_cost": ("cost",), "shift": ("earliest", "latest")}  # else named as the setting


class Limits(Fold):
    edited = Signal()

    def __init__(self, title: str, settings: Iterable[Setting]) -> None:
        form = Form()
        super().__init__(title, form)
        self.form = form
        self._settings = list(settings)
        self._rows = [setting for setting in self._settings if setting.title]
        self.fields = {setting.name: _field_for(setting) for setting in self._rows}
        for setting in self._rows:
            form.add(setting.title, setting.hint, self.fields[setting.name])
            self.fields[setting.name].edited.connect(self.edited)

    def put(self, problem: Problem) -> None:
        """Unfolds if any of its settings is in use."""
        for setting in self._settings:
            value = getattr(problem, setting.name)
            if field := self.fields.get(setting.name):
                if isinstance(field, Timing):
                    field.clock = problem.in_minutes
                field.put(None if value == setting.default else value)
            if value != setting.default:
                self.head.setChecked(True)

    def arrange(self, objective: Objective, fleet: Sequence[FleetRow]) -> None:
        """A setting that every row of the fleet overrides is greyed."""
        for setting in self._rows:
            field, names = self.fields[setting.name], _CELLS.get(setting.name, (setting.name,))
            filled = [getattr(row, name, None) is not None for row in fleet for name in names]
            overridden = bool(filled) and all(filled)
            field.setEnabled(_applies(setting, objective) and not overridden)
            note = "Every row has its own." if overridden else "A row's own value overrides it."
            field.setToolTip(tip(setting.hint + f"\nSee the Fleet tab. {note}" * any(filled)))
            if isinstance(field, Phrase):
                field.setPlaceholderText("See Fleet" if any(filled) else setting.blank)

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
    if setting.kind.show_minutes:
        return Timing(setting)
    return Phrase(setting.blank, setting.kind.parse, setting.kind.show)
