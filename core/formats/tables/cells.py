"""What one cell says: a number in any spelling, an angle, no road, or a name."""

import math
import re
import unicodedata
from contextlib import suppress

from core.errors import InputError
from core.model.times import parse_time

NO_ROAD_WORDS = frozenset(
    {"-", "--", "---", "–", "—", "−", "x", "×", "n/a", "#n/a", "n.a.", "na", "nan", "null", "none"}
    | {"inf", "+inf", "infinity", "∞", "+∞", "no road"}
)

_UNIT = r"km|mi|miles?|m|min|h|s|sec|eur|usd|[$€£¥]"
_DRESSED = re.compile(
    rf"'?(?P<open>\()?(?P<sign>[-+]?)(?P<before>[$€£¥]?) ?(?P<second_sign>-?)"
    rf"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)(?P<exponent>e[-+]?[0-9]+)?"
    rf" ?(?P<after>{_UNIT})?(?(open)\)|(?P<last_sign>-?))"
)
_DIGITS = {  # by decimal mark; a group of two is the Indian lakh
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{other}' ])(?:[0-9]{{2}}\1|[0-9]{{3}}\1)*[0-9]{{3}})"
        rf"(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}
_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_ANGLE = re.compile(
    rf"'?([nsew]?) ?([-+]?){_PART} ?"
    rf"(?:[°o:] ?(?:{_PART} ?[':′]? ?(?:{_PART} ?(?:\"|''|′′)?)?)?)? ?([nsew]?)"
)
_SIGNS = str.maketrans("−–’", "--'", "\u200b\u200e\u200f\ufeff")
_FINE_FRACTION = re.compile(r"[-+−]?[0-9]*[.,][0-9]{3,}(e[-+]?[0-9]+)?°?", re.IGNORECASE)
_MAY_BE_TIME = re.compile(r"\s*(PT?)?[0-9][0-9.,]*(:[0-9]{2}|\s?[dhjmstDHJMST])")
_TIME_OR_DATE = re.compile(
    r"[0-9]{1,2}([:h][0-9]{2}|(\.[0-9]{2})? ?([ap]m|h|uhr)$)|[0-9]{1,4}([-./])[0-9]{1,2}\4[0-9]{2}",
    re.IGNORECASE,
)
_TIME_PARTS = re.compile(r"(?<=[a-z.]) (?:and|und|et|y) |(?:(?<=day)|(?<=days)),? (?=[0-9]+:)")
_FORMULA = re.compile(r"'*[=+\-@]")


class Exact(str):
    """A workbook's number, written out. No decimal mark has any say in it."""

    __slots__ = ()


class Shown(Exact):
    """One that its cell shows with leading zeros, as a postcode is."""

    shown: str


class Duration(Exact):
    """The minutes of a cell such as "1 h 5 min" or "1:05"."""

    __slots__ = ()


def as_duration(cell: str) -> Duration | None:
    """If the cell is a time with a unit. In "5 m" that is metres."""
    if _MAY_BE_TIME.match(cell) and not re.fullmatch(r"[0-9.,\s]*m", cell.strip().lower()):
        with suppress(InputError):
            parts = _TIME_PARTS.split(" ".join(cell.split()))
            return Duration(sum(parse_time(part).value for part in parts))
    return None


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_SIGNS)
    return cell.strip().lower()


def number_and_unit(cell: str, decimal: str) -> tuple[float, str] | None:
    """The number under that decimal mark, if the cell holds one."""
    if isinstance(cell, Exact):
        return float(cell), ""
    match = _DRESSED.fullmatch(_tidy(cell))
    if not match or not _DIGITS[decimal].fullmatch(match["digits"]):
        return None
    whole, _, fraction = match["digits"].partition(decimal)
    size = float(f"0{re.sub('[^0-9]', '', whole)}.{fraction}0{match['exponent'] or ''}")
    negative = match["open"] or "-" in match.group("sign", "second_sign", "last_sign")
    return -size if negative else size, match["before"] or match["after"] or ""


def angle(cell: str, hemispheres: str) -> float | None:
    """Degrees, from 48.137, 48,137° or 48°8'13"N. `hemispheres` is "ns" or "ew"."""
    match = _ANGLE.fullmatch(_tidy(cell))
    if not match:
        plain = number_and_unit(cell, ".") or number_and_unit(cell, ",")
        return plain[0] if plain and not plain[1] else None
    before, sign, *parts, after = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    side = before + after
    if side not in ("", *hemispheres) or (side and sign) or max(minutes, seconds) > 60:
        return None
    size = degrees + minutes / 60 + seconds / 3600
    return -size if sign == "-" or side == hemispheres[1] else size


def rough_number(cell: str) -> float | None:
    """The number under either decimal mark, for telling the parts of a table apart."""
    if not cell:
        return None
    if cell.isascii() and cell.replace(".", "", 1).isdigit():
        return float(cell)
    found = number_and_unit(cell, ".") or number_and_unit(cell, ",")
    if found is None and "°" in cell:
        return angle(cell, "ns") or angle(cell, "ew")
    return None if found is None else found[0]


def is_number(cell: str) -> bool:
    return rough_number(cell) is not None


def is_fine_fraction(cell: str) -> bool:
    """Whether it has more decimals than a price or a rating, as a coordinate does."""
    return bool(_FINE_FRACTION.fullmatch(cell))


def is_time_or_date(cell: str) -> bool:
    return isinstance(cell, Duration) or bool(_TIME_OR_DATE.match(cell))


def is_no_road(cell: str) -> bool:
    return cell.strip().lower() in NO_ROAD_WORDS


def is_word(cell: str) -> bool:
    """Whether the cell holds something that cannot be a distance."""
    return bool(cell.strip()) and not is_number(cell) and not is_no_road(cell)


def is_void(cell: str) -> bool:
    """Whether the cell could lie on a matrix's diagonal."""
    return not cell.strip() or is_no_road(cell) or rough_number(cell) in (0, math.inf)


def defused(text: str) -> str:
    """Text for a CSV file, which no spreadsheet takes for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def restored(text: str) -> str:
    """The inverse of `defused`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def column_letter(column: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    rest, last = divmod(column, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)
