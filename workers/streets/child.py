"""A program that cannot outlive Toursmith, however Toursmith ends."""

import logging
import subprocess
import sys
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread

import psutil

from core.errors import InputError
from core.streets.watch import POLL_SECONDS

# The shell becomes the program, and leaves a subshell that waits on our pipe. The system closes the
# pipe when we end, and the subshell then kills the process group, which holds just these two.
_TETHER = 'exec 3<&0; (read _ <&3; kill -s KILL -- -$$) >/dev/null 2>&1 & exec "$@" 3<&- </dev/null'

_log = logging.getLogger(__name__)


class Child:
    def __init__(self, command: Sequence[str | Path], environment: Mapping[str, str]) -> None:
        self._name = Path(command[0]).stem
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW
        else:
            flags, command = 0, ["/bin/sh", "-c", _TETHER, self._name, *command]
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env=environment,
                encoding="utf-8",
                errors="replace",
                start_new_session=True,
                creationflags=flags,
            )
        except OSError as error:
            raise InputError(f"{self._name} cannot be started: {error.strerror}.") from error
        if sys.platform == "win32":
            from workers.streets.windows_job import tether

            tether(self._process.pid)
        self._last_lines: deque[str] = deque(maxlen=20)
        self._unread: SimpleQueue[str | None] = SimpleQueue()
        self._reader = Thread(target=self._read, name=self._name, daemon=True)
        self._reader.start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def lines(self) -> Iterator[str]:
        """What it prints until it ends, and an empty line whenever it is silent for a moment."""
        while True:
            try:
                if (line := self._unread.get(timeout=POLL_SECONDS)) is None:
                    return
            except Empty:
                line = ""
            yield line

    def failure(self) -> str | None:
        """Once it has ended: why, in its own words, unless it succeeded."""
        if (status := self._process.wait()) == 0:
            return None
        _log.error("%s ended with %s:\n%s", self._name, status, "\n".join(self._last_lines))
        errors = [line.partition("[error]")[2] for line in self._last_lines if "[error]" in line]
        if not errors and status == -9:
            return f"{self._name} was killed, perhaps for lack of memory"
        said = (errors[:1] or list(self._last_lines)[-1:] or [f"status {status}"])[0]
        return f"{self._name} says: {said.replace('[exception]', '').strip().rstrip('.')}"

    def lower_priority(self) -> None:
        low = psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else 8
        with suppress(psutil.Error):
            process = psutil.Process(self._process.pid)
            process.nice(low if sys.platform == "win32" else max(low, process.nice()))

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        assert self._process.stdin and self._process.stdout
        self._process.stdin.close()
        self._reader.join()
        self._process.stdout.close()

    def _read(self) -> None:
        for line in self._process.stdout or ():
            if text := line.replace("\x1b[0m", "").strip():
                self._last_lines.append(text)
                self._unread.put(text)
        self._unread.put(None)
