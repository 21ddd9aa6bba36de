"""Icons, example problems and tables of known optima."""

from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER / "examples"
REFERENCE = FOLDER / "reference"
