"""The alphabet of a published method, its search table, and the controls that fill it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QPushButton, QSplitter, QTableView, QWidget

from core.methods.table import METHODS, method_named
from core.model.problem import Problem
from core.model.result import Result
from core.model.text import counted
from core.runs.insight import Alphabet, Steps
from core.runs.options import Options
from gui.model.run import same_problem
from gui.session import Session
from gui.steps.player import Mode, Player
from gui.steps.tables import SearchTable, TextTable
from gui.widgets import column, holding, label, row, tidy_table

PACES = (1, 2, 5, 20, 100, 1000)  # rows a second


class StepsTab(QWidget):
    """Its buttons start a traced run of the chosen method. A plain Solve leaves it alone."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._traced: tuple[Problem, str] | None = None  # the problem and method in the tables
        self.player = Player(session, self)
        self.alphabet, self.search = TextTable(self), SearchTable(self)
        self.alphabet_view = _view(self.alphabet, "Alphabet")
        self.search_view = _view(self.search, "Search table")
        self.title, self.note = label(role="heading"), label(role="muted")
        self.explanation, self.verdict = label(role="note"), label(role="heading", wrap=False)
        self.step_button = _button("Step", "Take one step of the search")
        self.play_button = _button("Play", "Take steps at the chosen speed")
        self.seek_button = _button("To Next Best", "Run to the next incumbent, skipping rows")
        self.pace = QComboBox()
        self._lay_out()
        self._connect()
        self._follow_settings()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._sketch()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._sketch()

    def _lay_out(self) -> None:
        self.pace.setAccessibleName("Speed")
        self.pace.addItems([f"{counted(pace, 'row')} a second" for pace in PACES])
        self.play_button.setCheckable(True)
        self.seek_button.setCheckable(True)
        # Room for two lines, so that the tables do not jump from row to row.
        self.explanation.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 14)
        tables = QSplitter()
        tables.addWidget(holding(column(self.title, self.alphabet_view, spacing=2)))
        heading = label("Search table", "heading")
        tables.addWidget(holding(column(heading, self.search_view, spacing=2)))
        tables.setSizes([2900, 7100])
        buttons = (self.step_button, self.play_button, self.pace, self.seek_button)
        layout = column(row(*buttons, None, self.verdict), self.explanation, margin=6, spacing=4)
        layout.addWidget(tables, stretch=1)
        layout.addWidget(self.note)
        self.setLayout(layout)

    def _connect(self) -> None:
        solver = self._session.solver
        self.step_button.clicked.connect(self.player.step)
        self.play_button.clicked.connect(self._toggle_playing)
        self.seek_button.clicked.connect(self._toggle_seeking)
        self.pace.currentIndexChanged.connect(self._set_pace)
        self.pace.setCurrentIndex(1)
        self.player.changed.connect(self._show_controls)
        self.search_view.selectionModel().selectionChanged.connect(self._explain)
        self._session.changed.connect(self._follow_settings)
        self._session.flagged.connect(self._follow_settings)
        solver.began.connect(self._begin)
        solver.reported.connect(self._take)
        solver.ended.connect(self._end)

    def _toggle_playing(self, on: bool) -> None:
        self.player.set_mode(Mode.PLAYING if on else Mode.RESTING)

    def _toggle_seeking(self, on: bool) -> None:
        self.player.set_mode(Mode.SEEKING if on else Mode.RESTING)

    def _set_pace(self, index: int) -> None:
        self.player.set_pace(PACES[index])

    def _show_controls(self) -> None:
        session, mode = self._session, self.player.mode
        can_start = session.can_solve and method_named(session.options.method).traces
        for button in (self.step_button, self.play_button, self.seek_button):
            button.setEnabled(self.player.watching or can_start)
        self.play_button.setChecked(mode is Mode.PLAYING)
        self.play_button.setText("Pause" if mode is Mode.PLAYING else "Play")
        self.seek_button.setChecked(mode is Mode.SEEKING)

    def _follow_settings(self) -> None:
        """The tables of a finished run stay until the problem or the method changes."""
        current = self._fits_problem() and self._traced_method() == self._session.options.method
        if not (self.player.watching or current):
            self._clear(None, self._invitation())
        self._sketch()
        self._show_controls()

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
        self._traced = traced
        self._show_alphabet(Alphabet("Alphabet table", (), (), "", ()))
        self.verdict.clear()
        self.explanation.setText(text)

    def _begin(self, problem: Problem, options: Options) -> None:
        if options.trace:
            self._clear((problem, options.method), "Preparing the search…")

    def _take(self, event: object) -> None:
        if isinstance(event, Alphabet):
            self._show_alphabet(event)
        elif isinstance(event, Steps):
            self.search.extend(event.rows)
            self.search_view.selectRow(self.search.rowCount() - 1)
            self.search_view.scrollToBottom()
            self._widen_columns()

    def _end(self, result: Result | None) -> None:
        if self._traced and not self.verdict.text():
            self.verdict.setText(result.verdict if result else "The run failed")
            if not self.search.steps:
                self.explanation.setText((result and result.reason) or "No step was taken.")
            self.search_view.clearSelection()  # which gives the map back to the best routes
        self._follow_settings()

    def _show_alphabet(self, alphabet: Alphabet) -> None:
        self.title.setText(alphabet.title)
        self.note.setText(alphabet.note)
        self.alphabet.fill(alphabet.columns, alphabet.rows)
        self.alphabet_view.resizeColumnsToContents()
        self.search.begin(alphabet.step_columns)
        header = self.search_view.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.search_view.resizeColumnsToContents()
        if "Leader" in alphabet.step_columns:  # it yields, so that the verdict stays in view
            leader = alphabet.step_columns.index("Leader")
            header.setSectionResizeMode(leader, QHeaderView.ResizeMode.Stretch)

    def _widen_columns(self) -> None:
        """Columns grow but never shrink, so that the table stays still."""
        view = self.search_view
        for place in range(self.search.columnCount()):
            wanted = min(view.sizeHintForColumn(place) + 2, view.width() // 3)
            view.setColumnWidth(place, max(view.columnWidth(place), wanted))

    def _explain(self) -> None:
        for index in self.search_view.selectionModel().selectedRows():
            step = self.search.steps[index.row()]
            self.explanation.setText(f"Row {step.cells[0]}. {step.explanation}")
        self._sketch()

    def _sketch(self) -> None:
        chosen = self.search_view.selectionModel().selectedRows()
        drawn = chosen and self.isVisible() and self._fits_problem()
        self._session.sketch(self.search.steps[chosen[0].row()].legs if drawn else None)

    def _fits_problem(self) -> bool:
        return self._traced is not None and same_problem(self._traced[0], self._session.problem)

    def _traced_method(self) -> str | None:
        return self._traced[1] if self._traced else None


def _button(text: str, hint: str) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(hint)
    return button


def _view(model: TextTable, name: str) -> QTableView:
    view = QTableView()
    view.setModel(model)
    view.setAccessibleName(name)
    tidy_table(view)
    view.setTextElideMode(Qt.TextElideMode.ElideLeft)  # the end of a leader matters most
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.verticalHeader().setMinimumSectionSize(0)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 5)
    view.horizontalHeader().setMinimumSectionSize(24)
    view.horizontalHeader().setResizeContentsPrecision(0)  # measure only the rows in view
    return view
