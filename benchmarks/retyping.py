"""Addresses as people type them. Nothing here is shared with the code that reads them."""

import random
import re
import unicodedata
from typing import NamedTuple

_KEYBOARD = ("qwertzuiopü", "asdfghjklöä", "yxcvbnm")
_ABBREVIATIONS = {
    "straße": ("str.", "str", "strasse", " Str.", " Straße", "-Str."),
    "Straße": ("Str.", "Str", "Strasse", "straße"),
    "St.-": ("St. ", "Sankt-", "Sankt ", "St "),
    "platz": ("pl.", " Platz"),
    "Avinguda ": ("Av. ", "Av ", "Avda. ", "Avgda. ", "Avenida "),
    "Carrer ": ("C/ ", "c/", "C. ", "Calle "),
    "Carretera ": ("Ctra. ", "Ctra ", "Crta. "),
    "Plaça ": ("Pl. ", "Pça. ", "Plaza "),
    "Passatge ": ("Ptge. ",),
    "Doctor ": ("Dr. ",),
    "Sant ": ("St. ",),
    " de la ": (" la ", " "),
    " de ": (" ",),
}


class Typed(NamedTuple):
    """The cells of one row."""

    line: str
    number: str = ""
    postcode: str = ""
    town: str = ""


def retyped(rng: random.Random, street: str, number: str, postcode: str, town: str) -> Typed:
    """One street in five gets a slip, and one town in twelve. One row in twenty names no place."""
    for long, short in _ABBREVIATIONS.items():
        if rng.random() < 0.6:
            street = street.replace(long, rng.choice(short))
    if rng.random() < 0.4:
        street = street.replace("-", " ")
    if rng.random() < 0.2:
        street = _slipped(rng, street)
    if town and rng.random() < 1 / 12:
        town = _slipped(rng, town)
    number = re.sub(
        "[a-z]$", lambda m: rng.choice(("", " ")) + rng.choice((m[0], m[0].upper())), number
    )
    postcode, town = rng.choices(
        [(postcode, town), ("", town), (postcode, ""), ("", "")], weights=(65, 22, 8, 5)
    )[0]
    cells = _laid_out(rng, street, number, postcode, town)
    case = rng.choices((str, str.lower, str.upper), weights=(6, 3, 1))[0]
    letters = rng.choices((str, _without_accents, _umlauts_written_out), weights=(6, 2, 2))[0]
    return Typed(*(case(letters(cell)) for cell in cells))


def _laid_out(rng: random.Random, street: str, number: str, postcode: str, town: str) -> Typed:
    houses = ("{0} {1}", "{0}{1}", "{0}, {1}", "{1} {0}", "{0} Nr. {1}", "{0}  {1} ")
    house = rng.choices(houses, weights=(70, 6, 6, 10, 4, 4))[0].format(street, number)
    house = house if number else street
    if postcode.isdecimal() and rng.random() < 0.05:
        postcode = f"D-{postcode}"
    place = f"{postcode} {town}" if rng.random() < 0.85 else f"{town} {postcode}"
    country = ", Deutschland" if postcode and rng.random() < 0.1 else ""
    layouts = [
        Typed(f"{house}, {place}{country}"),
        Typed(f"{house} {place}"),
        Typed(f"{place}, {house}"),
        Typed(house, "", postcode, town),
        Typed(street, number, postcode, town),
    ]
    return rng.choices(layouts, weights=(40, 12, 5, 25, 18))[0]


def _slipped(rng: random.Random, text: str) -> str:
    """A letter dropped, doubled or swapped with the next, or a key beside it hit."""
    at = rng.choice([k for k, letter in enumerate(text) if letter.isalpha()])
    before, letter, after = text[:at], text[at], text[at + 1 :]
    row = next((row for row in _KEYBOARD if letter.lower() in row), "ae")
    key = max(0, row.find(letter.lower()))
    beside = rng.choice(row[max(0, key - 1) : key] + row[key + 1 : key + 2])
    slips = (after, letter * 2 + after, after[:1] + letter + after[1:])
    return before + rng.choice((*slips, beside + after, letter + beside + after))


def _without_accents(text: str) -> str:
    return unicodedata.normalize("NFD", text.replace("ß", "ss")).encode("ascii", "ignore").decode()


def _umlauts_written_out(text: str) -> str:
    pairs = zip("äöüÄÖÜß", ("ae", "oe", "ue", "Ae", "Oe", "Ue", "ss"), strict=True)
    return text.translate({ord(letter): written for letter, written in pairs})
