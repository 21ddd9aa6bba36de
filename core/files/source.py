"""A file or a pasted text, unpacked and decoded in this one place, and never held whole."""

import codecs
import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO, Self, cast

from core.errors import Advice, InputError, located
from core.files import limits
from core.files.encoding import (
    declared_encoding,
    evident_encoding,
    likeliest_code_page,
    utf8_census,
)
from core.files.progress import Progress, watched

BLOCK = 1 << 17  # what one call may work through without keeping other threads waiting
_HEAD = 1 << 13
_MOST_WARNINGS = 20


class Source:
    """What a reader reads, as often as it needs, and where it leaves its warnings."""

    def __init__(
        self,
        name: str,
        content: Path | bytes,
        encoding: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.name, self.progress = name, progress
        self.warnings: list[str] = []
        self._content = content
        self._asked_encoding = encoding
        self._errors = "strict"
        self._member: str | None = None
        plain = Path(name[:-3] if name.lower().endswith(".gz") else name)
        self.stem, self.suffix = plain.stem, plain.suffix.lower()

    @classmethod
    def of_file(
        cls, path: Path | str, encoding: str | None = None, progress: Progress | None = None
    ) -> Self:
        path = Path(path)
        try:
            if path.is_dir():
                raise InputError(f"{path} is a folder, not a file.")
            if path.is_file():
                return cls(path.name, path, encoding, progress)
            with path.open("rb") as pipe:  # which cannot be read twice
                content = pipe.read(limits.MOST_DOCUMENT_BYTES + 1)
        except FileNotFoundError:
            raise InputError(f"There is no file {path}.") from None
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error
        limits.check_bytes(len(content), limits.MOST_DOCUMENT_BYTES)
        return cls(path.name, content, encoding, progress)

    @classmethod
    def of_text(cls, text: str, name: str, progress: Progress | None = None) -> Self:
        return cls(name, text.encode("utf-8", "replace"), "utf-8", progress)

    def member(self, name: str) -> Self:
        """One file of this zip archive. Its warnings are the archive's."""
        inner = type(self)(self.name, self._content, self._asked_encoding, self.progress)
        inner.warnings, inner._member = self.warnings, name
        return inner

    def report(self, share: float) -> None:
        """For a reader's work that reads no bytes. Reading them is reported without asking."""
        if self.progress:
            self.progress(min(share, 1.0))

    def warn(self, warning: str) -> None:
        if warning not in self.warnings and len(self.warnings) <= _MOST_WARNINGS:
            last = len(self.warnings) == _MOST_WARNINGS
            self.warnings.append("Further warnings are not shown." if last else warning)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Whatever goes wrong inside becomes an `InputError` that opens with the file's name."""
        try:
            yield
        except InputError as error:
            error.args = (located(self.name, error.message),)
            raise
        except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile) as error:
            raise InputError(f"{self.name}: The packed data is damaged or cut short.") from error
        except UnicodeError as error:
            text = (
                f"{self.name}: The text is not valid {self.encoding}. "
                "Save it again as UTF-8, or name its encoding."
            )
            raise InputError(Advice(text, "encoding")) from error
        except OSError as error:
            raise InputError(f"Cannot read {self.name}: {error.strerror or error}.") from error
        except RecursionError as error:
            raise InputError(f"{self.name}: Its parts are nested too deeply.") from error
        except MemoryError as error:
            raise InputError(f"{self.name}: There is not enough memory to read it.") from error

    @contextmanager
    def binary(self, most: int | None = None) -> Iterator[IO[bytes]]:
        content = self._content
        with io.BytesIO(content) if isinstance(content, bytes) else content.open("rb") as plain:
            size = plain.seek(0, io.SEEK_END)
            limits.check_bytes(size, most)
            plain.seek(0)
            file = watched(plain, size, self.report) if self.progress else plain
            packed = file.read(2) == b"\x1f\x8b"
            file.seek(0)
            unpacked = cast(IO[bytes], gzip.GzipFile(fileobj=file)) if packed else file
            if self._member is None:
                yield unpacked
            else:
                with _opened(unpacked) as archive, archive.open(self._member) as member:
                    yield member

    @contextmanager
    def archive(self) -> Iterator[zipfile.ZipFile]:
        """The file as a zip archive, whose members never yield more than they declare."""
        with self.binary() as file, _opened(file) as archive:
            yield archive

    def blocks(self, most: int | None = None) -> Iterator[bytes]:
        with self.binary(most) as file:
            while block := file.read(BLOCK):
                limits.check_bytes(file.tell(), most)
                yield block

    @cached_property
    def head(self) -> bytes:
        with self.binary() as file:
            return file.read(_HEAD)

    @cached_property
    def opening(self) -> str:
        """The start of the text, decoded well enough to tell formats apart."""
        text = self.head.decode(evident_encoding(self.head) or "utf-8", "replace")
        return text.lstrip("\ufeff").replace("\r", "\n").lstrip()

    @cached_property
    def encoding(self) -> str:
        if self._asked_encoding:
            try:
                "".encode(self._asked_encoding)
            except (LookupError, ValueError):
                raise InputError(f"There is no encoding '{self._asked_encoding}'.") from None
            return codecs.lookup(self._asked_encoding).name
        if evident := evident_encoding(self.head):
            return evident
        valid, stray = utf8_census(self.blocks())
        if stray and (declared := declared_encoding(self.head)):
            return declared
        if valid >= 2 * stray:
            if stray:
                self.warn("Some bytes are not UTF-8 like the rest, and show as \ufffd.")
                self._errors = "replace"
            return "utf-8"
        page = likeliest_code_page(self.blocks())
        self.warn(
            Advice(
                f"The text is not UTF-8, and was read as {page}. "
                "If names look wrong, choose another encoding.",
                "encoding",
            )
        )
        return page

    def pieces(self, most: int | None = None) -> Iterator[str]:
        """The text in pieces that may end anywhere."""
        return codecs.iterdecode(self.blocks(most), self.encoding, self._errors)

    def lines(self) -> Iterator[str]:
        """The lines, each with a plain line feed whatever ended it."""
        size = 0
        with self.binary() as file, io.TextIOWrapper(file, self.encoding, self._errors) as text:
            while line := text.readline(limits.LONGEST_LINE):
                size += len(line)
                if size > limits.MOST_BYTES:
                    limits.check_bytes(size)
                if len(line) == limits.LONGEST_LINE:
                    raise InputError(f"A line is longer than {len(line) >> 20} MB, the limit.")
                if "\0" in line and "\0" in line.rstrip("\0"):
                    raise InputError("This is not text, nor any other format that can be read.")
                yield line.lstrip("\ufeff").rstrip("\0\x1a")  # DOS ends a file with Ctrl-Z


@contextmanager
def _opened(file: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(file) as archive:
            limits.check_bytes(sum(member.file_size for member in archive.infolist()))
            yield archive
    except (NotImplementedError, RuntimeError, UnicodeError) as error:
        raise InputError("The packed data is damaged, or locked by a password.") from error


def quoted(text: object) -> str:
    """A piece of a file as a message shows it: short, and on one line."""
    shown = "".join(letter if letter.isprintable() else " " for letter in str(text)[:61])
    return f"'{shown[:57]}...'" if len(shown) > 60 else f"'{shown}'"
