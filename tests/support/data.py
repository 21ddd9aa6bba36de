"""The checkout, and the TSPLIB files that the project does not carry."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TSPLIB = Path(os.environ.get("TSPLIB_DIR") or ROOT.parent / "shared" / "data" / "tsplib")


def tsplib_file(name):
    """The path of `name`, with or without its suffix. Skips the test where it is missing."""
    for suffix in ("", ".tsp", ".atsp", ".gz", ".tsp.gz", ".atsp.gz"):
        if (path := TSPLIB / f"{name}{suffix}").is_file():
            return path
    return pytest.skip(f"needs TSPLIB's {name}: name its folder in TSPLIB_DIR")
