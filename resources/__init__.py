"""Icons, example problems, tables of known optima, and where the manual lies."""

import csv
from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER / "examples"
REFERENCE = FOLDER / "reference"
MANUAL = FOLDER.parent / "docs"  # in a wheel and in the bundle too


def reference(table: str) -> list[dict[str, str]]:
    """The rows of a table of known optima, such as "fleets"."""
    with (REFERENCE / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
