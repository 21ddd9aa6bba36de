"""A table as code writes it, {{0, 5}, {5, 0}}: a row in each inner pair of brackets."""

import re
from collections.abc import Iterable, Iterator

from core.formats.options import Row, TableError

_COMMENT = re.compile(r"(?://|#).*|/\*.*?\*/")
_BRACKET = re.compile(r"([{}\[\]()])")
# After a declaration such as "int d[4][4] =" or "np.array(", two brackets open on a number.
_OPENING = re.compile(
    r"(?:(?:[^\n,;]|(?<=\[),){0,100}?[=:]\s*(?:new [\w\[\], ]+\s*)?)??(?:[\w.]+\()?\s*"
    r"(?=[{\[(]\s*[{\[(]\s*(?:[-+.0-9]|inf|nan|null|none))",
    re.IGNORECASE,
)
_OPENING_LINES = 30


def is_nested(opening: str) -> bool:
    return bool(_OPENING.match(_COMMENT.sub("", opening).lstrip()))


def rows(lines: Iterable[str]) -> Iterator[Row]:
    """Rows are numbered as they come, since they need not follow the lines."""
    depth, number, closed, parts = 0, 0, False, list[str]()
    for piece in _pieces(lines):
        if piece in ("{", "[", "("):
            depth += 1
            if closed or depth > 2:
                raise TableError("The brackets hold more than one table. Keep one of them.")
        elif piece in ("}", "]", ")") and not closed:
            depth -= 1
            closed = not depth
            if depth == 1:
                text, number = " ".join(parts).strip(", \t\n"), number + 1
                parts.clear()
                cells = text.replace("*^", "e").split("," if "," in text else None)  # Mathematica's
                yield Row(number, [cell.strip() for cell in cells] or ["-"])
        elif depth == 2:
            parts.append(piece)
        elif depth == 1 and piece.strip(",; \t\n"):
            raise TableError(f"After row {number}, something stands outside the rows' brackets.")
    if not closed:
        raise TableError(f"A bracket is never closed, after row {number}. Is the file cut short?")


def _pieces(lines: Iterable[str]) -> Iterator[str]:
    """The brackets and the texts between them, from the first bracket of the table."""
    code = (line for line in (_COMMENT.sub("", each) for each in lines) if line.strip())
    head = "".join(line for _, line in zip(range(_OPENING_LINES), code, strict=False)).lstrip()
    opening = _OPENING.match(head)
    yield from _BRACKET.split(head[opening.end() if opening else 0 :])
    for line in code:
        yield from _BRACKET.split(line)
