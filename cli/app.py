"""Reads the command line, and turns every failure into a sentence and an exit status."""

import argparse
import importlib
import io
import logging
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import NoReturn

from cli.flags import flag_for
from cli.terminal import say
from core.errors import InputError, worded
from core.log import start_log
from core.version import VERSION
from resources import EXAMPLES
from workers.spawning import head_start

COMMANDS = ("solve", "check", "convert", "experiment", "prepare")  # modules of this package

_NO_ROUTES, _BAD_INPUT, _FAULT = 1, 2, 70
_WITHOUT_A_FILE = (str(EXAMPLES / "path7.atsp"), "--salesmen", "2")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See '{self.prog} --help'.")


def run(words: Sequence[str], open_window: Callable[[str | None], int]) -> int:
    """Carry out a command line. The caller supplies the window, so that Qt stays out of here."""
    _make_streams_safe()
    try:
        return _dispatch(list(words), open_window)
    except InputError as error:
        say(worded(error.message, flag_for))
        return _BAD_INPUT
    except KeyboardInterrupt:
        say("Interrupted.")
        return _NO_ROUTES
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        log = start_log()
        logging.getLogger(__name__).exception("The command %s failed", words)
        say(f"Toursmith met an unexpected {type(error).__name__}. The details are in {log}.")
        return _FAULT


def _dispatch(words: list[str], open_window: Callable[[str | None], int]) -> int:
    if not words or not (words[0] in COMMANDS or words[0].startswith("-")):
        if len(words) > 1:
            raise InputError(f"There is no command '{words[0]}'. They are: {', '.join(COMMANDS)}.")
        if _has_display():
            return open_window(words[0] if words else None)
        subject = "the file" if words else "an example"
        say(f"There is no display for the window, so {subject} is solved in the terminal.")
        words = ["solve", *(words or _WITHOUT_A_FILE)]
    with head_start("auto") if _solves_by_default(words) else nullcontext():
        arguments = _parser(words[:1] if words[0] in COMMANDS else COMMANDS).parse_args(words)
        start_log()
        status: int = arguments.run(arguments)
    sys.stdout.flush()
    return status


def _solves_by_default(words: Sequence[str]) -> bool:
    return words[0] == "solve" and not any(
        w.startswith(("--method", "--help", "-h")) for w in words
    )


def _parser(names: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    """Only the commands that are named get loaded."""
    parser = _Parser(
        prog="toursmith",
        usage="toursmith [FILE]\n       toursmith COMMAND ...",
        description="Plans routes for one or many travelling salesmen, and proves how good they "
        "are. Without a command, it opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"Toursmith {VERSION}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", prog="toursmith", required=True
    )
    for name in names:
        importlib.import_module(f"cli.{name}").add_parser(commands)
    for subparser in commands.choices.values():
        subparser.allow_abbrev = False  # else a new option could break a script's abbreviation
    return parser


def _has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))


def _make_streams_safe() -> None:
    """A windowed build has no streams, and a terminal may lack the letters of a city's name."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "w"), encoding="utf-8"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
