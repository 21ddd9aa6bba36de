"""The file in which an experiment saves each run as it ends.

It is JSON Lines: a header, then a line for each run. Lines are only ever added, so a crash can
cost no more than the line being written. Of two lines with one key, the later holds.
"""

import json
import os
from pathlib import Path
from typing import Any, Self

from core.errors import InputError
from core.experiments.case import Case, Suite
from core.experiments.outcome import Ending, Outcome
from core.files.atomic import replacing
from core.folders import state_folder

Record = dict[str, Any]

_FORMAT, _VERSION = "toursmith-experiment", 1


class Journal:
    def __init__(self, path: Path) -> None:
        self.path = path

    @classmethod
    def beside(cls, table: Path) -> Self:
        """The journal of an exported table, in either format."""
        return cls(table.with_suffix(".runs.jsonl"))

    @classmethod
    def of(cls, suite: Suite) -> Self:
        """The journal of a suite that has no table of its own, shared by window and terminal."""
        return cls(state_folder() / f"experiment-{suite.key}.runs.jsonl")

    def read(self) -> dict[str, Record]:
        """The saved runs by their cases' keys. A damaged line is as if it were not there."""
        try:
            header, *lines = self.path.read_bytes().splitlines() or [b""]
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except OSError as error:
            raise InputError(f"Cannot read {self.path}: {error.strerror}.") from error
        if header or lines:
            self._check(_parsed(header))
        return {str(entry["key"]): entry for entry in map(_parsed, lines) if "key" in entry}

    def append(self, case: Case, outcome: Outcome) -> None:
        """Returns when the line is on the disk."""
        from core.formats.project.records import answer_record  # msgspec would slow every start

        entry = {
            "key": case.key,
            "instance": case.name,
            "ending": outcome.ending,
            "reason": outcome.reason,
            "answer": outcome.result and answer_record(outcome.result),
        }
        try:
            if not (self.path.exists() and self.path.stat().st_size):
                self.rewrite(without=set())
            with self.path.open("ab+") as file:
                file.seek(-1, os.SEEK_END)
                torn = file.read(1) != b"\n"
                file.write(b"\n" * torn + json.dumps(entry).encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"Cannot write {self.path}: {error.strerror}.") from error

    def rewrite(self, without: set[str]) -> None:
        """Drop the runs with these keys, and keep every other line as it is."""
        with replacing(self.path) as draft:
            lines = self.path.read_bytes().splitlines()[1:] if self.path.exists() else []
            kept = [line for line in lines if str(_parsed(line).get("key")) not in without]
            header = json.dumps({"format": _FORMAT, "version": _VERSION}).encode()
            draft.write_bytes(b"\n".join([header, *kept, b""]))

    def _check(self, header: Record) -> None:
        if header.get("format") != _FORMAT:
            raise InputError(f"{self.path} is in the way: it is no journal of an experiment.")
        if header.get("version") != _VERSION:
            raise InputError(f"{self.path} was saved by a newer Toursmith than this one.")


def outcome_from(entry: Record, case: Case) -> Outcome | None:
    """None for a damaged entry, whose run is then made again."""
    from core.formats.project.records import result_from  # msgspec would slow every start

    try:
        result = result_from(entry["answer"], case.problem) if entry["answer"] else None
        return Outcome(Ending(entry["ending"]), result, entry["reason"] and str(entry["reason"]))
    except (KeyError, TypeError, ValueError, OverflowError):
        return None


def _parsed(line: bytes) -> Record:
    try:
        content = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}
