"""The reduced matrix: what every tour must pay to leave and to enter each city is taken off."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Matrix
from core.methods.published.tables import bands
from core.methods.published.wording import SHOWN_CITIES, amount, cut_note
from core.runs.insight import Exhibit
from core.runs.work import SLICE, Work


class Bias(NamedTuple):
    by_row: Floats
    by_column: Floats

    @property
    def total(self) -> float:
        return math.fsum([*self.by_row, *self.by_column])


def remove_bias(cost: Matrix) -> Work[Bias]:
    """Subtract each row's minimum and then each column's."""
    by_row, by_column = np.empty(len(cost)), np.full(cost.shape[1], math.inf)
    for band in bands(len(cost)):
        by_row[band] = np.nan_to_num(cost[band].min(axis=1), posinf=0.0)
        cost[band] -= by_row[band, None]
        np.minimum(by_column, cost[band].min(axis=0), out=by_column)
        yield SLICE
    by_column = np.nan_to_num(by_column, posinf=0.0)
    for band in bands(len(cost)):
        cost[band] -= by_column
        yield SLICE
    return Bias(by_row, by_column)


def reduced_matrix(cost: Matrix, bias: Bias, label: Callable[[int], str]) -> Exhibit:
    """With the minima in its margins, and their sum in the corner."""
    shown = min(len(cost), SHOWN_CITIES)
    rows = [
        (label(city), *map(amount, (*cost[city, :shown].tolist(), bias.by_row[city])))
        for city in range(shown)
    ]
    rows.append(("Column minimum", *map(amount, (*bias.by_column[:shown], bias.total))))
    note = (
        "Each row's minimum is taken off the distances, and then each column's. "
        f"Together they are the bias, {amount(bias.total)}."
    ) + cut_note(SHOWN_CITIES, len(cost), "rows and columns")
    columns = ("City", *map(label, range(shown)), "Row minimum")
    return Exhibit("Reduced matrix", columns, tuple(rows), note)
