"""Icons, example problems and tables of known optima."""

import csv
from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER / "examples"
REFERENCE = FOLDER / "reference"


def reference(table: str) -> list[dict[str, str]]:
    """The rows of a table of known optima, such as "fleets"."""
    with (REFERENCE / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
