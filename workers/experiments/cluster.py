"""Runs on a Dask cluster. A case travels with its distances, so no disk need be shared."""

import importlib
import re
import time
import uuid
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from threading import Event
from typing import Any

from core.errors import InputError
from core.experiments.case import Case
from core.experiments.outcome import Outcome, failure
from core.runs.ledger import FAULT, log_fault
from workers.experiments.remote import attempt
from workers.experiments.runner import Ended, News

_POLL_SECONDS, _CENSUS_SECONDS, _ANSWER_SECONDS, _CONNECT_SECONDS = 0.01, 1.0, 5.0, 10.0
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:.]+\]):(?P<port>[0-9]{1,5})")
_QUEUED_PER_THREAD = 2  # enough to keep workers busy, without sending every matrix at once


def run_on_cluster(cases: Sequence[Case], stop: Event, address: str) -> Generator[News, None, None]:
    """The scheduler gives a lost worker's runs to another, and each answer is taken once."""
    if any(case.options.workers != 1 for case in cases):
        raise InputError("On a cluster each run has one core, so 'workers' must be 1.")
    waiting = deque(cases)
    sent: dict[Any, Case] = {}  # by their futures
    threads, census_due = -1, 0.0
    with _connect(address) as client:  # closing it cancels the runs under way
        while (waiting or sent) and not stop.is_set():
            time.sleep(_POLL_SECONDS)  # not `stop.wait`, whose lock a signal handler may need
            if time.monotonic() >= census_due:
                census_due = time.monotonic() + _CENSUS_SECONDS
                before, threads = threads, _count_threads(client, address)
                if before and not threads:
                    yield f"The scheduler at {address} has no workers. Waiting for one."
            while waiting and len(sent) < _QUEUED_PER_THREAD * threads:
                case = waiting.popleft()
                sent[_submit(case, client, address)] = case
            for future in [future for future in sent if future.done()]:
                if outcome := _collect(future, client, address):
                    yield Ended(sent.pop(future), outcome)


def _connect(address: str) -> Any:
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
