import sys

from tests.support.data import ROOT
from tests.support.smoke import run

IMPORT_ALL_BUT_THE_UNUSED = """
import importlib, pkgutil, sys
sys.path.append("packaging")
from trimming import UNUSED_MODULES
sys.modules.update(dict.fromkeys(UNUSED_MODULES))
for package in ("core", "workers", "gui", "cli"):
    for module in pkgutil.walk_packages([package], package + "."):
        print(importlib.import_module(module.name).__name__)
"""


def test_no_module_needs_what_the_bundle_leaves_out():
    imported = run(sys.executable, "-c", IMPORT_ALL_BUT_THE_UNUSED, cwd=ROOT).stdout.split()
    assert {"gui.app", "core.methods.branch_and_cut.engine"} <= set(imported)
