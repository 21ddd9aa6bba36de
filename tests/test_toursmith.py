"""The one import for scripts."""

import re
import subprocess
import sys

import pytest

import toursmith
from tests.support.data import ROOT


def test_it_has_exactly_the_names_of_the_manual():
    rows = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/python.md").read_text("utf-8"), re.M)
    names = {name for row in rows for name in re.findall(r"(?:^|, )`(\w+)", row)}
    assert names == set(toursmith.__all__)
    assert names <= vars(toursmith).keys()


@pytest.mark.parametrize("module", ["toursmith", "cli.app"])
def test_importing_loads_no_library_that_can_wait(module):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT).split()
    assert module in loaded
    assert not {"PySide6", "numba", "llvmlite", "highspy", "msgspec"}.intersection(loaded)
