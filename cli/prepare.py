"""`toursmith prepare`: compile every kernel now, so that no run has to wait."""

import argparse
from typing import Any

from cli.progress import ProgressLine
from cli.terminal import say
from core.methods.table import METHODS
from workers.crew import CrewError
from workers.pool import Pool


def add_parser(commands: Any) -> None:
    summary = "compile every kernel now, which otherwise happens on first use"
    commands.add_parser("prepare", help=summary, description=summary).set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    try:
        with Pool() as pool, ProgressLine() as progress:
            for method in METHODS:
                for event in pool.prepare(method):
                    progress.follow(event)
    except CrewError as error:
        say(str(error))
        return 1
    print("Every method is ready.")
    return 0
