"""An experiment's table: a row for each case of a suite, filled and saved as the runs end."""

import math
from typing import NamedTuple

from core.experiments.case import Case, Suite, digest, non_defaults
from core.experiments.journal import Journal, outcome_from
from core.experiments.outcome import Ending, Outcome
from core.experiments.printed import standing
from core.model.problem import Objective
from core.model.result import Status
from core.model.settings import SETTINGS, renumbered

_SHOWN_ELSEWHERE = {"objective", "salesmen", "open_routes", "clock"}


class Row(NamedTuple):
    """The fields are the exported columns, which scripts depend on. New ones go at the end."""

    instance: str
    cities: int
    objective: str
    salesmen: int | str
    open: int | str
    method: str
    seed: int
    status: str | None = None  # a result's, or "refused" or "failed"; None until the run is made
    value: float | None = None
    bound: float | None = None
    reference: float | None = None
    seconds: float | None = None
    seconds_to_best: float | None = None
    printed: float | None = None
    excess: float | None = None  # of the value over the reference, in per cent
    total: float | None = None  # of the best routes, whatever the objective
    longest_route: float | None = None
    first_value: float | None = None
    first_excess: float | None = None
    nodes: int | None = None
    ending: str | None = None
    time_limit: float | None = None
    rules: str = ""
    family: str = ""
    source: str = ""
    reason: str | None = None
    printed_is: str | None = None  # a `Standing`, where there is evidence for one

    @property
    def proved(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    @property
    def seconds_to_proof(self) -> float | None:
        return self.seconds if self.proved else None


class Table:
    """One thread may add to it while others read."""

    def __init__(self, suite: Suite, journal: Journal) -> None:
        self.suite, self.journal = suite, journal
        self._outcomes: dict[str, Outcome] = {}
        self._proved: dict[str, float | None] = {}  # the optimum, by the problem's key
        saved = journal.read()
        for case in suite.cases:
            if outcome := outcome_from(saved.pop(case.key, {}), case):
                self._enter(case, outcome)
        self.strangers = len(saved)  # saved runs of other suites or settings, which stay saved

    def outcome(self, case: Case) -> Outcome | None:
        return self._outcomes.get(case.key)

    def pending(self) -> list[Case]:
        """The cases that have not been run, or whose run failed."""
        outcomes = ((case, self.outcome(case)) for case in self.suite.cases)
        return [case for case, made in outcomes if made is None or made.ending is Ending.FAILED]

    def add(self, case: Case, outcome: Outcome) -> None:
        self.journal.append(case, outcome)
        self._enter(case, outcome)

    def clear(self) -> None:
        """Forget this suite's runs, in the journal too."""
        self.journal.rewrite(without={case.key for case in self.suite.cases})
        self._outcomes, self._proved = {}, {}

    def rows(self) -> list[Row]:
        """Those that are filled, in the suite's order."""
        return [self.row(case) for case in self.suite.cases if self.outcome(case)]

    def row(self, case: Case) -> Row:
        """Where the suite knows no optimum, one that any of its runs proved is the reference."""
        known = case.reference
        return row_of(
            case, self.outcome(case), self._proved.get(case.problem_key) if known is None else known
        )

    def _enter(self, case: Case, outcome: Outcome) -> None:
        if outcome.result and outcome.result.status is Status.OPTIMAL:
            self._proved[case.problem_key] = outcome.result.value
        self._outcomes[case.key] = outcome


def row_of(case: Case, outcome: Outcome | None, reference: float | None = None) -> Row:
    problem, salesmen = case.problem, case.problem.salesmen or 1
    printed_is = standing(case, outcome.result if outcome else None, reference)
    row = Row(
        instance=case.name,
        cities=problem.size,
        objective=str(problem.objective),
        salesmen=f"{salesmen[0]}..{salesmen[1]}" if isinstance(salesmen, tuple) else salesmen,
        open=problem.open_routes,
        method=case.options.method,
        seed=case.options.seed,
        reference=reference,
        printed=case.printed,
        time_limit=case.options.time_limit,
        rules=_rules(case),
        family=case.family,
        source=case.source,
        printed_is=printed_is.value if printed_is else None,
    )
    if outcome is None:
        return row
    result, ending = outcome.result, str(outcome.ending)
    if result is None:
        return row._replace(status=ending, ending=ending, reason=outcome.reason)
    first = next((moment.value for moment in result.history if moment.value is not None), None)
    lengths = result.lengths
    total = result.value if problem.objective is Objective.TOTAL else math.fsum(lengths)
    return row._replace(
        status=str(result.status),
        value=result.value,
        bound=result.bound,
        seconds=_to_the_microsecond(result.seconds),
        seconds_to_best=_to_the_microsecond(result.seconds_to_best),
        excess=excess(result.value, reference),
        total=total if lengths else None,
        longest_route=max(lengths, default=None),
        first_value=first,
        first_excess=excess(first, reference),
        nodes=result.nodes,
        ending=ending,
        reason=result.reason,
    )


def _rules(case: Case) -> str:
    """The settings that have no column of their own, as a suite file spells them.

    A table is named by its file, or without one of its own by a digest of its contents.
    """
    from_one = renumbered(non_defaults(case.problem), lambda city: city + 1)
    rules = [f"{key}={value}" for key, value in case.roads.items()]
    for name, setting in SETTINGS.items():
        if name in from_one.keys() - _SHOWN_ELSEWHERE and not setting.kind.repeats:
            if setting.help:
                text = setting.shown(from_one[name], clock=case.problem.clock).replace(" ", "")
            else:
                text = case.tables.get(name) or f"#{digest(from_one[name])[:6]}"
            rules.append(f"{setting.key}={text}")
    return " ".join(rules)


def excess(value: float | None, reference: float | None) -> float | None:
    if value is None or not reference:
        return None
    return round(100 * (value - reference) / abs(reference), 6)


def _to_the_microsecond(seconds: float | None) -> float | None:
    return None if seconds is None else round(seconds, 6)
