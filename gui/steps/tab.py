"""The alphabet of a published method, its search table, and the controls that fill it."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QSplitter, QWidget

from core.methods.table import METHODS, method_named
from core.model.problem import Problem
from core.model.result import Result, Status
from core.runs.insight import Alphabet, Exhibit, Step, Steps
from core.runs.options import Options
from gui.model.run import same_problem
from gui.session import Session
from gui.steps.controls import Controls
from gui.steps.player import Player
from gui.steps.tables import SearchTable, TextTable
from gui.steps.views import SearchView, TableView, explanation_label, tabs_of
from gui.steps.whole import WholeTables
from gui.widgets import column, label, row


class StepsTab(QWidget):
    """Its buttons start a traced run of the chosen method. A plain Solve leaves it alone."""

    explained = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._traced: tuple[Problem, str] | None = None  # the problem and method in the tables
        self._ended = False
        self.player = Player(session, self)
        self.controls = Controls(self.player)
        self.alphabet, self.reduced = TextTable(self), TextTable(self)
        self.search = SearchTable(self)
        self.search_view = SearchView(self.search, session.tasks, session.notify, explained=False)
        self.prepared = tabs_of(
            TableView(self.alphabet, "Alphabet", session.tasks, session.notify),
            TableView(self.reduced, "Reduced matrix", session.tasks, session.notify),
        )
        self.explanation, self.note = explanation_label(), label(role="muted")
        self.enlarge_button = QPushButton("Enlarge")
        self.enlarge_button.setToolTip("See the tables whole, and copy or export them")
        self.whole: WholeTables | None = None
        self._lay_out()
        self._connect()
        self._follow_settings()

    def enlarge(self) -> None:
        tables = (self.search, self.alphabet, self.reduced)
        if self.whole is None:
            self.whole = WholeTables(self.window(), self._session, self.player, *tables)
            self.whole.search_view.setSelectionModel(self.search_view.selectionModel())
            self.whole.explanation.setText(self.explanation.text())
            self.explained.connect(self.whole.explanation.setText)
        self.whole.present()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._sketch()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._sketch()

    def _lay_out(self) -> None:
        tables = QSplitter()
        tables.addWidget(self.prepared)
        tables.addWidget(searching := tabs_of(self.search_view))
        searching.setCornerWidget(self.enlarge_button)
        tables.setSizes([3700, 6300])
        head = row(self.controls, None, spacing=0)
        layout = column(head, self.explanation, tables, self.note, margin=6, spacing=4)
        layout.setStretchFactor(tables, 1)
        self.setLayout(layout)

    def _connect(self) -> None:
        solver = self._session.solver
        self.explained.connect(self.explanation.setText)
        self.enlarge_button.clicked.connect(self.enlarge)
        self.prepared.currentChanged.connect(self._show_note)
        self.search_view.selectionModel().selectionChanged.connect(self._explain)
        self._session.flagged.connect(self._follow_settings)
        solver.began.connect(self._begin)
        solver.reported.connect(self._take)
        solver.ended.connect(self._end)

    def _follow_settings(self) -> None:
        """The tables of a finished run stay until the problem or the method changes."""
        current = self._fits_problem() and self._traced_method() == self._session.options.method
        if not (self.player.watching or current):
            self._clear(None, self._invitation())
        self._sketch()

    def _invitation(self) -> str:
        session, method = self._session, method_named(self._session.options.method)
        if method.traces:
            return session.hindrance or f"Press Step or Play to watch {method.title} at work."
        problem = session.problem
        fit = [m.title for m in METHODS.values() if m.traces and problem and not m.refusal(problem)]
        if not fit:
            return "Only the published methods show their steps, and none can take this problem."
        return f"To watch a search, choose a published method: {', '.join(fit)}."

    def _clear(self, traced: tuple[Problem, str] | None, text: str) -> None:
        self._traced, self._ended = traced, False
        self._show_alphabet(Alphabet("Alphabet table", (), (), "", ()))
        self.explained.emit(text)
        self.player.rewind()

    def _begin(self, problem: Problem, options: Options) -> None:
        if options.trace:
            self._session.choice.clear()  # its ring would pass for a part of the search
            self._clear((problem, options.method), "Preparing the search…")

    def _take(self, event: object) -> None:
        if isinstance(event, Alphabet):
            self._show_alphabet(event)
        elif isinstance(event, Steps):
            self.search.extend(event.rows)
            self.search_view.choose(self.search.rowCount() - 1)

    def _end(self, result: Result | None) -> None:
        if self._traced and not self._ended:
            self._ended = True
            self.search_view.clearSelection()  # which gives the map back to the best routes
            self.explained.emit(self._epilogue(result) if result else "The run failed.")
        self._follow_settings()

    def _epilogue(self, result: Result) -> str:
        if not self.search.steps:
            return result.reason or "No step was taken."
        ending = f"after row {self.search.steps[-1].cells[0]}"
        if result.status is Status.OPTIMAL and method_named(result.method).exact:
            return (
                f"The search is complete {ending}, and each row is one node. Solve makes the same "
                "rows, but may leave off sooner, once the bound has met the best."
            )
        return f"The search ended {ending}. {result.reason or ''}"

    def _show_alphabet(self, alphabet: Alphabet) -> None:
        self.alphabet.fill(alphabet)
        self.reduced.fill(alphabet.reduced or Exhibit("", (), (), ""))
        self.search.begin(alphabet.step_columns)
        self.enlarge_button.setEnabled(bool(alphabet.step_columns))
        self._show_note()

    def _show_note(self) -> None:
        self.note.setText((self.alphabet, self.reduced)[self.prepared.currentIndex()].note)

    def _chosen(self) -> Step | None:
        chosen = self.search_view.chosen
        return self.search.steps[chosen[-1]] if chosen else None

    def _explain(self) -> None:
        if step := self._chosen():
            self.explained.emit(f"Row {step.cells[0]}. {step.explanation}")
        self._sketch()

    def _sketch(self) -> None:
        step = self._chosen()
        drawn = self.isVisible() and self._fits_problem()
        self._session.sketch(step.legs if step and drawn else None)

    def _fits_problem(self) -> bool:
        return self._traced is not None and same_problem(self._traced[0], self._session.problem)

    def _traced_method(self) -> str | None:
        return self._traced[1] if self._traced else None
