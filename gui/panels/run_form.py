"""The method, and how long and on how many cores it may run."""

from PySide6.QtWidgets import QCheckBox, QWidget

from core.errors import InputError
from core.methods.table import METHODS
from core.runs.options import Options
from gui.glossary import meaning
from gui.panels.fields import Amount, Choice, Count, Fold, Form
from gui.session import Session
from gui.widgets import column, label, tip
from workers.crew import usable_cores


class RunForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.method = Choice(*(method.title for method in METHODS.values()))
        self.method.setMaxVisibleItems(len(METHODS))
        self._summary = label(role="muted")
        self.time_limit, self.patience = Amount("No limit"), Amount("Never skip")
        self.workers = Count(0, 1024)
        self.seed, self.iterations = Count(0, 2**31 - 1), Count(0, 2**31 - 1, none="No limit")
        self.go_on = QCheckBox("Go on from earlier routes")
        self._form = self._main_form()
        main = QWidget()
        main.setLayout(self._form)
        self.setLayout(column(main, Fold("More", self._further_form())))
        for field in (
            *(self.method, self.time_limit, self.patience),
            *(self.workers, self.seed, self.iterations),
        ):
            field.edited.connect(self._commit)
        self.go_on.setChecked(session.go_on)
        self.go_on.toggled.connect(self._set_go_on)
        session.changed.connect(self._fill)

    def _main_form(self) -> Form:
        form = Form()
        form.add("Method", meaning("Method"), self.method)
        form.addRow(self._summary)
        form.add("Time limit", meaning("Time limit"), self.time_limit, label("s"))
        self._patience_row = form.add("Patience", meaning("Patience"), self.patience, label("s"))
        return form

    def _further_form(self) -> Form:
        form = Form()
        form.add("Workers", meaning("Workers"), self.workers)
        form.add("Seed", meaning("Seed"), self.seed)
        form.add("Iterations", meaning("Iterations"), self.iterations)
        self.go_on.setToolTip(
            tip(
                "Solve starts from the best earlier routes that still fit the problem: "
                "those of the same method, or for Automatic those of any."
            )
        )
        form.addRow(self.go_on)
        return form

    def _fill(self) -> None:
        problem, options = self._session.problem, self._session.options
        for index, method in enumerate(METHODS.values()):
            refusal = problem and method.refusal(problem)
            self.method.explain(index, refusal or method.summary, enabled=not refusal)
        method = METHODS[options.method]
        self.method.setCurrentIndex(list(METHODS).index(method.name))
        self._summary.setText(method.summary)
        self._form.setRowVisible(self._patience_row, method.patient)
        self.time_limit.put(options.time_limit)
        self.patience.put(options.patience)
        usual = "One, as published" if method.traces else f"All {usable_cores()} cores"
        self.workers.setSpecialValueText(usual)
        self.workers.put(options.workers)
        self.seed.put(options.seed)
        self.iterations.put(options.iterations)

    def _commit(self) -> None:
        try:
            options = Options(
                method=list(METHODS)[self.method.currentIndex()],
                time_limit=self.time_limit.value(),
                patience=self.patience.value(),
                workers=self.workers.value() or None,
                seed=self.seed.value(),
                iterations=self.iterations.value() or None,
            )
        except InputError as error:
            self._session.warned.emit(str(error))
        else:
            self._session.document.set_options(options)
        self._fill()

    def _set_go_on(self, go_on: bool) -> None:
        self._session.go_on = go_on
