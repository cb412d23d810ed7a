"""Puts the caller's numbers, without loss, into a type that the library solves.

Floats stay floats. Exact numbers become whole multiples of one unit for weights and one for times.
Floats beside numbers that no float can hold count at their binary values, and go the exact way.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._column import FLOATS, ONE, Column, Indices, Ratio, ratios_of
from ._table import Table
from ._weights import describer, weights_of


@dataclass(frozen=True)
class Stored:
    """Both columns are int64 arrays, or float64 arrays, or lists of int."""

    weights: NDArray[Any] | list[int]
    times: NDArray[Any] | list[int] | None
    floating: bool
    """Whether answers are given as floats."""
    kept: Indices | None
    """The edges' positions in the table, if any were left out."""
    weight_unit: Fraction = ONE
    time_unit: Fraction = ONE

    @property
    def is_exact(self) -> bool:
        return not Column(self.weights).holds_floats

    def floats_at(self, slots: Indices) -> NDArray[np.float64]:
        """The floats nearest to these weights."""
        if isinstance(self.weights, np.ndarray) and not self.is_exact:
            return self.weights[slots]
        exact = (int(self.weights[slot]) * self.weight_unit for slot in slots.tolist())
        return np.fromiter(map(nearest_float, exact), np.float64, len(slots))


def store(table: Table, no_edge: float, *, exactly: bool = False) -> Stored:
    """With `exactly`, floats too are stored as whole numbers."""
    kept, weights = weights_of(table, no_edge)
    columns = [weights] if table.times is None else [weights, table.times.at(kept)]
    if all(column.holds_integers for column in columns):
        times = None if table.times is None else columns[1].values
        return Stored(weights.values, times, False, kept, *(column.unit for column in columns))
    if not exactly and all(column.fits_floats for column in columns):
        floats = [np.asarray(column.values, np.float64) for column in columns]
        return Stored(floats[0], None if table.times is None else floats[1], True, kept)
    return _store_exactly(table, kept, [column.tolist() for column in columns], no_edge)


def in_one_unit(ratios: list[Ratio]) -> tuple[list[int], Fraction]:
    """Whole numbers, and the unit that they are multiples of."""
    denominators = {denominator for _, denominator in ratios}
    common = math.lcm(*denominators)
    factors = {denominator: common // denominator for denominator in denominators}
    return [top * factors[bottom] for top, bottom in ratios], Fraction(1, common)


def nearest_float(exact: Fraction) -> float:
    try:
        return float(exact)
    except OverflowError:
        raise ValueError("a number is too large for a float: rescale the weights") from None


def enclose(exact: Fraction) -> tuple[float, float, float]:
    """The nearest float, and the closest floats that are no more and no less."""
    nearest = nearest_float(exact)
    lower = nearest if nearest <= exact else math.nextafter(nearest, -math.inf)
    upper = nearest if nearest >= exact else math.nextafter(nearest, math.inf)
    return nearest, lower, upper


def _store_exactly(
    table: Table, kept: Indices | None, columns: list[list[Any]], no_edge: float
) -> Stored:
    describe = describer(table, kept)
    ratios = [ratios_of(columns[0], "the weight", describe, no_edge)]
    ratios += [ratios_of(times, "the time", describe) for times in columns[1:]]
    finite = [k for k, weight in enumerate(ratios[0]) if weight is not None]
    if len(finite) != len(ratios[0]):
        kept = np.array(finite, np.int64) if kept is None else kept[finite]
    kinds = {type(column[k]) for column in columns for k in finite}

    scaled = [in_one_unit([ratio for k in finite if (ratio := column[k])]) for column in ratios]
    stored: list[Any]
    try:
        stored = [np.array(wholes, np.int64) for wholes, _ in scaled]
    except OverflowError:
        stored = [wholes for wholes, _ in scaled]
    floating = any(issubclass(kind, FLOATS) for kind in kinds)
    times = None if table.times is None else stored[1]
    return Stored(stored[0], times, floating, kept, *(unit for _, unit in scaled))
