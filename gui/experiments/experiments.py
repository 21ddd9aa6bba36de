"""A whole suite: its table filling row by row, its statistics and chart, and any row on the map."""

from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QProgressBar, QWidget

from core.experiments import display
from core.experiments.journal import Journal
from core.experiments.statistics import MEASURES, Statistic, has_repeats, summarise, tally
from core.experiments.table import Row, Table
from core.methods.table import METHODS
from core.runs.options import Options
from gui.dialogs.base import Dialog
from gui.experiments.chart_tab import ChartTab
from gui.experiments.controls import button, named
from gui.experiments.filler import Filler
from gui.experiments.picker import SuitePicker
from gui.experiments.records import RecordView, export_rows
from gui.model.tasks import Latest, explain
from gui.model.work import Work
from gui.session import Session
from gui.widgets import choose, column, flat_tabs, holding, label, row, set_role


class _Snapshot(NamedTuple):
    """A table at one moment, worked out off the GUI thread."""

    table: Table | None = None
    rows: tuple[Row, ...] = ()  # one for each case, filled or not
    filled: tuple[Row, ...] = ()
    statistics: tuple[Statistic, ...] = ()
    repeats: bool = False
    pending: int = 0


def _snapshot(table: Table, measure: str) -> _Snapshot:
    rows = tuple(map(table.row, table.suite.cases))
    filled = tuple(row for row in rows if row.status)
    statistics = tuple(summarise(rows, measure))
    return _Snapshot(table, rows, filled, statistics, has_repeats(rows), len(table.pending()))


class ExperimentsDialog(Dialog):
    """Closing it lets an experiment go on; closing the window stops it, to be resumed later."""

    def __init__(self, parent: QWidget | None, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Experiments")
        self.session = session
        self.table: Table | None = None
        self.shown = _Snapshot()
        self.filler: Filler | None = None
        self._loading = Latest(session.tasks)
        self._refreshing = Latest(session.tasks, deliver_stale=True)
        self.picker = SuitePicker(session)
        self.banner, self.status = label(), label(role="muted")
        self.runs, self.statistics = RecordView("Runs"), RecordView("Statistics")
        self.chart = ChartTab(session.tasks, self.status.setText)
        self.measure = named(QComboBox(), "Measure")
        for name, measure in MEASURES.items():
            self.measure.addItem(measure.title, name)
        self.tabs, self.progress = flat_tabs(), QProgressBar(format="%v of %m")
        self.start_button = button("&Start", self.start)
        self.start_button.setDefault(True)
        self.stop_button = button("Sto&p", self.stop)
        self.map_button = button("Show on M&ap", lambda: self.reveal(self.runs.place))
        self.export_button = button("&Export Table…", self._export)
        self._lay_out()
        self.picker.changed.connect(self._load)
        self.measure.currentIndexChanged.connect(self._refresh)
        self.tabs.currentChanged.connect(self._say_state)
        self.runs.chosen.connect(self._update_buttons)
        self.runs.opened.connect(self.reveal)
        self.chart.plot.picked.connect(self.runs.select)
        self.chart.plot.picked.connect(self.reveal)
        session.closing.connect(self._shut_down)
        self._load()

    def start(self) -> None:
        if self.table is None or self.filler:
            return
        if not self.table.pending():
            question = "Every run is made. Forget them all, and run the suite again?"
            if choose(self, "Run Again", question, "Run Again", "Cancel") != 0:
                return
        self._announce("\n".join(self.table.suite.warnings), "caution")
        self.filler = Filler(self, self.table, self.picker.runner())
        self.filler.advanced.connect(self._refresh)
        self.filler.said.connect(self.status.setText)
        self.filler.failed.connect(self._announce)
        self.filler.finished.connect(self._end)
        self.filler.start()
        self.status.setText("Starting the workers")
        self._update_buttons()

    def stop(self) -> None:
        if self.filler:
            self.filler.stop()
            self.status.setText("Stopping")

    def reveal(self, place: int | None) -> None:
        if self.table is None or place is None:
            return
        case = self.table.suite.cases[place]
        if (outcome := self.table.outcome(case)) and outcome.result:
            if self.session.problem is None:  # the start page has no map
                self.session.load(Work(case.problem, Options(), []), case.name, None)
            title = f"{case.name}, {METHODS[case.options.method].title}"
            self.session.show(case.problem, outcome.result, title)

    def _lay_out(self) -> None:
        note = label("Runs that hit the limit are counted apart from finished ones.", "muted")
        note.setWordWrap(False)
        self.tabs.addTab(self.runs, "Runs")
        page = column(row(self.measure, note, None, margin=4), self.statistics, spacing=2)
        self.tabs.addTab(holding(page), "Statistics")
        self.tabs.addTab(self.chart, "Chart")
        self.progress.setAccessibleName("Runs made")
        controls = row(self.start_button, self.stop_button, self.progress)
        for each in (self.map_button, self.export_button):
            controls.addWidget(each)
        layout = column(self.picker, self.banner, self.tabs, controls, self.status, margin=12)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        self.resize(1240, 660)

    def _load(self) -> None:
        load = self.picker.loader()

        def open_table() -> Table:
            suite = load()
            return Table(suite, Journal.of(suite))

        self.table = None
        self._show(_Snapshot())
        self._announce("")
        self.status.setText("Reading the instances")
        self._loading.run(open_table, self._loaded, self._refused)

    def _loaded(self, table: Table) -> None:
        self.table = table
        self._announce("\n".join(table.suite.warnings), "caution")
        self.measure.setCurrentIndex(self.measure.findData((*table.suite.measures, "seconds")[0]))
        self._refresh()

    def _refused(self, error: Exception) -> None:
        self._announce(explain(error))
        self.status.clear()

    def _refresh(self) -> None:
        if table := self.table:
            measure = self.measure.currentData()
            self._refreshing.run(lambda: _snapshot(table, measure), self._show)

    def _show(self, shown: _Snapshot) -> None:
        if shown.table is not self.table:
            return
        self.shown, rows = shown, shown.rows
        self.runs.set_records(rows, display.row_columns(rows) if rows else ())
        self.statistics.set_records(shown.statistics, display.statistic_columns(shown.statistics))
        self.chart.set_rows(shown.table.suite if shown.table else None, rows)
        self.tabs.setTabVisible(1, shown.repeats)
        self.progress.setTextVisible(bool(rows))
        self.progress.setRange(0, max(1, len(rows)))
        self.progress.setValue(len(rows) - shown.pending)
        self._say_state()
        self._update_buttons()

    def _say_state(self) -> None:
        filled, state = (
            self.shown.filled,
            "Each run is saved as it ends, so you can stop and resume.",
        )
        if filled:
            hints = {self.runs: "Double-click a row", self.chart: "Click a dot"}
            hint = hints.get(self.tabs.currentWidget())
            state = f"{tally(filled)}." + (f" {hint} to see its routes." if hint else "")
        self.status.setText(f"{state} {display.misprints(self.shown.rows)}".strip())

    def _update_buttons(self) -> None:
        shown, place = self.shown, self.runs.place
        begun = "Re&sume" if shown.pending else "Run A&gain"
        self.start_button.setText(begun if shown.filled else "&Start")
        self.start_button.setEnabled(bool(shown.rows) and not self.filler)
        self.stop_button.setEnabled(bool(self.filler))
        self.picker.setEnabled(not self.filler)
        self.export_button.setEnabled(bool(shown.filled))
        self.map_button.setEnabled(place is not None and shown.rows[place].value is not None)

    def _announce(self, text: str, role: str = "error") -> None:
        self.banner.setText(text)
        self.banner.setVisible(bool(text))
        set_role(self.banner, role)

    def _end(self) -> None:
        if self.filler:
            self.filler.wait()
            self.filler.deleteLater()
        self.filler = None
        self._update_buttons()
        self._refresh()

    def _shut_down(self) -> None:
        if self.filler:
            self.filler.stop()
            self.filler.wait()

    def _export(self) -> None:
        if self.table:
            name = self.table.suite.name
            export_rows(self, self.session, name, self.shown.filled, self.status.setText)
