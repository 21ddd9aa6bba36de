"""Numbers and phrases, written one way in the window, the terminal and every file."""

import math
import unicodedata


def plain(value: float) -> int | float:
    """A whole number as an int, so that JSON and CSV show 225 and not 225.0."""
    return int(value) if float(value).is_integer() and abs(value) < 2**63 else float(value)


def figure(value: float) -> str:
    """A cost for people to read: whole numbers in full, others to about seven digits."""
    number = plain(value)
    if isinstance(number, int):
        return str(number)
    return f"{number:.2f}" if 1e5 <= abs(number) < 1e15 else f"{number:.7g}"


def percent(share: float) -> str:
    """A gap, rounded up so that "at most" stays true, and zero only if it is."""
    decimals = 2 if 0 < share < 0.01 else 1
    steps = max(share > 0, math.ceil(round(100 * share * 10**decimals, 6)))
    return f"{steps / 10**decimals:.{decimals}f} %"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A number with its noun, as in "1 stop" or "3 salesmen"."""
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def clock(minutes: float) -> str:
    """A time of day to the nearest minute, as in "08:30"; "25:30" is the next morning."""
    hours, rest = divmod(round(abs(minutes)), 60)
    return f"{'-' if minutes <= -0.5 else ''}{hours:02}:{rest:02}"


def span(minutes: float) -> str:
    """A length of time to the nearest minute, as in "45 min" or "1 h 05"."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02}" if hours else f"{rest} min"


def name_key(name: str) -> str:
    """What two spellings of a name share that differ in case, blanks or Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def sentence(text: str) -> str:
    """Text that opens with a mention of a city: "city 3" gets a capital, a name stays as it is."""
    return "C" + text[1:] if text.startswith("city ") else text
