import logging
import os
import sys

import pytest
from hypothesis import HealthCheck, settings

from core.runs.ledger import FAULT

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # where Qt finds no font off screen by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%SYSTEMROOT%\Fonts"))

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "thorough", settings.get_profile("quick"), derandomize=False, max_examples=3000
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def own_state_folder(tmp_path_factory, monkeypatch):
    """No test reads or leaves logs and recovery files in the user's folders."""
    folder = tmp_path_factory.mktemp("state")
    monkeypatch.setenv("TOURSMITH_STATE", str(folder))
    return folder


@pytest.fixture(scope="session")
def ledger_log():
    """What ledgers log in this process, to which those of its workers report."""
    handler, lines = logging.Handler(), []
    handler.emit = lambda record: lines.append(record.getMessage())
    logging.getLogger("core.runs.ledger").addHandler(handler)
    return lines


@pytest.fixture(autouse=True)
def beaten_bounds(ledger_log, own_state_folder):
    """A test fails if routes beat a bound. One that provokes it clears this list afterwards."""
    yield ledger_log
    faults = ledger_log.copy()
    ledger_log.clear()
    for log in own_state_folder.glob("toursmith.log*"):  # of a command in a process of its own
        if log.is_file():
            faults += [line for line in log.read_text("utf-8").splitlines() if FAULT in line]
    assert not faults
