"""Times and windows as people write them.

A plain number stays as it is. Whatever has a unit becomes minutes, so a time of day counts from
midnight, and `25:30` is the next morning.
"""

import math
import re
import unicodedata
from typing import NamedTuple

from core.errors import InputError

_UNIT_WORDS = {
    1440.0: "d day days tag tage jour jours",
    60.0: "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur",
    1.0: "m min mins mn minute minutes minuten minutos minuti",
    1 / 60: "s sec secs second seconds sek sekunden seconde secondes",
}
MINUTES_IN = {word: size for size, words in _UNIT_WORDS.items() for word in words.split()}

_AMOUNT = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)"
_PLAIN = re.compile(rf"[-+]?{_AMOUNT}(?:e[-+]?[0-9]+)?")
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_CLOCK = re.compile(
    r"(?P<hours>[0-9]{1,3})(?:(?P<mark>[:.])(?P<minutes>[0-9]{2})"
    r"(?::(?P<seconds>[0-9]{2}(?:[.,][0-9]+)?))?)? ?(?P<word>[ap]\.? ?m\.?|uhr|o'clock|h|hrs?)?"
)
_PART = re.compile(rf"({_AMOUNT}) ?([a-z]*)\.?,? ?")
_ISO = re.compile(  # ISO 8601, without the months and years that have no one length
    rf"p(?=.)({_AMOUNT}d)?(t(?=.)({_AMOUNT}h)?({_AMOUNT}m)?({_AMOUNT}s)?)?"
)
_NAMED = {"noon": 720.0, "midday": 720.0, "midi": 720.0, "mittag": 720.0, "midnight": 1440.0}
_FROM = r"(?:from|after|between|not before|ab|von|nach|zwischen|de|des|apres|entre|a partir de|>=?)"
_UNTIL = r"(?:until|till|to|before|by|bis|vor|avant|jusqu'a|<=?)"
_DIVIDER = re.compile(
    rf"(?<![0-9]e)-+|\.\.+|~|(?<![a-z])(?:{_UNTIL}|and|und|et|a(?= [0-9]))(?![a-z])"
)
_ANY_TIME = re.compile(r"-*|any ?(time)?|all day|ganztags|ganztagig|jederzeit|toute la journee")
_DASHES = str.maketrans("−–—’", "---'")


class Time(NamedTuple):
    value: float
    has_unit: bool  # and so is in minutes


class Window(NamedTuple):
    earliest: float | None  # None where that side is open
    latest: float | None
    has_unit: bool


def parse_time(text: str) -> Time:
    """A time of day or a length of time: 90, 8:30, 8.30 am, 8h30, 14 Uhr, 1.5 h, PT1H5M."""
    if (time := _time(_tidy(text))) is None:
        raise InputError(f"'{_short(text)}' is not a time such as 8:30, 45 min or 1.5 h.")
    return time


def parse_window(text: str) -> Window:
    """Two times, or one side alone: 8:00-12:00, 9am to 5pm, 8-12 Uhr, from 14:00, before noon."""
    tidy = _tidy(text)
    if _ANY_TIME.fullmatch(tidy):
        return Window(None, None, False)
    bare = re.sub(rf"^{_FROM}(?![a-z]) ?", "", tidy.strip("[]()"))
    sides = [side.strip() for side in _DIVIDER.split(bare)]
    if len(sides) == 1:
        sides = [*sides, ""] if bare != tidy.strip("[]()") else re.split(r"[,;] ?| ", bare)
        if len(sides) == 2 and bare == tidy and not all(":" in side for side in sides):
            sides = []  # "8,5" and "8 30" are no windows
    if len(sides) > 2 and _DIVIDER.search(bare):
        raise InputError(f"'{_short(text)}' is not one window. Give one, such as 8:00-12:00.")
    times = _pair(*sides) if len(sides) == 2 else None
    if times is None:
        raise InputError(f"'{_short(text)}' is not a window such as 8:00-12:00 or 'before 10:00'.")
    earliest, latest = (None if time is None else time.value for time in times)
    has_unit = any(time.has_unit for time in times if time)
    if earliest is not None and latest is not None and latest < earliest:
        hint = " For the next morning, count on: 25:30." if has_unit else ""
        raise InputError(f"The window '{_short(text)}' ends before it begins.{hint}")
    return Window(earliest, latest, has_unit)


def _pair(first: str, last: str) -> tuple[Time | None, Time | None] | None:
    """A bare number takes its unit from the other side, as in "8-12 Uhr" and "9-5pm"."""
    start, end = _time(first), _time(last)
    if (first and start is None) or (last and end is None):
        return None
    if start is None or end is None:
        return start, end
    if not end.has_unit and start.has_unit:
        end = _like(last, first) or end
    elif end.has_unit and not start.has_unit:
        start = _like(first, last) or start
    if re.search(r"p\.? ?m\.?$", last) and not first[-1].isalpha():
        later = Time(start.value + 720, True)
        start = later if 60 <= start.value < 720 and later.value < end.value else start
    return start, end


def _like(number: str, other: str) -> Time | None:
    unit = re.search(r"[a-z]*$", other)
    if unit and MINUTES_IN.get(unit[0], 60) != 60 and not re.search("[a-z].*[0-9]", other):
        return _time(f"{number} {unit[0]}")
    return _time(f"{number} uhr") or _time(f"{number} h")


def _time(text: str) -> Time | None:
    if _PLAIN.fullmatch(text):
        value = float(text.replace(",", "."))
        return (
            Time(value, False) if math.isfinite(value) and not _TWO_READINGS.match(text) else None
        )
    if _ISO.fullmatch(text):
        text = text[1:].replace("t", "")
    minutes = _NAMED.get(text.removeprefix("12 "))
    if minutes is None:
        clock = _CLOCK.fullmatch(text)
        decimal_hours = clock and clock["mark"] == "." and (clock["word"] or "").startswith("h")
        minutes = _on_the_clock(clock) if clock and not decimal_hours else _in_parts(text)
    return None if minutes is None or not math.isfinite(minutes) else Time(minutes, True)


def _on_the_clock(clock: re.Match[str]) -> float | None:
    hours, minutes = int(clock["hours"]), int(clock["minutes"] or 0)
    seconds, half = float((clock["seconds"] or "0").replace(",", ".")), (clock["word"] or " ")[0]
    if minutes > 59 or seconds >= 60 or (half == "a" and hours > 12):
        return None
    if half in "ap" and hours <= 12:
        hours = hours % 12 + 12 * (half == "p")
    return 60.0 * hours + minutes + seconds / 60


def _in_parts(text: str) -> float | None:
    """Amounts in ever smaller units. The minutes after hours need none, as in "8h30"."""
    total, before, at = 0.0, math.inf, 0
    while at < len(text):
        if not (part := _PART.match(text, at)):
            return None
        amount = float(part[1].replace(",", "."))
        size = 1.0 if not part[2] and before == 60 and amount < 60 else MINUTES_IN.get(part[2])
        if size is None or size >= before:
            return None
        total, before, at = total + in_minutes(amount, size), size, part.end()
    return total if at else None


def in_minutes(amount: float, size: float) -> float:
    """So many units of `size` minutes, rounded so that 1.1 h is not 66.00000000000001."""
    return amount if size == 1 else round(amount * size, 9)


def _tidy(text: str) -> str:
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join("".join(letters).translate(_DASHES).lower().split())


def _short(text: str) -> str:
    return " ".join(text.split())[:60]
