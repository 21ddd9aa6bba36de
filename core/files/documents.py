"""JSON and XML, parsed without keeping other threads waiting, and failing in plain words."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from core.errors import InputError
from core.files import limits
from core.files.source import Source

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


Hook = Callable[[dict[str, Any]], Any]  # what an object becomes once it is parsed


def read_json(source: Source, hook: Hook = dict) -> Any:
    pieces = source.pieces(limits.MOST_DOCUMENT_BYTES)
    return parse_json((piece.lstrip("\ufeff") for piece in pieces), hook)


def parse_json(pieces: Iterable[str], hook: Hook = dict) -> Any:
    text = "".join(pieces)
    try:
        # The parser is C and holds the GIL throughout, but for its calls to Python code.
        return json.loads(text, object_hook=lambda members: hook(members))
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})."
        ) from error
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
    source: Source, most: int | None = None
) -> Iterator[tuple[list[Element], Element]]:
    """Each element as it ends, after those that enclose it. Tags lose their namespace."""
    from defusedxml.ElementTree import iterparse

    parents: list[Element] = []
    with _xml_faults():
        for event, element in iterparse(_Recoded(source, most), ("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2].lower()
                parents.append(element)
            else:
                parents.pop()
                yield parents, element


class _Recoded:
    """An XML file as text, so that its encoding is found like that of any other."""

    def __init__(self, source: Source, most: int | None) -> None:
        self._pieces = source.pieces(most)
        self._begun = False

    def read(self, _size: int) -> str:
        piece = next(self._pieces, "")
        if not self._begun:
            piece, self._begun = piece.lstrip("\ufeff \t\r\n"), True
        return piece
