"""Suite files for tests, and outcomes that no method had to make."""

from core.experiments.journal import Journal
from core.experiments.outcome import outcome_of
from core.experiments.suites import load_suite
from core.experiments.table import Table
from core.methods.run import TIME_LIMIT_REACHED
from core.model.problem import Objective
from core.model.result import Moment, Result, Status

SMALL = """
instances = [{ cities = 7, count = 3 }]
methods = ["path-lexisearch"]
fleets = [1, 2]
"""
# Two quick runs, and between them one that cannot end by itself.
ENDLESS = """
instances = [{ cities = 6 }, { cities = 90, shape = "uniform" }, { cities = 7 }]
methods = ["path-lexisearch"]
time_limit = "none"
"""


def suite_file(folder, text=SMALL):
    path = folder / "suite.toml"
    path.write_text(text, encoding="utf-8")
    return path


def table_of(folder, text=SMALL, **options):
    """With whatever an earlier table in that folder has saved."""
    suite = load_suite(suite_file(folder, text), **options)
    return Table(suite, Journal(folder / "table.runs.jsonl"))


def made_up(value, seconds=1.0, *, proved=True, first=None):
    return outcome_of(
        Result(
            status=Status.OPTIMAL if proved else Status.FEASIBLE,
            value=value,
            bound=value if proved else None,
            objective=Objective.TOTAL,
            method="path-lexisearch",
            routes=((0, 1, 2, 0),),
            lengths=(value,),
            seconds=seconds,
            reason=None if proved else TIME_LIMIT_REACHED,
            history=(Moment(0.0, None, 1.0), Moment(0.1, first or value, 1.0)),
        )
    )
