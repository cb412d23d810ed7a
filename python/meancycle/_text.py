"""Warnings, and short descriptions of values of any size for reprs and messages."""

import inspect
import math
import reprlib
import warnings
from collections.abc import Iterable
from enum import StrEnum
from fractions import Fraction
from typing import Any


class _Brief(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlist = self.maxtuple = self.maxdict = 8
        self.maxstring = self.maxlong = 60
        self.maxother = 200

    def repr1(self, x: Any, level: int) -> str:
        if isinstance(x, StrEnum):
            return repr(str(x))
        if isinstance(x, Fraction):
            return f"Fraction({self.repr1(x.numerator, level)}, {self.repr1(x.denominator, level)})"
        # Python refuses to print the longest integers.
        if isinstance(x, int) and x.bit_length() > 2000:
            return f"{'-' * (x < 0)}<about {math.floor(math.log10(abs(x))) + 1} digits>"
        return super().repr1(x, level)


brief = _Brief().repr


def listed(names: Iterable[Any]) -> str:
    return brief(list(names))[1:-1]


class InputWarning(UserWarning):
    """A graph was read in one way, and may have been meant in another."""


def warn(message: str) -> None:
    """Issues an InputWarning at the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
