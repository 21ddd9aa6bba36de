"""Keeps Ctrl-C away from the workers and their pipes, so that it only asks a run to stop."""

import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from typing import TypeVar, TypeVarTuple

Answer = TypeVar("Answer")
Arguments = TypeVarTuple("Arguments")

_CONSOLE = threading.Lock()  # Windows has one switch for all the threads of a process


def resumed(call: Callable[[*Arguments], Answer], *arguments: *Arguments) -> Answer:
    """Wait on a pipe again after Ctrl-C's handler has run, as Python does except on Windows."""
    while True:
        with suppress(InterruptedError):
            return call(*arguments)


@contextmanager
def shielding_children() -> Iterator[None]:
    """A child started meanwhile is deaf to Ctrl-C from birth, so even while it is importing."""
    if sys.platform == "win32":
        set_handler = ctypes.WinDLL("kernel32").SetConsoleCtrlHandler
        with _CONSOLE:
            set_handler(None, True)
            try:
                yield
            finally:
                set_handler(None, False)
    else:
        resource_tracker.ensure_running()  # which resets the mask when it starts
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)
