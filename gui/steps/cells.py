"""The cells of a published method's tables, as a spreadsheet should get them."""

import re
from collections.abc import Iterable, Sequence

from core.model.text import figure

_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_LIKE_A_DATE = re.compile(r"\d+(-\d+)+")


def for_spreadsheet(rows: Iterable[Sequence[str]]) -> list[list[str | float]]:
    return [list(map(_cell, row)) for row in rows]


def _cell(text: str) -> str | float:
    """A figure becomes a number, and a name such as 007 does not.

    A leader gets dashes for its hyphens, since a spreadsheet takes 1-5 for a day in January.
    """
    if _NUMBER.fullmatch(text) and figure(float(text)) == text:
        return float(text)
    return text.replace("-", "–") if _LIKE_A_DATE.fullmatch(text) else text
