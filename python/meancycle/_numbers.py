"""Puts the caller's numbers, without loss, into a type that the engine solves.

Floats stay floats. Exact numbers become whole multiples of one unit for weights and one for times.
Floats beside numbers that no float can hold count at their binary values, and go the exact way.
"""

import math
import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ._table import Column, Indices, Table
from ._text import brief

Number: TypeAlias = int | float | Fraction | Decimal | np.integer[Any] | np.floating[Any]
Value: TypeAlias = Fraction | float
Ratio: TypeAlias = tuple[int, int]

ONE = Fraction(1)
FLOATS = (float, np.floating)


@dataclass(frozen=True)
class Stored:
    """Both columns are int64 arrays, or float64 arrays, or lists of int."""

    weights: Column
    times: Column | None
    floating: bool
    """Whether answers are given as floats."""
    weight_unit: Fraction = ONE
    time_unit: Fraction = ONE
    kept: Indices | None = None
    """The edges' positions in the table, if an infinite weight left any out."""

    @property
    def is_exact(self) -> bool:
        return not _holds_floats(self.weights)


def store(table: Table, no_edge: float) -> Stored:
    weights, times = table.weights, table.times
    columns = [weights] if times is None else [weights, times]
    if all(isinstance(column, np.ndarray) for column in columns):
        if not any(map(_holds_floats, columns)):
            return Stored(weights, times, floating=False)
        if all(map(_fits_floats, columns)):
            times = None if times is None else np.asarray(times, np.float64)
            return Stored(np.asarray(weights, np.float64), times, floating=True)
    return _store_exactly(table, no_edge)


def is_float(number: object) -> bool:
    return isinstance(number, FLOATS)


def ratio_of(number: Any, name: str, no_edge: float | None = None) -> Ratio | None:
    """A number's exact value, or None if it is `no_edge`. Errors call it `name`."""
    try:
        numerator, denominator = number.as_integer_ratio()
    except AttributeError:
        if isinstance(number, np.bool_):
            return int(number), 1
        if not isinstance(number, numbers.Rational) or isinstance(number, np.timedelta64):
            expected = "expected an int, float, Fraction or Decimal"
            raise TypeError(f"{name} is {brief(number)}: {expected}") from None
        numerator, denominator = number.numerator, number.denominator
    except ValueError:
        raise ValueError(f"{name} is not a number (NaN)") from None
    except OverflowError:
        if no_edge is None:
            raise ValueError(f"{name} is not a finite number") from None
        if float(number) == no_edge:
            return None
        raise ValueError("an infinite weight on the winning side leaves no optimum") from None
    # A Fraction of NumPy integers keeps them, and they would wrap.
    return int(numerator), int(denominator)


def ratios_of(
    column: Iterable[Any], name: str, describe: Callable[[int], str], no_edge: float | None = None
) -> list[Ratio | None]:
    """`ratio_of` each number. An error begins with what `describe` says of its position."""
    ratios: list[Ratio | None] = []
    try:
        for number in column:
            ratios.append(ratio_of(number, name, no_edge))
    except (TypeError, ValueError) as fault:
        raise type(fault)(f"{describe(len(ratios))}: {fault}") from None
    return ratios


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


def as_list(column: Column) -> list[Any]:
    """A new list of Python's own numbers."""
    return column.tolist() if isinstance(column, np.ndarray) else list(column)


def _holds_floats(column: Column) -> bool:
    return isinstance(column, np.ndarray) and column.dtype == np.float64


def _fits_floats(column: Column) -> bool:
    if _holds_floats(column):
        return True
    return int(np.min(column, initial=0)) >= -(2**53) and int(np.max(column, initial=0)) <= 2**53


def _store_exactly(table: Table, no_edge: float) -> Stored:
    columns = [as_list(column) for column in (table.weights, table.times) if column is not None]
    ratios = [ratios_of(columns[0], "the weight", table.describe, no_edge)]
    ratios += [ratios_of(times, "the time", table.describe) for times in columns[1:]]
    kept = [position for position, weight in enumerate(ratios[0]) if weight is not None]
    kinds = {type(column[position]) for column in columns for position in kept}

    scaled = [in_one_unit([ratio for e in kept if (ratio := column[e])]) for column in ratios]
    stored: list[Column]
    try:
        stored = [np.array(wholes, np.int64) for wholes, _ in scaled]
    except OverflowError:
        stored = [wholes for wholes, _ in scaled]
    timed = table.times is not None
    return Stored(
        weights=stored[0],
        times=stored[1] if timed else None,
        floating=any(issubclass(kind, FLOATS) for kind in kinds),
        weight_unit=scaled[0][1],
        time_unit=scaled[1][1] if timed else ONE,
        kept=None if len(kept) == len(ratios[0]) else np.array(kept, np.int64),
    )
