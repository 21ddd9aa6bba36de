"""How far a reading has come, and the way to end it."""

import io
from collections.abc import Callable
from typing import IO, Any

# Hears the share of the file that is read, from 0 to 1, at least for every block. A reader may go
# through its file more than once, and the share then begins again.
Progress = Callable[[float], None]


class Cancelled(BaseException):
    """What a `Progress` raises to end the reading. No handler of faults takes it for one."""


def watched(file: IO[bytes], size: int, progress: Progress) -> IO[bytes]:
    """The file, telling its position whoever reads it: our own code, gzip or a library."""
    return io.BufferedReader(_Watched(file, size, progress), 1 << 16)


class _Watched(io.RawIOBase):
    def __init__(self, file: IO[bytes], size: int, progress: Progress) -> None:
        self._file, self._size, self._progress = file, size, progress

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        self._progress(self._file.tell() / max(self._size, 1))
        block = self._file.read(len(buffer))
        buffer[: len(block)] = block
        return len(block)
