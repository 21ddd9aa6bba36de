"""How a reason names a salesman."""

from core.model.fleet import SalesmanKind
from core.model.problem import Problem


def salesman_of(problem: Problem, kind: SalesmanKind) -> str:
    """As in "'Van'", "'Van' number 2", or without a table "salesman 2"."""
    if problem.fleet:
        several = kind.number is not None and problem.rows[kind.row].count > 1
        return f"'{kind.name}'" + (f" number {(kind.number or 0) + 1}" if several else "")
    if kind.number is None:
        return "a salesman without pins"
    return f"salesman {sum(row.count for row in problem.rows[: kind.row]) + kind.number + 1}"
