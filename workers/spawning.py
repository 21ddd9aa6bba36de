"""Starts worker processes. It imports little, so that one can start while its parent loads."""

import gc
import multiprocessing
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.process import BaseProcess
from typing import TYPE_CHECKING, NamedTuple

from workers.interrupts import shielding_children

if TYPE_CHECKING:
    from workers.messages import Pipe


class Child(NamedTuple):
    process: BaseProcess
    pipe: "Pipe"

    def kill(self) -> None:
        with suppress(PermissionError):  # from Windows, if it is already ending
            self.process.kill()
        self.process.join()

    def release(self) -> None:
        self.pipe.close()
        self.process.close()


_early: list[Child] = []


def spawn() -> Child:
    return _early.pop() if _early else _start(None)


@contextmanager
def head_start(method: str) -> Iterator[None]:
    """The next worker starts now, and loads a method. It is ended if nobody asks for it."""
    with suppress(OSError):  # a run will say what is wrong
        _early.append(_start(method))
    try:
        yield
    finally:
        while _early:
            child = _early.pop()
            child.kill()
            child.release()


def _start(method: str | None) -> Child:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(
        target=_live, args=(theirs, method), name="toursmith-worker", daemon=True
    )
    with theirs, shielding_children():
        process.start()
    return Child(process, ours)


def _live(pipe: "Pipe", method: str | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    gc.disable()  # until the first method is ready: what loads until then stays for good
    from workers.serve import serve

    serve(pipe, method)
