"""A form that writes a suite file."""

import math
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from core.experiments.suite_file import write_suite
from core.formats.catalogue import Use, dialog_filter
from core.methods.table import METHODS
from core.model.text import counted
from core.runs.options import Options
from gui import preferences
from gui.dialogs.base import Dialog
from gui.experiments.controls import button, count_box, named, seconds_box
from gui.panels.problem_form import OBJECTIVES
from gui.session import Session
from gui.widgets import ask_save_path, column, label, literal, row, tip

SUITE_FILTER = "Suite (*.toml)"

_DRAWS: dict[str, dict[str, Any]] = {
    "points, evenly spread": {"shape": "uniform"},
    "points in clusters": {"shape": "clustered"},
    "symmetric matrices": {"symmetric": True},
    "asymmetric matrices": {"symmetric": False},
}


class SuiteBuilder(Dialog):
    """When it is accepted, `path` is the file that it wrote."""

    def __init__(self, parent: QWidget | None, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("New Suite")
        self.path: Path | None = None
        self._session = session
        self._entries: list[Path | dict[str, Any]] = []
        self.instances = named(QListWidget(), "Instances")
        self.count, self.cities = count_box("Random instances", 5), count_box("Cities", 30, 2)
        self.draw = named(QComboBox(), "Kind of random instance")
        self.draw.addItems(list(_DRAWS))
        self.methods = {name: QCheckBox(literal(method.title)) for name, method in METHODS.items()}
        self.methods[Options.method].setChecked(True)
        self.least, self.most = count_box("Fewest salesmen", 1), count_box("Most salesmen", 3)
        self.objective = named(QComboBox(), "Minimise")
        for objective, (title, _) in OBJECTIVES.items():
            self.objective.addItem(title, str(objective))
        self.seeds = count_box("Seeds", 1, most=1000)
        self.time_limit = seconds_box("Time limit for each run", 10)
        self._size = label(role="muted")
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Save | kinds.Cancel)
        buttons.accepted.connect(self._save)
        buttons.rejected.connect(self.reject)
        self.save_button = buttons.button(kinds.Save)
        self._lay_out(buttons)
        for box in (self.least, self.most, self.seeds):
            box.valueChanged.connect(self._count_runs)
        for tick in self.methods.values():
            tick.toggled.connect(self._count_runs)
        self._count_runs()

    def add_file(self, path: Path) -> None:
        self._add(path, path.name, str(path))

    def add_random(self) -> None:
        count, cities, draw = self.count.value(), self.cities.value(), self.draw.currentText()
        family = {"cities": cities, "count": count, **_DRAWS[draw]}
        self._add(family, f"{count} × {cities} cities: random {draw}")

    def document(self, folder: Path) -> dict[str, Any]:
        """The suite's keys, for a file in that folder."""
        return {
            "instances": [
                _as_seen_from(folder, entry) if isinstance(entry, Path) else entry
                for entry in self._entries
            ],
            "methods": self._ticked(),
            "fleets": list(self._fleets()),
            "seeds": list(range(self.seeds.value())),
            "objective": self.objective.currentData(),
            "time_limit": self.time_limit.value(),
        }

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        ticks = QGridLayout()
        for place, (name, tick) in enumerate(self.methods.items()):
            tick.setToolTip(tip(METHODS[name].summary))
            ticks.addWidget(tick, place % 5, place // 5)
        files = row(button("Add &Files…", self._browse), None, button("Re&move", self._remove))
        times, of = label("×", wrap=False), label("cities:", wrap=False)
        add_random = button("Add &Random", self.add_random)
        draws = row(add_random, self.count, times, self.cities, of, self.draw)
        form = QFormLayout()
        form.setContentsMargins(12, 12, 12, 12)
        form.addRow("Instances", column(self.instances, files, draws))
        form.addRow("Methods", ticks)
        form.addRow("Salesmen", row(self.least, label("to", wrap=False), self.most, None))
        form.addRow("Minimise", row(self.objective, None))
        form.addRow("Seeds", row(self.seeds, None))
        form.addRow("Time for each", row(self.time_limit, None))
        form.addRow(self._size)
        form.addRow(buttons)
        self.setLayout(form)

    def _add(self, entry: Path | dict[str, Any], text: str, hint: str = "") -> None:
        if entry not in self._entries:
            self._entries.append(entry)
            QListWidgetItem(text, self.instances).setToolTip(tip(hint))
            self._count_runs()

    def _browse(self) -> None:
        folder, filters = str(preferences.last_folder()), dialog_filter(Use.READ_INSTANCE)
        for name in QFileDialog.getOpenFileNames(self, "Add Instances", folder, filters)[0]:
            self.add_file(Path(name))

    def _remove(self) -> None:
        if (place := self.instances.currentRow()) >= 0:
            self.instances.takeItem(place)
            del self._entries[place]
            self._count_runs()

    def _ticked(self) -> list[str]:
        return [name for name, tick in self.methods.items() if tick.isChecked()]

    def _fleets(self) -> range:
        return range(self.least.value(), self.most.value() + 1)

    def _count_runs(self) -> None:
        instances = sum(1 if isinstance(entry, Path) else entry["count"] for entry in self._entries)
        sizes = {
            "instance": instances,
            "fleet": len(self._fleets()),
            "method": len(self._ticked()),
            "seed": self.seeds.value(),
        }
        factors = " × ".join(counted(count, noun) for noun, count in sizes.items())
        self._size.setText(f"{factors} = {counted(math.prod(sizes.values()), 'run')}")
        self.save_button.setEnabled(all(sizes.values()))

    def _save(self) -> None:
        if path := ask_save_path(self, "Save the Suite", "suite.toml", SUITE_FILTER):
            self.path, document = path, self.document(path.parent)
            self._session.tasks.run(lambda: write_suite(path, document), self._saved, self._refused)

    def _saved(self, nothing: None) -> None:
        self.accept()

    def _refused(self, error: Exception) -> None:
        self._size.setText(str(error))


def _as_seen_from(folder: Path, file: Path) -> str:
    """A file in or below the suite's folder moves with it."""
    return (file.relative_to(folder) if file.is_relative_to(folder) else file).as_posix()
