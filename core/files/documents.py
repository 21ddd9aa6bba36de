"""JSON and XML, parsed without keeping other threads waiting, and failing in plain words."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from core.errors import InputError
from core.files import limits
from core.files.source import Source

_STEPS_A_REPORT = 4096
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


Hook = Callable[[dict[str, Any]], Any]  # what an object becomes once it is parsed


def read_json(source: Source, hook: Hook = dict, *, floats: bool = False) -> Any:
    """With `floats`, every number is one. That suits a matrix, which has no objects to pause at."""
    pieces = [piece.lstrip("\ufeff") for piece in source.pieces(limits.MOST_DOCUMENT_BYTES)]
    steps = 1 + sum(piece.count("{") + floats * piece.count(",") for piece in pieces)
    taken = count(1)

    def reporting(convert: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def step(parsed: Any) -> Any:
            if not (done := next(taken)) % _STEPS_A_REPORT:
                source.report(done / steps)
            return convert(parsed)

        return step

    return parse_json(pieces, reporting(hook), reporting(float) if floats else None)


def parse_json(
    pieces: Iterable[str],
    hook: Hook = lambda members: members,
    number: Callable[[str], Any] | None = None,
) -> Any:
    text = "".join(pieces)
    try:
        # The parser is C and holds the GIL throughout, but for its calls to Python code.
        return json.loads(text, object_hook=hook, parse_int=number, parse_float=number)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})."
        ) from error
    except InputError:
        raise
    except ValueError as error:
        raise InputError("It holds a number of thousands of digits.") from error


def xml_text(text: str) -> str:
    """Text without the control characters that no XML file may hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


@contextmanager
def _xml_faults() -> Iterator[None]:
    from defusedxml import DefusedXmlException

    try:
        yield
    except ParseError as error:
        raise InputError(f"This is not valid XML ({error}).") from error
    except DefusedXmlException as error:
        raise InputError("The XML declares entities, which are not read.") from error


def xml_elements(
    source: Source, most: int | None = None, *, lenient: bool = False
) -> Iterator[tuple[list[Element], Element]]:
    """Each element as it ends, after those that enclose it. Tags lose their namespace.

    `lenient` declares the prefixes that writers of KML use without declaring them.
    """
    from defusedxml.ElementTree import iterparse

    parents: list[Element] = []
    with _xml_faults():
        for event, element in iterparse(_Recoded(source, most, lenient), ("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2].lower()
                parents.append(element)
            else:
                parents.pop()
                yield parents, element


class _Recoded:
    """An XML file as text, so that its encoding is found like that of any other."""

    def __init__(self, source: Source, most: int | None, lenient: bool) -> None:
        self._pieces = source.pieces(most)
        self._begun, self._lenient = False, lenient

    def read(self, _size: int) -> str:
        piece = next(self._pieces, "")
        if not self._begun:
            piece, self._begun = piece.lstrip("\ufeff \t\r\n"), True
            for prefix in ("xsi", "gx", "atom") if self._lenient else ():
                root = rf"<kml\b(?![^>]*xmlns:{prefix}\b)"
                piece = re.sub(root, f'<kml xmlns:{prefix}="{prefix}"', piece, count=1)
        return piece
