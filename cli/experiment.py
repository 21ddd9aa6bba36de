"""`toursmith experiment`: make a suite's runs, and print and save their table."""

import argparse
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from cli.problem_options import number, whole_number
from cli.roads import watching
from cli.terminal import on_interrupt, say, warn
from core.errors import InputError
from core.experiments import display
from core.experiments.export import check_writable, export
from core.experiments.journal import Journal
from core.experiments.statistics import MEASURES, Statistic, has_repeats, summarise, tally
from core.experiments.studies import PAPER, STUDIES
from core.experiments.suites import load_suite
from core.experiments.table import Row, Table
from core.model.text import counted
from workers.experiments.cluster import run_on_cluster
from workers.experiments.local import run_locally
from workers.experiments.runner import Ended, Runner, fill
from workers.streets.files import road_readers

_RUN_OPTIONS = ("time_limit", "iterations", "workers")
_EXPORT_SHARE = 0.05  # of the time, at most, goes into rewriting the table as it grows


def add_parser(commands: "argparse._SubParsersAction[Any]") -> None:
    suites = "\n".join(f"  {study.name:<19}{study.summary}" for study in STUDIES.values())
    parser = commands.add_parser(
        "experiment",
        help="run a suite of cases, and make their table",
        description="Run a suite of cases, and make their table. Each run is saved as it ends,\n"
        "so the same command resumes an experiment that was stopped.",
        epilog=f"built-in suites:\n{suites}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add_unless_given = partial(add, default=argparse.SUPPRESS)
    add("suite", metavar="SUITE", help="a built-in suite, or your own as a .toml file")
    add("--data", metavar="DIR", type=Path, help="the TSPLIB files (default: $TSPLIB_DIR, or here)")
    add("--output", metavar="TABLE", type=Path, help="write the table as .csv or .xlsx")
    add("--method", metavar=f"NAME|{PAPER}", help="use this method, or that of each case's paper")
    add_unless_given(
        "--time-limit", metavar="SECONDS", type=_seconds, help="for each run, or 'none'"
    )
    add_unless_given(
        "--iterations", metavar="N", type=whole_number, help="a limit that needs no clock"
    )
    add_unless_given(
        "--workers", metavar="N", type=whole_number, help="cores for each run (default: 1)"
    )
    add("--fresh", action="store_true", help="forget the suite's saved runs, and start again")
    where = parser.add_mutually_exclusive_group().add_argument
    where(
        "--jobs",
        metavar="N",
        type=whole_number,
        help="runs at once (default: as many as the cores take)",
    )
    where("--scheduler", metavar="ADDRESS", help="send the runs to this Dask scheduler")
    parser.set_defaults(run=run)


def _seconds(text: str) -> float | None:
    return None if text == "none" else number(text)


def run(arguments: argparse.Namespace) -> int:
    """The status is 0 when every case has its row, and 1 after a stop or a failed run."""
    output, runner = arguments.output, _runner(arguments)
    table = _open_table(arguments)
    stop = Event()
    try:
        with on_interrupt(stop.set):
            _follow(table, runner, stop, output)
    finally:
        files = export(output, table.rows()) if output and table.rows() else []
    _print_table(table)
    warn(table.suite.warnings)  # again, as the first time has long scrolled away
    if files:
        say(f"Wrote {' and '.join(map(str, files))}.")
    if left := len(table.pending()):
        say(f"The same command resumes the experiment, with {counted(left, 'run')} to go.")
    return 1 if left else 0


def _runner(arguments: argparse.Namespace) -> Runner:
    if arguments.scheduler is not None:
        return partial(run_on_cluster, address=arguments.scheduler)
    if arguments.jobs is not None and arguments.jobs < 1:
        raise InputError("The number of jobs must be at least 1.")
    return partial(run_locally, jobs=arguments.jobs)


def _open_table(arguments: argparse.Namespace) -> Table:
    if output := arguments.output:
        check_writable(output)
    options = {name: getattr(arguments, name) for name in _RUN_OPTIONS if name in arguments}
    with watching() as watch:
        suite = load_suite(
            arguments.suite, arguments.data, arguments.method, road_readers(watch), **options
        )
    warn(suite.warnings)
    table = Table(suite, Journal.beside(output) if output else Journal.of(suite))
    if arguments.fresh or not (output or table.pending()):
        table.clear()
    if table.strangers:
        others = counted(table.strangers, "run")
        say(f"{table.journal.path} keeps {others} with other settings, left out of this table.")
    if saved := len(suite.cases) - len(table.pending()):
        say(
            f"Resuming: {saved} of {counted(len(suite.cases), 'run')} came from "
            f"{table.journal.path}. To start again, add --fresh."
        )
    return table


def _follow(table: Table, runner: Runner, stop: Event, output: Path | None) -> None:
    count, export_due = len(table.suite.cases), 0.0
    done = count - len(table.pending())
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("Runs", total=count, completed=done)
        for news in fill(table, runner, stop):
            if not isinstance(news, Ended):
                say(news)
                continue
            done += 1
            bar.advance(task)
            if output and (began := time.monotonic()) >= export_due:
                with suppress(InputError):  # a spreadsheet may hold it open; the last try will tell
                    export(output, table.rows())
                export_due = began + (time.monotonic() - began) / _EXPORT_SHARE
            say(f"{done}/{count}  {_describe(table.row(news.case))}")


def _describe(row: Row) -> str:
    case = f"{display.case(row)}, {row.method}"
    if row.value is None:
        return f"{case}: {row.status}. {row.reason}"
    return f"{case}: {row.status} {display.cell(row, 'value')} in {display.cell(row, 'seconds')} s"


def _print_table(table: Table) -> None:
    """A random study is about its statistics, so its rows are left to `--output`."""
    rows = table.rows()
    repeats = has_repeats(rows)
    if rows and not (repeats and all(row.family for row in rows)):
        _print_columns(rows, display.row_columns(rows))
    for measure in table.suite.measures if repeats else ():
        statistics = summarise(rows, measure)
        if measure == table.suite.measures[0] or any(s.mean is not None for s in statistics):
            print(MEASURES[measure].title)
            _print_columns(statistics, display.statistic_columns(statistics))
    print(f"{tally(rows)}. The solves took {sum(row.seconds or 0 for row in rows):.2f} s in all.")


def _print_columns(records: Sequence[Row | Statistic], columns: list[str]) -> None:
    """Never wrapped or cut, whatever the terminal's width, so that no figure is lost."""
    lines = [list(map(display.heading, columns))]
    lines += ([display.cell(record, column) for column in columns] for record in records)
    widths = [max(map(cell_len, cells)) for cells in zip(*lines, strict=True)]
    for line in lines:
        padded = []
        for column, text, width in zip(columns, line, widths, strict=True):
            gap = " " * (width - cell_len(text))
            padded.append(text + gap if column in display.TEXT_COLUMNS else gap + text)
        print("  ".join(padded).rstrip())
    print()
