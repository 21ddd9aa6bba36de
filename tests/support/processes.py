"""Real processes: the command line as a user starts it, and the workers behind it."""

import os
import subprocess
import sys
import time

import psutil

from tests.support.data import ROOT


def toursmith(*words, **environment):
    """Start the program in a process group of its own, as a shell would."""
    return subprocess.Popen(
        [sys.executable, str(ROOT / "main.py"), *map(str, words)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env={k: str(v) for k, v in (os.environ | environment).items() if v is not None},
        start_new_session=True,
    )


def worker_processes(parent=None):
    """The living workers of a process, oldest first."""
    children = sorted(psutil.Process(parent).children(), key=lambda child: child.pid)
    return [child for child in children if "--multiprocessing-fork" in _command(child)]


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_for(condition, seconds=60):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return outcome


def _command(process):
    try:
        return process.cmdline()
    except psutil.Error:
        return []
