"""The plain meaning of a term, for a tooltip. The manual's glossary is its only source."""

import re
from functools import cache

from resources import MANUAL


def meaning(term: str) -> str:
    """The first paragraph under the term's heading."""
    return _meanings()[term]


@cache
def _meanings() -> dict[str, str]:
    text = (MANUAL / "glossary.md").read_text("utf-8")
    entries = re.findall(r"^### ([^\n]+)\n\n(.+?)(?:\n\n|\Z)", text, re.MULTILINE | re.DOTALL)
    return {term: " ".join(paragraph.split()) for term, paragraph in entries}
