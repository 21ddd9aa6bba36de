"""Routes from a file, checked and listed as a run, so that they can be seen and gone on from."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.formats.catalogue import Use, dialog_filter
from core.formats.routes import read_routes
from core.model.checker import check
from core.model.problem import Problem
from core.runs.ledger import Ledger
from core.runs.options import Options
from gui.model.run import Run
from gui.session import Session
from gui.widgets import ask_open_path


def open_routes(window: QWidget, session: Session) -> None:
    problem, options = session.problem, session.options

    def done(outcome: tuple[Run, tuple[str, ...]]) -> None:
        run, warnings = outcome
        session.runs.add(run)
        session.notify(" ".join(warnings) or "Solve can go on from these routes.")

    if problem and (path := ask_open_path(window, "Open Routes", dialog_filter(Use.READ_ROUTES))):
        session.tasks.run(lambda: _read(path, problem, options), done)


def _read(path: Path, problem: Problem, options: Options) -> tuple[Run, tuple[str, ...]]:
    routes, warnings = read_routes(path, problem)
    solution, ledger = check(problem, routes), Ledger(problem, options)
    if not ledger.enter_solution(solution):
        broken = " ".join(solution.violations)
        raise InputError(f"The routes in {path.name} do not fit the problem. {broken}")
    result = ledger.result(f"The routes come from {path.name}.")
    return Run(problem, options, result, path.name, exported=True), warnings
