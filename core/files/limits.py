"""How much a file may hold. A reader refuses as soon as it can tell, before taking the memory."""

from core.errors import InputError
from core.model import distances
from core.model.generate import LARGEST_MATRIX

MOST_POINTS = 1_000_000
MOST_MATRIX_CITIES = LARGEST_MATRIX
MOST_ROADS = 25_000_000
MOST_BYTES = 2 << 30  # once unpacked
MOST_DOCUMENT_BYTES = 256 << 20  # for JSON and GraphML, which are held whole
LONGEST_LINE = 256 << 20
LARGEST_NUMBER = distances.LARGEST_NUMBER


def check_points(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(f"There are more than {MOST_POINTS:,} points, which is the limit.")


def check_matrix(cities: int) -> None:
    if cities > MOST_MATRIX_CITIES:
        raise InputError(
            f"There are more than {MOST_MATRIX_CITIES:,} cities, which is the limit "
            "where every distance is listed."
        )


def check_bytes(count: int, most: int | None = None) -> None:
    most = most or MOST_BYTES
    if count > most:
        raise InputError(f"The contents are larger than {most >> 20:,} MB, which is the limit.")
