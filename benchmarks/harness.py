"""What the benchmarks share: their cases, the choice of parts, and Markdown tables."""

import argparse
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from core.formats.reading import read_instance
from core.model.instance import Instance

Part = Callable[[argparse.Namespace], None]


def tsplib_path(name: str) -> Path:
    """An instance's file in the folder that `TSPLIB_DIR` names."""
    folder = Path(os.environ.get("TSPLIB_DIR", "tsplib"))
    for suffix in (".tsp", ".atsp", ".tsp.gz", ".atsp.gz"):
        if (path := folder / f"{name}{suffix}").is_file():
            return path
    sys.exit(f"There is no {name} in {folder}. Name the folder of TSPLIB files in TSPLIB_DIR.")


def tsplib(name: str) -> Instance:
    return read_instance(tsplib_path(name)).instance


class Table:
    """Prints each row as it comes, so that an interrupted benchmark keeps what it measured."""

    def __init__(self, title: str, *columns: str) -> None:
        print(f"\n### {title}\n")
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def row(self, *cells: object) -> None:
        texts = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells)
        print("|", " | ".join(texts), "|", flush=True)


def chosen(names: Iterable[str], arguments: argparse.Namespace) -> list[str]:
    """The instances that `--only` leaves."""
    return [name for name in names if not arguments.only or name in arguments.only]


def run_parts(description: str | None, parts: Sequence[Part]) -> None:
    """The command line of a benchmark: run the parts that are named, or all of them."""
    by_name = {part.__name__.replace("_", "-"): part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(by_name))
    parser.add_argument("--only", nargs="+", metavar="INSTANCE", help="leave out the others")
    parser.add_argument("--seeds", type=int, default=3, help="for means over seeds")
    parser.add_argument("--seconds", type=float, help="in place of each part's own time limit")
    parser.add_argument("--workers", type=int, default=2, help="1 matches a peer on one core")
    parser.add_argument("--no-peer", action="store_true", help="run Toursmith alone")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(by_name):
        parser.error(f"there is no part {', '.join(unknown)}")
    for name in arguments.parts or by_name:
        by_name[name](arguments)
