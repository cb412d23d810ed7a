"""The caller's numbers: what counts as one, and a column of them."""

import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._text import brief

Number: TypeAlias = (
    int | float | Fraction | Decimal | timedelta | np.integer[Any] | np.floating[Any]
)
Value: TypeAlias = Fraction | float
Ratio: TypeAlias = tuple[int, int]
Indices: TypeAlias = NDArray[np.integer[Any]]
Describe: TypeAlias = Callable[[int], str]
"""Gives the words with which an error about a position begins."""

ONE = Fraction(1)
FLOATS = (float, np.floating)

# Months and years have no fixed length.
_SECONDS_IN = {"W": 7 * 86400 * ONE, "D": 86400 * ONE, "h": 3600 * ONE, "m": 60 * ONE} | {
    unit: ONE / 1000**power for power, unit in enumerate(["s", "ms", "us", "ns", "ps", "fs", "as"])
}


@dataclass(frozen=True, eq=False)
class Column:
    values: NDArray[Any] | list[Any]
    """A contiguous array of int64 or float64, or else a list of objects that are unchecked."""
    unit: Fraction = ONE
    """What 1 stands for in an array of int64."""
    precision: type = np.float64
    """The type that an array of floats had."""

    def __len__(self) -> int:
        return len(self.values)

    @property
    def holds_floats(self) -> bool:
        return isinstance(self.values, np.ndarray) and self.values.dtype == np.float64

    @property
    def holds_integers(self) -> bool:
        return isinstance(self.values, np.ndarray) and self.values.dtype == np.int64

    @property
    def largest_size(self) -> int:
        """The largest absolute value in an array of integers."""
        return max(-int(np.min(self.values, initial=0)), int(np.max(self.values, initial=0)))

    @property
    def fits_floats(self) -> bool:
        """Whether it is an array that converts to floats without rounding."""
        if self.holds_integers:
            return self.unit == 1 and self.largest_size <= 2**53
        return self.holds_floats

    def at(self, positions: Indices | None) -> "Column":
        """The numbers at these positions, or all of them."""
        if positions is None:
            return self
        if isinstance(self.values, np.ndarray):
            return replace(self, values=self.values[positions])
        return column_of([self.values[position] for position in positions.tolist()])

    def item(self, position: int) -> Any:
        if isinstance(self.values, list):
            return self.values[position]
        number = self.values[position].item()
        return number if self.unit == 1 else number * self.unit

    def tolist(self) -> list[Any]:
        """A new list of Python's own numbers."""
        if isinstance(self.values, list):
            return list(self.values)
        listed: list[Any] = self.values.tolist()
        return listed if self.unit == 1 else [multiple * self.unit for multiple in listed]

    def among(self, wanted: Sequence[Any]) -> NDArray[np.bool_]:
        """Which entries equal one of `wanted`. NaN and None equal each other here."""
        takes_missing = any(map(is_missing, wanted))
        exact = [in_seconds(number) for number in wanted if not is_missing(number)]
        if isinstance(self.values, list):
            found = (
                takes_missing if is_missing(entry) else in_seconds(entry) in exact
                for entry in self.values
            )
            return np.fromiter(found, bool, len(self))
        matches = np.isnan(self.values) if takes_missing else np.zeros(len(self), bool)
        for number in exact:
            if self.holds_floats and isinstance(number, numbers.Real | Decimal):
                with np.errstate(over="ignore"):
                    matches |= self.values == self.precision(number)
            elif isinstance(number, numbers.Real | Decimal) and abs(number) != math.inf:
                multiple = exact_value(number, "absent") / self.unit
                if multiple.denominator == 1 and -(2**63) <= multiple < 2**63:
                    matches |= self.values == multiple.numerator
        return np.asarray(matches)


def column_of(source: Iterable[Any]) -> Column:
    """It shares the memory of an array that C++ can read as it is."""
    if isinstance(source, np.ndarray):
        kind = source.dtype.kind
        if kind in "bi" or (kind == "u" and int(source.max(initial=0)) < 2**63):
            return Column(packed(source, np.int64))
        if kind == "f" and source.itemsize <= 8:
            return Column(packed(source, np.float64), precision=source.dtype.type)
        if kind == "m" and (tick := _tick_of(source.dtype)) and not np.isnat(source).any():
            return _in_largest_unit(source.astype(np.int64), tick)
    return Column(_core.read_numbers(source))


def constant(value: int, count: int) -> Column:
    return Column(np.full(count, value, np.int64))


def packed(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    """The array itself if C++ can read it as it is, and otherwise a copy."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def is_float(number: object) -> bool:
    return isinstance(number, FLOATS)


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal | timedelta)


def is_missing(value: Any) -> bool:
    if isinstance(value, Decimal):
        return value.is_nan()
    if type(value).__name__ in ("NAType", "NaTType"):  # Those of pandas.
        return True
    return value is None or (isinstance(value, (*FLOATS, np.timedelta64)) and bool(value != value))


def in_seconds(value: Any) -> Any:
    """A duration as an exact number of seconds, and anything else as it is."""
    if isinstance(value, timedelta):
        microseconds = (value.days * 86400 + value.seconds) * 10**6 + value.microseconds
        return Fraction(microseconds * 1000 + getattr(value, "nanoseconds", 0), 10**9)
    if isinstance(value, np.timedelta64) and (tick := _tick_of(value.dtype)):
        return math.nan if np.isnat(value) else int(value.astype(np.int64)) * tick
    return value


def ratio_of(number: Any, name: str, no_edge: float | None = None) -> Ratio | None:
    """A number's exact value, or None if it is `no_edge`. Errors call it `name`."""
    try:
        numerator, denominator = number.as_integer_ratio()
    except AttributeError:
        if (seconds := in_seconds(number)) is not number:
            return ratio_of(seconds, name, no_edge)
        if isinstance(number, np.bool_):
            return int(number), 1
        if not isinstance(number, numbers.Rational) or isinstance(number, np.timedelta64):
            expected = "expected an int, float, Fraction, Decimal or duration"
            raise TypeError(f"{name} is {brief(number)}: {expected}") from None
        numerator, denominator = number.numerator, number.denominator
    except ValueError:
        raise ValueError(f"{name} is not a number (NaN)") from None
    except OverflowError:
        if no_edge is None:
            raise ValueError(f"{name} is not a finite number") from None
        if float(number) == no_edge:
            return None
        raise ValueError(
            f"{name} is infinite, which leaves no optimum; if that means no edge, "
            f"pass absent={'-' * (no_edge > 0)}math.inf"
        ) from None
    # A Fraction of NumPy integers keeps them, and they would wrap.
    return int(numerator), int(denominator)


def exact_value(number: Any, name: str) -> Fraction:
    """The value of a finite number. Errors call it `name`."""
    return Fraction(*ratio_of(number, name) or ())


def ratios_of(
    column: Iterable[Any], name: str, describe: Describe, no_edge: float | None = None
) -> list[Ratio | None]:
    """`ratio_of` each number."""
    ratios: list[Ratio | None] = []
    try:
        for number in column:
            ratios.append(ratio_of(number, name, no_edge))
    except (TypeError, ValueError) as fault:
        raise type(fault)(f"{describe(len(ratios))}: {fault}") from None
    return ratios


def _tick_of(dtype: np.dtype[Any]) -> Fraction | None:
    unit, count = np.datetime_data(dtype)
    return _SECONDS_IN[unit] * count if unit in _SECONDS_IN else None


def _in_largest_unit(ticks: NDArray[np.int64], tick: Fraction) -> Column:
    """Minutes that are stored as nanoseconds would otherwise need 128-bit arithmetic."""
    common = int(np.gcd.reduce(ticks, initial=0)) or 1
    multiples, unit = ticks // common, tick * common
    if unit.denominator == 1 and Column(multiples).largest_size * unit < 2**63:
        return Column(multiples * unit.numerator)
    return Column(multiples, unit)
