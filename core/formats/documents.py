"""JSON and XML, parsed without keeping other threads waiting, and failing in plain words."""

import json
from collections.abc import Iterable
from typing import Any

from core.errors import InputError
from core.formats import limits
from core.formats.source import Source


def read_json(source: Source) -> Any:
    for _ in source.blocks(limits.MOST_DOCUMENT_BYTES):
        pass
    return parse_json(source.lines())


def parse_json(pieces: Iterable[str]) -> Any:
    try:
        # The parser is C and holds the GIL throughout, but for the calls to a Python hook.
        return json.loads("".join(pieces), object_hook=lambda members: members)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})."
        ) from error
    except (RecursionError, OverflowError) as error:
        raise InputError("The JSON is nested too deeply.") from error
