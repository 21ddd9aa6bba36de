"""Runs on a Dask cluster. A case travels with its distances, so no disk need be shared."""

import importlib
import re
import time
import uuid
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import Any

from core.errors import InputError
from core.experiments.case import Case
from core.experiments.outcome import Outcome, failure
from core.runs.ledger import FAULT, log_fault
from workers.experiments.remote import attempt
from workers.experiments.runner import Ended, News

_POLL_SECONDS, _CENSUS_SECONDS, _ANSWER_SECONDS, _CONNECT_SECONDS = 0.01, 1.0, 5.0, 10.0
_WAIT_SECONDS, _FAREWELL_SECONDS = 0.05, 1.0
_NOTICE_SECONDS, _GIVE_UP_SECONDS = 15.0, 120.0  # of silence; a busy scheduler may pause
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:.]+\]):(?P<port>[0-9]{1,5})")
_QUEUED_PER_THREAD = 2  # enough to keep workers busy, without sending every matrix at once


def run_on_cluster(cases: Sequence[Case], stop: Event, address: str) -> Generator[News, None, None]:
    """Any call to Dask may block for good, so a thread makes them, and can be left behind."""
    if any(case.options.workers != 1 for case in cases):
        raise InputError("On a cluster each run has one core, so 'workers' must be 1.")
    distributed = _dask_for(address)
    reports: SimpleQueue[News | Exception | None] = SimpleQueue()
    over = Event()

    def converse() -> None:
        try:
            for news in _dispatch(cases, over, distributed, address):
                reports.put(news)
        except Exception as error:
            reports.put(error)

    thread = Thread(target=converse, name="dask-client", daemon=True)
    thread.start()
    try:
        yield from _relay(reports, len(cases), stop, address)
    finally:
        over.set()
        thread.join(_FAREWELL_SECONDS)


def _relay(
    reports: SimpleQueue[News | Exception | None], left: int, stop: Event, address: str
) -> Iterator[News]:
    """Silence is counted in waits, not read off the clock, which also runs while we are asleep."""
    silence, noticed = 0.0, False
    while left and not stop.is_set():
        try:
            news = reports.get(timeout=_WAIT_SECONDS)
        except Empty:
            silence += _WAIT_SECONDS
            if silence >= _GIVE_UP_SECONDS:
                raise InputError(
                    f"The scheduler at {address} has stopped answering. "
                    "The finished runs are saved."
                ) from None
            if silence >= _NOTICE_SECONDS and not noticed:
                noticed = True
                yield f"The scheduler at {address} does not answer. Waiting for it."
            continue
        silence, noticed = 0.0, False
        if isinstance(news, Exception):
            raise news
        if news is not None:
            left -= isinstance(news, Ended)
            yield news


def _dispatch(
    cases: Sequence[Case], over: Event, distributed: Any, address: str
) -> Iterator[News | None]:
    """The scheduler gives a lost worker's runs to another, and each answer is taken once.

    None is a sign of life.
    """
    waiting = deque(cases)
    sent: dict[Any, Case] = {}  # by their futures
    threads, census_due = -1, 0.0
    with _connect(distributed, address) as client:  # closing it cancels the runs under way
        while (waiting or sent) and not over.wait(_POLL_SECONDS):
            if time.monotonic() >= census_due:
                census_due = time.monotonic() + _CENSUS_SECONDS
                before, threads = threads, _count_threads(client, address)
                yield None
                if before and not threads:
                    yield f"The scheduler at {address} has no workers. Waiting for one."
            while waiting and len(sent) < _QUEUED_PER_THREAD * threads:
                case = waiting.popleft()
                sent[_submit(case, client, address)] = case
            for future in [future for future in sent if future.done()]:
                outcome = _collect(future, client, address)
                yield Ended(sent.pop(future), outcome) if outcome else None


def _dask_for(address: str) -> Any:
    try:
        distributed = importlib.import_module("distributed")
    except ImportError:
        raise InputError(
            "A cluster needs Dask, which is not installed. Install Toursmith with its "
            "'cluster' extra: pip install '.[cluster]'."
        ) from None
    # Given no address, Dask starts a cluster of its own; given a bad one, it hangs at exit.
    found = _ADDRESS.fullmatch(address)
    if not found or int(found["port"]) > 65535:
        raise InputError(f"'{address}' is not an address such as tcp://host:8786.")
    if address.startswith("tls:") and not distributed.Security().tls_client_cert:
        raise InputError(f"{address} needs TLS certificates, and Dask's settings name none.")
    return distributed


def _connect(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise InputError(f"No Dask scheduler answers at {address}.") from error


def _count_threads(client: Any, address: str) -> int:
    with suppress(OSError, RuntimeError, AttributeError):
        if client.status == "running":
            return sum(client.nthreads().values())
    raise InputError(f"The scheduler at {address} is gone. The finished runs are saved.")


def _submit(case: Case, client: Any, address: str) -> Any:
    key = f"toursmith-{uuid.uuid4().hex}"  # so that Dask never takes one run for another
    try:
        return client.submit(attempt, case.problem, case.options, key=key)
    except Exception:
        _count_threads(client, address)
        raise


def _collect(future: Any, client: Any, address: str) -> Outcome | None:
    """None where the answer was lost with its worker, and is being made again."""
    try:
        outcome: Outcome = future.result(timeout=_ANSWER_SECONDS)
    except Exception as error:  # the run's own, or Dask's after it has killed several workers
        _count_threads(client, address)
        if isinstance(error, TimeoutError) and future.status != "error":
            return None
        return failure(error)
    if FAULT in (outcome.reason or ""):  # the user's log is here, and the evidence over there
        log_fault(f"The details are in the log of a Dask worker of {address}.")
    return outcome
