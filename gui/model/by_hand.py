"""What routes made by hand are worth, and what a move does to that, in words."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.errors import InputError
from core.model.details import detailed
from core.model.draft import Draft, Move, Salesman
from core.model.figures import length_scale, value_scale
from core.model.pinning import keeps_pins_of, without_pins
from core.model.problem import Objective, Problem
from core.model.result import Result
from core.model.route_checks import Violation
from core.runs.ledger import ROUNDING_NOISE, Ledger
from core.runs.options import Options
from gui.model.run import BY_HAND, Run, same_problem
from gui.model.wording import salesman_named, salesman_of

_MOST_TOLD = 3  # broken rules
_MINIMISED = {
    Objective.LONGEST_ROUTE: "Longest route",
    Objective.LONGEST_DAY: "Longest day",
    Objective.BOTTLENECK: "Longest leg",
}


class Proof(NamedTuple):
    problem: Problem
    bound: float


def proofs_in(runs: Iterable[Run]) -> list[Proof]:
    bounded = ((run.problem, run.result.bound) for run in runs if not run.most)
    return [Proof(problem, bound) for problem, bound in bounded if bound is not None]


def bound_for(problem: Problem, proofs: Iterable[Proof]) -> float:
    """The best that holds. Further pins only forbid routes, so a bound survives them."""
    free = without_pins(problem)
    for other, bound in sorted(proofs, key=lambda proof: -proof.bound):
        if keeps_pins_of(problem, other) and same_problem(without_pins(other), free):
            return bound
    return -math.inf


def judged(draft: Draft, proofs: Iterable[Proof]) -> Result:
    """Routes that break a rule have a value and no status, and may well undercut the bound."""
    problem, solution = draft.problem, draft.solution
    ledger, bound = Ledger(problem, Options()), bound_for(problem, proofs)
    if ledger.enter_solution(solution):
        ledger.enter_bound(bound)
        result = ledger.result()
    else:
        broken = replace(
            ledger.result(),
            value=solution.value,
            bound=bound if -math.inf < bound < solution.value else None,
            lengths=solution.lengths,
            reason=" ".join(told(draft, draft.violations)),
        )
        result = detailed(broken, problem, solution)
    return replace(result, method=BY_HAND, seconds=0.0, seconds_to_best=None, history=())


def name_of(draft: Draft, salesman: Salesman) -> str:
    """As in "van 2", or "route 2" where he has only a number."""
    name = salesman_named(draft.problem, *salesman)
    if salesman in draft.salesmen:
        name = salesman_of(draft.problem, draft.routes, draft.salesmen.index(salesman))
    return f"route {name}" if name[0].isdigit() else name


def idle_name_of(draft: Draft, salesman: Salesman) -> str:
    problem = draft.problem
    if problem.fleet:
        return f"{name_of(draft, salesman)}, who is idle"
    return f"a new {'open ' * (problem.rows[salesman.row].end != problem.depot)}route"


def told(draft: Draft, violations: Sequence[Violation]) -> list[str]:
    """The first few, each with its salesman's name."""
    lines = [_named(draft, violation) for violation in violations[:_MOST_TOLD]]
    more = len(violations) - len(lines)
    return lines + [f"And {more} more."] * bool(more)


def _named(draft: Draft, violation: Violation) -> str:
    if violation.route is None:
        return str(violation)
    name = salesman_of(draft.problem, draft.routes, violation.route)
    predicate = violation.removeprefix(f"Route {violation.route + 1}")
    return "Route " * name[0].isdigit() + name + predicate


class Trial(NamedTuple):
    """What a move would come to. One that cannot be made has no draft, and says why."""

    move: Move
    draft: Draft | None
    place: str = ""  # where the stop goes
    cost: str = ""
    breaks: Sequence[str] = ()
    mends: str = ""

    def leaves(self, before: Draft) -> bool:
        """Whether the stop would end up just where it is."""
        after = self.draft
        return bool(after and (after.routes, after.salesmen) == (before.routes, before.salesmen))


def tried(before: Draft, move: Move) -> Trial:
    try:
        after = before.moved(move)
    except InputError as error:
        return Trial(move, None, breaks=[str(error)])
    known = {_named(before, violation) for violation in before.violations}
    new = [violation for violation in after.violations if _named(after, violation) not in known]
    new.sort(key=lambda violation: move.city not in violation.cities)
    mended = len(before.violations) - len(after.violations)
    mends = f"Mends {mended} of {len(before.violations)} broken rules." * (mended > 0)
    if before.violations and not after.violations:
        mends = "Every rule is kept again."
    return Trial(move, after, _place(after, move), _cost(before, after), told(after, new), mends)


def _place(after: Draft, move: Move) -> str:
    problem = after.problem
    if move.salesman is None:
        return "left out"
    previous, name = after.around(move.city)[0], name_of(after, move.salesman)
    if previous in problem.depots:
        return f"to {name}, as the first stop"
    return f"to {name}, after {problem.instance.mention(previous)}"


def _cost(before: Draft, after: Draft) -> str:
    """Most moves leave the longest route as it is, so the total is told beside it."""
    problem, then, now = after.problem, before.solution, after.solution
    value = value_scale(problem).signed(_change(then.value, now.value))
    if problem.objective is Objective.TOTAL:
        return value
    total = length_scale(problem.instance).signed(_change(then.total, now.total))
    return f"{_MINIMISED[problem.objective]} {value}, total {total}"


def _change(then: float, now: float) -> float:
    return 0.0 if math.isclose(then, now, rel_tol=ROUNDING_NOISE) else now - then
