"""All the ways in which a line may divide into a street, a house number and the rest.

No country's order is assumed. The map decides later which of the ways makes sense.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from core.geocoding.house_numbers import number_in
from core.geocoding.words import Words, has_digit, words_of

_LONGEST_NAME = 8  # words
_INDOORS = re.compile(  # says where in the house
    r"(?i)\b(flat|apt|apartment|suite|ste|unit|room|whg|wohnung|piso|planta|porta|puerta)"
    r"\b[\s.#]*(\d+[a-z]?|[a-z])\b"
    r"|\b(\d+(st|nd|rd|th|e|er)?|ground|first|second|top)[\s.]*(floor|og|stock|etage|étage)\b"
    r"|(?<=\D )#\s*\d+[a-z]?(?=\s*(,|$))"
)


class Parse(NamedTuple):
    street: Words
    number: str  # its key, or empty
    before: tuple[Words, ...]  # the parts that come before the street's own
    beside: Words  # what opens the street's own part, and is neither street nor number
    after: tuple[Words, ...]


def parts_of(text: str) -> tuple[Words, ...]:
    """What commas, brackets and line ends set apart."""
    parts = map(words_of, re.split(r"[,;|()\n]", _INDOORS.sub(",", text)))
    return tuple(filter(None, parts))


def parses_of(
    parts: tuple[Words, ...], number: str, is_postcode: Callable[[str], bool]
) -> Iterator[Parse]:
    """`number` is the house number, if it was given apart."""
    for at, part in enumerate(parts):
        for start in range(len(part)):
            for end in range(start + 1, min(len(part), start + _LONGEST_NAME) + 1):
                if all(map(has_digit, street := part[start:end])):
                    continue
                bare = Parse(
                    street, number, parts[:at], part[:start], (part[end:], *parts[at + 1 :])
                )
                numbered = [] if number else [*_numbered(bare, is_postcode)]
                yield from numbered or [bare]


def _numbered(bare: Parse, is_postcode: Callable[[str], bool]) -> Iterator[Parse]:
    """With a number taken from just before the street, or from just after it."""
    if bare.beside:
        for size in range(1, min(2, len(bare.beside)) + 1):
            if number := number_in(bare.beside[-size:]):
                yield bare._replace(number=number, beside=bare.beside[:-size])
    elif bare.before and (number := number_in(bare.before[-1])) and not is_postcode(number):
        yield bare._replace(number=number, before=bare.before[:-1])
    following, *later = bare.after if bare.after[0] else bare.after[1:] or ((),)
    size = 2 if number_in(following[:2]) else 1
    if (number := number_in(following[:size])) and not is_postcode(number):
        too_many_digits = r"\d{5}" if bare.after[0] else r"\d{4}"  # they are a postcode
        if not re.match(too_many_digits, following[0]):
            yield bare._replace(number=number, after=(following[size:], *later))
