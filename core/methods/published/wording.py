"""The pieces from which the alphabets and the rows of the search tables are written."""

import math
from collections.abc import Callable, Sequence

from core.methods.published.kernels.letters import Letters
from core.model.text import figure

SHOWN_CITIES = 150  # rows and columns of an alphabet table
SHOWN_LINES = SHOWN_CITIES**2  # of an alphabet that is a list
_SHOWN_IN_LEADER = 16


def amount(value: float) -> str:
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return figure(value)


def spelled(letters: Sequence[int], label: Callable[[int], str], between: str) -> str:
    """A leader, or the end of a long one."""
    shown = [label(letter) for letter in letters[-_SHOWN_IN_LEADER:]]
    return between.join(shown if len(shown) == len(letters) else ["…", *shown])


def cut_note(shown: int, count: int, what: str) -> str:
    """A sentence to append where a table is cut."""
    return f" Only the first {shown} of the {count} {what} are shown." if count > shown else ""


def against(bound: float, best: float) -> str:
    """How a block's bound stands to the incumbent, to follow a subject such as "the bound"."""
    if bound == math.inf:
        return "is infinite, as the roads that are left cannot complete the routes"
    if best == math.inf:
        return f"is {amount(bound)}, and there are no routes to beat yet"
    relation = "below" if bound < best else "not below"
    return f"is {amount(bound)}, which is {relation} the best, {amount(best)}"


def letter_table(
    letters: Letters, label: Callable[[int], str]
) -> tuple[tuple[str, ...], tuple[tuple[str, ...], ...]]:
    """The columns and the rows of an alphabet table in which no letter is taken yet."""
    size = len(letters.rows)
    width, rows = min(size - 1, SHOWN_CITIES), []
    for city in range(min(size, SHOWN_CITIES)):
        cells, letter = [label(city)], size
        for _ in range(width):
            letter = int(letters.after[city, letter])
            cost = letters.cost[city, letter]
            cells.append(f"{label(letter)} ({amount(cost)})" if cost < math.inf else "")
        rows.append(tuple(cells))
    return ("City", *(str(place + 1) for place in range(width))), tuple(rows)
