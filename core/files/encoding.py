"""Which encoding a text is in."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")  # the likeliest first
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
_EVERYDAY_SIGNS = "°–—’‘“”€£×·…\xa0"
_SAMPLE_BYTES = 16_384


def evident_encoding(head: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) <= max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def declared_encoding(head: bytes) -> str | None:
    """What an XML declaration says, unless that is Unicode, which the bytes have ruled out."""
    if match := re.match(rb"\s*<\?xml[^>]*encoding=.([-\w]+)", head):
        with suppress(LookupError, ValueError):
            name = match[1].decode()
            if "<".encode(name) == b"<" and "utf" not in name.lower():
                return name
    return None


def utf8_census(blocks: Iterable[bytes]) -> tuple[int, int]:
    """How many letters beyond ASCII are valid UTF-8, and how many bytes are not."""
    valid = stray = 0
    for text in codecs.iterdecode(blocks, "utf-8", "surrogateescape"):
        if not text.isascii():
            letters = len(text.encode("utf-8", "ignore").decode())
            valid += letters - len(text.encode("ascii", "ignore"))
            stray += len(text) - letters
    return valid, stray


def likeliest_code_page(blocks: Iterable[bytes]) -> str:
    """A guess from the words that hold bytes beyond ASCII.

    A few names are too little for letter statistics, so among the Latin pages the one wins whose
    words look most like words. Other scripts show in runs of such bytes, and go to statistics.
    """
    sample = b""
    for block in blocks:
        if not block.isascii() and len(sample) < _SAMPLE_BYTES:
            words = re.findall(rb"[@-\xff]+", block)
            sample += b" ".join(word for word in words if not word.isascii()) + b" "
    sample = sample[:_SAMPLE_BYTES].rpartition(b" ")[0]
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs > len(sample) / 3:
        from charset_normalizer import from_bytes

        if match := from_bytes(sample, cp_isolation=_OTHER_PAGES).best():
            return match.encoding
    return min(_LATIN_PAGES, key=lambda page: _oddness(sample.decode(page, "replace")))


def _oddness(text: str) -> int:
    oddness = 0
    for before, letter, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if letter.isascii():
            continue
        if not letter.isalpha() or letter in "ƒˆºªµ":
            inside_word = after.isalpha() and letter not in "’–—\xa0"
            oddness += 2 * (letter not in _EVERYDAY_SIGNS or inside_word)
        elif letter.isupper():
            oddness += 2 * (before.islower() or (before.isupper() and after.islower()))
        else:
            oddness += before == " " and after.isalpha()
    return oddness
