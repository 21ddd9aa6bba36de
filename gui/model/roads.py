"""Real roads for the document: one router, used by other threads in turn, with progress."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from threading import Lock

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.solution import Routes
from core.model.streets import Streets
from core.model.ways import missing_ways
from core.streets.connection import host_of, is_address
from core.streets.tables import unfetched
from core.streets.watch import POLL_SECONDS, Watch
from workers.streets.router import Router

_UNANNOUNCED = 0.25  # seconds; quicker work would only make the status bar flicker


class Cancelled(InputError):  # noqa: N818
    """The user gave up waiting."""


class RoadsError(InputError):
    """A whole problem could not be put on roads, perhaps after a long wait."""


class Roads(QObject):
    """`measured` and `draw` are slow, and are for other threads."""

    progressed = Signal(str, object)  # what is being done, or "" once it is over, and its share
    found = Signal(str)  # stops that are far from a road, or cut off

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._named: set[str] = set()
        self._turn = Lock()
        self._router: Router | None = None
        self._cancellations = 0
        self._closed = False

    def allow(self, source: str) -> None:
        """The user has named this source, and knows what a server is sent."""
        self._named.add(source)

    def may_ask(self, source: str) -> bool:
        """A project may name any server, but positions go only where the user sent them."""
        return source in self._named or not is_address(source)

    def measured(self, problem: Problem) -> Problem:
        """With the rows and columns of the cities that are new, or have moved."""
        instance = problem.instance
        if instance.streets is None or not len(new := unfetched(instance)):
            return problem
        try:
            with self._using(instance.streets) as (router, watch):
                instance = router.measured(instance, watch)
                found = router.findings(instance, new, watch)
        except InputError as error:
            if isinstance(error, Cancelled) or len(new) < instance.size:
                raise
            raise RoadsError(error.message) from error
        if found:
            self.found.emit("\n\n".join(found))
        return replace(problem, instance=instance)

    def draw(self, instance: Instance, routes: Routes) -> bool:
        """Give the instance the ways of these routes, and say whether it lacked any."""
        if instance.streets is None or not missing_ways(instance, routes):
            return False
        with self._using(instance.streets) as (router, watch):
            router.draw(instance, routes, watch)
        return True

    @contextmanager
    def watching(self) -> Iterator[Watch]:
        """For slow work on another thread, which then shows its progress and can be cancelled."""
        cancellations, quiet_until = self._cancellations, time.monotonic() + _UNANNOUNCED

        def watch(doing: str, share: float | None) -> None:
            if self._closed or self._cancellations != cancellations:
                raise Cancelled("Cancelled. Nothing was changed.")
            if time.monotonic() > quiet_until:
                self.progressed.emit(doing, share)

        try:
            yield watch
        finally:
            self.progressed.emit("", None)

    def cancel(self) -> None:
        """End what has been begun."""
        self._cancellations += 1

    def release(self) -> None:
        """End our own server, unless it is in use."""
        if self._turn.acquire(blocking=False):
            try:
                if self._router:
                    self._router.close()
            finally:
                self._turn.release()

    def close(self) -> None:
        """Cancel all work, now and later. `release` follows once the threads have ended."""
        self._closed = True

    @contextmanager
    def _using(self, streets: Streets) -> Iterator[tuple[Router, Watch]]:
        source, travel = streets.source, streets.travel
        if not self.may_ask(source):
            raise InputError(
                f"The roads come from {host_of(source)}. To let Toursmith ask that server, "
                "confirm it under Edit › Real Roads."
            )
        with self.watching() as watch:
            while not self._turn.acquire(timeout=POLL_SECONDS):
                watch("Waiting for the roads", None)
            try:
                if self._router and (self._router.source, self._router.travel) != (source, travel):
                    self._router.close()
                    self._router = None
                self._router = self._router or Router(source, travel)
                yield self._router, watch
            finally:
                self._turn.release()
