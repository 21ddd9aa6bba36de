"""A socket cannot be interrupted, so a thread waits on it, and may be left behind."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import TypeVar

_T = TypeVar("_T")


def detached(request: Callable[[], _T], name: str) -> Future[_T]:
    """Unlike a pool's thread, this one lets no silent server delay other work, or the exit."""
    future: Future[_T] = Future()

    def run() -> None:
        try:
            future.set_result(request())
        except Exception as error:
            future.set_exception(error)

    Thread(target=run, name=name, daemon=True).start()
    return future
