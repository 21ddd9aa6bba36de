"""The syntax of a TSPLIB file: keywords with values, and sections of numbers, in any order."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from core.arrays import Floats, Matrix
from core.errors import InputError
from core.files import limits
from core.files.source import BLOCK, Source, quoted

_KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z0-9_]*)\s*([:=]?)\s*(.*?)\s*$")
_BATCH = 1 << 14


class Section:
    """A run of numbers that remembers which line each came from."""

    def __init__(self, name: str, line: int) -> None:
        self.name, self.line = name, line
        self._numbers = array("d")
        self._waiting: list[str] = []
        self._lines, self._ends = array("q"), array("q")

    def add(self, line: int, text: str) -> None:
        for piece in _pieces(text):
            self._waiting += piece.split()
            if len(self._waiting) > _BATCH:
                self._convert(line)
        self._lines.append(line)
        self._ends.append(len(self._numbers) + len(self._waiting))

    @property
    def numbers(self) -> Floats:
        self._convert(self.line)
        return np.frombuffer(self._numbers)

    def rows(self, width: int, what: str) -> Matrix:
        """The numbers in rows of `width`, none of which may be broken over two lines."""
        numbers = self.numbers
        broken = np.flatnonzero(np.frombuffer(self._ends, np.int64) % width)
        if len(broken):
            raise InputError(f"Line {self._lines[broken[0]]}: a line of {self.name} holds {what}.")
        return numbers.reshape(-1, width)

    def drop_end_mark(self) -> None:
        """Some writers close every section with a line that holds just -1."""
        if self.numbers[[0, *self._ends][-2:][0] :].tolist() == [-1]:
            for each in (self._numbers, self._lines, self._ends):
                each.pop()

    def lines(self) -> Iterator[tuple[int, list[float]]]:
        """Each line's numbers, with the index of its first."""
        numbers = self.numbers
        for start, end in pairwise([0, *self._ends]):
            yield start, numbers[start:end].tolist()

    @property
    def first_width(self) -> int:
        return self._ends[0] if self._ends else 0

    def fault(self, index: int, cause: str) -> InputError:
        """An error at the number with that index."""
        return InputError(f"Line {self._lines[bisect_right(self._ends, index)]}: {cause}")

    def _convert(self, current_line: int) -> None:
        if not self._waiting:
            return
        try:
            numbers = np.array(self._waiting, dtype=np.float64)
        except ValueError:
            numbers = np.array([_number_or_nan(word) for word in self._waiting])
        if len(bad := np.flatnonzero(np.isnan(numbers))):
            place = bisect_right(self._ends, len(self._numbers) + bad[0])
            line = self._lines[place] if place < len(self._lines) else current_line
            raise InputError(f"Line {line}: {quoted(self._waiting[bad[0]])} is not a number.")
        self._numbers.frombytes(numbers.tobytes())
        self._waiting.clear()
        if len(self._numbers) > limits.MOST_MATRIX_CITIES**2:
            raise InputError(f"{self.name} holds more numbers than any DIMENSION allows.")


@dataclass
class Document:
    values: dict[str, str] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    sections: dict[str, Section] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)

    def word(self, keyword: str) -> str:
        """A keyword's first word in capitals, or nothing. Some files add a remark after it."""
        return next(iter(self.values.get(keyword, "").upper().split()), "")

    def fault(self, keyword: str, cause: str) -> InputError:
        return InputError(f"Line {self.lines[keyword]}: {cause}")

    @property
    def dimension(self) -> int | None:
        if "DIMENSION" not in self.values:
            return None
        word = self.word("DIMENSION")
        if not re.fullmatch(r"0*[1-9][0-9]{0,30}", word):
            cause = f"DIMENSION must be a number of cities, not {quoted(word)}."
            raise self.fault("DIMENSION", cause)
        listed = self.word("EDGE_WEIGHT_TYPE") == "EXPLICIT"
        most = limits.MOST_MATRIX_CITIES if listed else limits.MOST_POINTS
        if int(word) > most:
            cause = f"DIMENSION is {int(word):,}, but the limit is {most:,} cities"
            raise self.fault("DIMENSION", cause + (" for a matrix." if listed else "."))
        return int(word)


def scan(source: Source, known_sections: Collection[str]) -> Document:
    """A section that is not known is refused, since ignoring it would change the problem."""
    document, section, ended = Document(), None, False
    for number, line in enumerate(source.lines(), 1):
        first = line.lstrip()[:1]
        if not first or first in "#%":
            continue
        if ended:
            source.warn(f"Line {number} and what follows come after EOF, and were left out.")
            break
        match = _KEYWORD.match(line.strip()[:BLOCK]) if first.isalpha() else None
        keyword = match[1].upper() if match else ""
        if keyword == "EOF":
            ended = True
        elif match and keyword.endswith("_SECTION"):
            if keyword not in known_sections:
                raise InputError(f"Line {number}: {keyword} is not supported.")
            if keyword in document.sections:
                raise InputError(f"Line {number}: there is a second {keyword}.")
            _ = document.dimension  # one that is too large is refused before the numbers are read
            section = document.sections[keyword] = Section(keyword, number)
            if match[3]:
                section.add(number, line[line.index(match[3]) :])
        elif match and (match[2] or section is None or keyword == "COMMENT"):
            _note(document, number, keyword, match[3])
            section = None
        elif section is not None:
            section.add(number, line)
        else:
            raise InputError(f"Line {number}: {quoted(line.strip())} belongs to no section.")
    return document


def _note(document: Document, line: int, keyword: str, value: str) -> None:
    if keyword == "COMMENT":
        document.comments.append(value)
    elif document.values.setdefault(keyword, value).upper() != value.upper():
        raise InputError(f"Line {line}: {keyword} is given twice, with different values.")
    document.lines.setdefault(keyword, line)


def _pieces(text: str) -> Iterator[str]:
    """A line in pieces that end at a blank: a whole matrix may stand on one line."""
    start = 0
    while (cut := text.find(" ", start + BLOCK)) > 0:
        yield text[start:cut]
        start = cut
    yield text[start:]


def _number_or_nan(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return np.nan
