"""Small dialogs: a city's name, a new problem's size, and random distances."""

from collections.abc import Callable
from functools import partial
from typing import TypedDict

from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QLineEdit, QWidget

from core.files.limits import MOST_MATRIX_CITIES, MOST_POINTS
from core.model import editing
from core.model.generate import Shape, random_instance
from core.model.instance import Instance
from gui.dialogs.base import Dialog
from gui.model import edits
from gui.model.document import Document
from gui.panels.fields import Choice, Count, Form
from gui.widgets import accepted, column, label

_LARGEST = 1_000_000_000
_KINDS = {
    "An empty table of distances": "Type the distances, or paste them from a spreadsheet.",
    "An empty map": "It has only the depot. Click to add the other cities.",
    "Random distances": "Whole numbers, drawn evenly from a range.",
    "Random points": "Spread evenly over a square.",
    "Random points in clusters": "Gathered around a few centres.",
}
_TABLE, _MAP, _DISTANCES, _POINTS, _CLUSTERS = range(len(_KINDS))


class Draw(TypedDict):
    low: int
    high: int
    symmetric: bool
    seed: int


class FormDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = Form()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        confirm = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column(None, buttons, margin=14, spacing=10)
        layout.insertLayout(0, self.form)
        self.setLayout(layout)
        self.setMinimumWidth(400)
        confirm.setDefault(True)  # only now does it know its dialog


class RandomDialog(FormDialog):
    """Asks for the range, the symmetry and the seed of random distances."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent, title, verb)
        self.low, self.high = Count(-_LARGEST, _LARGEST), Count(-_LARGEST, _LARGEST)
        self.symmetric = QCheckBox("The same both ways")
        self.symmetric.setChecked(True)
        self.seed = Count(0, _LARGEST)
        self.low.put(1)
        self.high.put(100)
        self.high.setAccessibleName("Greatest distance")
        self.low.edited.connect(lambda: self.high.setMinimum(self.low.value()))
        self.high.setMinimum(1)

    def add_rows(self) -> tuple[QWidget, ...]:
        to = label("to", wrap=False)
        to.setFixedWidth(to.sizeHint().width())
        return (
            self.form.add("Distances", "Both included", self.low, to, self.high),
            self.form.add("Symmetry", "Whether a leg costs what its way back does", self.symmetric),
            self.form.add("Seed", "The same seed gives the same problem", self.seed),
        )

    def arguments(self) -> Draw:
        return Draw(
            low=self.low.value(),
            high=self.high.value(),
            symmetric=self.symmetric.isChecked(),
            seed=self.seed.value(),
        )


class NewDialog(RandomDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "New Problem", "Create")
        self.kind, self.cities, self._about = Choice(*_KINDS), Count(2), label(role="muted")
        self.cities.put(8)
        self.form.add("Start from", "What the new problem holds", self.kind)
        self.form.addRow("", self._about)
        self._rows = (self.form.add("Cities", "The depot included", self.cities), *self.add_rows())
        self.kind.currentIndexChanged.connect(self._arrange)
        self.setMinimumSize(460, self.sizeHint().height())
        self._arrange()

    def maker(self) -> Callable[[], Instance]:
        """A function that makes the instance, on any thread."""
        kind, size = self.kind.currentIndex(), self.cities.value()
        if kind == _TABLE:
            return partial(editing.empty_matrix, size)
        if kind == _MAP:
            return lambda: editing.add_cities(editing.empty_map(), ["Depot"]).instance
        shape = {_DISTANCES: Shape.MATRIX, _POINTS: Shape.UNIFORM, _CLUSTERS: Shape.CLUSTERED}[kind]
        return partial(random_instance, size, shape, **self.arguments())

    def _arrange(self) -> None:
        kind = self.kind.currentIndex()
        self._about.setText(_KINDS[self.kind.currentText()])
        self.cities.setMaximum(MOST_POINTS if kind > _DISTANCES else MOST_MATRIX_CITIES)
        wanted = (kind != _MAP, kind == _DISTANCES, kind == _DISTANCES, kind >= _DISTANCES)
        for holder, shown in zip(self._rows, wanted, strict=True):
            self.form.setRowVisible(holder, shown)


def ask_random_fill(parent: QWidget, document: Document) -> None:
    dialog = RandomDialog(parent, "Fill at Random", "Fill")
    dialog.add_rows()
    if accepted(dialog):
        fill = partial(editing.fill_at_random, **dialog.arguments())
        edits.edit_instance(document, "Fill at Random", fill, slow=True)


def ask_name(parent: QWidget, document: Document, city: int) -> None:
    if (problem := document.problem) is None:
        return
    dialog = FormDialog(parent, f"Rename City {city + 1}", "Rename")
    name = QLineEdit(problem.instance.names[city] if problem.instance.names else "")
    dialog.form.add("Name", "Without a name, the city goes by its number", name)
    name.selectAll()
    name.setFocus()
    if accepted(dialog):
        edits.rename_city(document, city, name.text())
