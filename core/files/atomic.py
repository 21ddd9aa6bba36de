"""Writes that either finish or leave the old file whole."""

import io
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TextIO

from core.errors import InputError


@contextmanager
def replacing(path: Path | str) -> Iterator[Path]:
    """Yield an empty draft, with the same suffix, that takes the place of `path` at the end.

    A failure of the disk becomes an `InputError` that names `path`.
    """
    try:
        if Path(path).is_char_device() or Path(path).is_fifo():
            yield Path(path)
            return
        target = Path(os.path.realpath(path))  # a link stays a link
        if target.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only.")
        draft = target.with_name(f".toursmith-{secrets.token_hex(6)}{target.suffix}")
        draft.touch(exist_ok=False)
        try:
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            with suppress(OSError):  # there may be no old file, or no modes on this disk
                shutil.copymode(target, draft)
            try:
                draft.replace(target)
            except PermissionError as error:
                if sys.platform != "win32":
                    raise
                raise InputError(
                    f"Cannot write {path}: another program may have it open. Close it there."
                ) from error
        finally:
            draft.unlink(missing_ok=True)
    except FileNotFoundError as error:
        raise InputError(f"Cannot write {path}: its folder does not exist.") from error
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


@contextmanager
def as_text(file: BinaryIO, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Write text to an open file, which stays open. Line ends are written as they are given."""
    text = io.TextIOWrapper(file, encoding=encoding, errors="replace", newline="")
    try:
        yield text
    finally:
        text.detach()
