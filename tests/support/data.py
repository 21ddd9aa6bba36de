"""The checkout, and the benchmark files that the project does not carry."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TSPLIB = Path(os.environ.get("TSPLIB_DIR") or ROOT.parent / "shared" / "data" / "tsplib")
VRP = Path(os.environ["VRP_DIR"]) if os.environ.get("VRP_DIR") else None


def tsplib_file(name):
    """The path of `name`, with or without its suffix. Skips the test where it is missing."""
    for suffix in ("", ".tsp", ".atsp", ".gz", ".tsp.gz", ".atsp.gz"):
        if (path := TSPLIB / f"{name}{suffix}").is_file():
            return path
    return pytest.skip(f"needs TSPLIB's {name}: name its folder in TSPLIB_DIR")


def vrp_files(pattern):
    """The vehicle routing benchmarks that match, such as "x/*.sol". Skips the test without any."""
    files = sorted(VRP.glob(pattern)) if VRP else []
    return files or pytest.skip(f"needs the benchmarks {pattern}: name their folder in VRP_DIR")
