"""Requests to one HTTP server: at a polite rate, with a time-out, retries and a way to cancel."""

import ipaddress
import time
from collections.abc import Callable
from concurrent.futures import wait
from typing import NamedTuple
from urllib.parse import urlsplit

from core.errors import InputError
from core.streets.waiting import detached
from core.streets.watch import POLL_SECONDS
from core.version import VERSION

USER_AGENT = f"Toursmith/{VERSION} (a desktop route planner)"

_BUSY = (408, 429, 500, 502, 503, 504)  # statuses that are worth another try
_LONGEST_PAUSE = 60.0
_MOST_BYTES = 256 << 20


class Patience(NamedTuple):
    """In seconds."""

    timeout: float = 30.0  # for a whole answer
    retries: tuple[float, ...] = (1.0, 4.0)  # the pause before each further try
    interval: float = 1.0  # between requests to another computer


class Answer(NamedTuple):
    status: int
    body: bytes
    retry_after: float


class ServerError(InputError):
    """The server gave no usable answer."""


def is_address(source: str) -> bool:
    """Whether `source` names a server, and not a map file."""
    return "://" in source


def host_of(address: str) -> str:
    """With its port, and without a password. Refuses what is no server's address."""
    try:
        parts = urlsplit(address)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts.netloc.rpartition("@")[2]
    except ValueError:
        pass
    raise InputError(f"A server's address is like http://localhost:5000, and not '{address}'.")


def is_on_this_computer(address: str) -> bool:
    host = urlsplit(address).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Connection:
    def __init__(self, address: str, patience: Patience) -> None:
        """`address` may end in a service's path, as a manual's examples do, and in a query."""
        self.name = f"The server {host_of(address)}"
        parts = urlsplit(address)
        root = parts.path.partition("/table/v1")[0].partition("/route/v1")[0].rstrip("/")
        self._root = f"{parts.scheme}://{parts.netloc}{root}"
        self._own_query = f"&{parts.query}" if parts.query else ""
        self._local, self._patience = is_on_this_computer(address), patience
        self._next_request = 0.0

    def get(self, request: str, tick: Callable[[], None]) -> Answer:
        """The first answer that another try would not better. `tick` may raise, to cancel."""
        import requests

        for pause in (*self._patience.retries, 0.0):
            while time.monotonic() < self._next_request:
                tick()
                time.sleep(POLL_SECONDS)
            try:
                answer = self._awaited(request, tick)
            except (TimeoutError, requests.Timeout):
                fault = f"gave no answer in {self._patience.timeout:g} s"
            except requests.exceptions.SSLError:
                raise ServerError(f"{self.name} offers no trusted, secure connection.") from None
            except requests.ConnectionError:
                fault = "cannot be reached"
            except requests.RequestException:
                fault = "broke off its answer"
            else:
                if answer.status not in _BUSY:
                    self._pause(0.0)
                    return answer
                fault = f"answered with the error {answer.status}"
                pause = max(pause, min(answer.retry_after, _LONGEST_PAUSE))
            self._pause(pause)
        raise ServerError(f"{self.name} {fault}, also when it was asked again.")

    def _pause(self, seconds: float) -> None:
        polite = 0.0 if self._local else self._patience.interval
        self._next_request = time.monotonic() + max(seconds, polite)

    def _awaited(self, request: str, tick: Callable[[], None]) -> Answer:
        deadline = time.monotonic() + self._patience.timeout
        tick()
        future = detached(lambda: self._fetched(request, deadline), "road-request")
        while not wait([future], POLL_SECONDS).done:
            tick()
            if time.monotonic() > deadline:
                raise TimeoutError
        return future.result()

    def _fetched(self, request: str, deadline: float) -> Answer:
        import requests

        with requests.Session() as session:
            session.trust_env = not self._local  # a proxy would take positions off this computer
            session.headers["User-Agent"] = USER_AGENT
            session.headers["Accept-Encoding"] = "identity" if self._local else "gzip"
            response = session.get(
                f"{self._root}/{request}{self._own_query}",
                timeout=self._patience.timeout,
                allow_redirects=False,  # the positions go to the named server alone
                stream=True,
            )
            with response:
                body = bytearray()
                for piece in response.iter_content(1 << 20):
                    body += piece
                    if time.monotonic() > deadline:
                        raise TimeoutError
                    if len(body) > _MOST_BYTES:
                        raise ServerError(f"{self.name} sent far more than was asked for.")
        asked = response.headers.get("Retry-After", "")
        return Answer(response.status_code, bytes(body), float(asked) if asked.isdecimal() else 0)
