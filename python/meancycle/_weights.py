"""Makes the weights that are solved, as `absent`, `vertex_weight`, `product` and `fee` ask."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._column import ONE, Column, Describe, Indices, column_of, exact_value, is_float, ratios_of
from ._table import Table
from ._text import brief, warn

# A sum of logarithms is out by less than this share of the sum of their sizes.
_ROUNDING = 2.0**-40


def weights_of(table: Table, no_edge: float) -> tuple[Indices | None, Column]:
    """The positions of the edges that are present, or None for all, and their weights."""
    kept = np.flatnonzero(~table.weights.among(table.absent)) if table.absent else None
    weights = table.weights.at(kept)
    describe = describer(table, kept)
    if table.vertex_weights is not None:
        sources = table.sources if kept is None else table.sources[kept]
        return kept, _sums(weights, table.vertex_weights.at(sources), describe, no_edge)
    if not table.product:
        return kept, weights
    logarithms = _logarithms(weights, describe, no_edge)
    if table.fees is not None:
        logarithms += _logarithms_after(table.fees.at(kept), describe)
    return kept, Column(logarithms)


def describer(table: Table, kept: Indices | None) -> Describe:
    return lambda k: table.describe(k if kept is None else int(kept[k]))


def weight_of(number: Any, table: Table, name: str) -> Fraction:
    """An argument in the units of the weights that are solved. Errors call it `name`."""
    exact = exact_value(number, name)
    if table.product and exact <= 0:
        raise ValueError(f"with product=True, {name} is a factor and must be above 0")
    return Fraction(logarithm(exact)) if table.product else exact


def logarithm(factor: Fraction) -> float:
    """Accurate near 1, and beyond the range of a float."""
    if abs(factor - 1) < 0.5:
        return math.log1p(factor - 1)
    if 1e-300 < factor < 1e300:
        return math.log(factor)
    return math.log(factor.numerator) - math.log(factor.denominator)


def exponential(power: float) -> float:
    """An infinity where no float is large enough."""
    try:
        return math.exp(power)
    except OverflowError:
        return math.inf


def beside_one(factor: float, sign: int) -> float:
    """Moves a rounded factor to the side of 1 that its exact value lies on."""
    if sign == 0:
        return 1.0
    return max(factor, math.nextafter(1, 2)) if sign > 0 else min(factor, math.nextafter(1, 0))


def products_along(
    table: Table, positions: Indices, logarithms: NDArray[Any], ends: list[int]
) -> list[float]:
    """The product of the rates along each of several cycles, whose edges are laid end to end.

    Each is above, at or below 1 as the exact product is.
    """
    starts = [0, *ends[:-1]]
    sums = np.add.reduceat(logarithms, starts)
    with np.errstate(over="ignore"):
        products: list[float] = np.exp(sums).tolist()
    doubt = _ROUNDING * np.add.reduceat(np.abs(logarithms) + 1, starts)
    for k in np.flatnonzero(np.abs(sums) <= doubt).tolist():
        products[k] = beside_one(products[k], compare_rates(table, positions[starts[k] : ends[k]]))
    return products


def compare_rates(table: Table, positions: Indices, bound: Fraction = ONE) -> int:
    """The exact sign of these edges' geometric mean less `bound`."""
    factors = [exact_value(rate, "a rate") / bound for rate in table.weights.at(positions).tolist()]
    if table.fees is not None:
        factors += [1 - exact_value(fee, "a fee") for fee in table.fees.at(positions).tolist()]
    return _core.compare_product(factors)


def _sums(weights: Column, added: Column, describe: Describe, no_edge: float) -> Column:
    both_whole = weights.holds_integers and added.holds_integers and weights.unit == added.unit
    if both_whole and weights.largest_size + added.largest_size < 2**63:
        return Column(np.add(weights.values, added.values), weights.unit)
    if not both_whole and weights.fits_floats and added.fits_floats:
        with np.errstate(over="ignore"):
            sums = np.add(weights.values, added.values)
        if (overflowed := np.isinf(sums) & np.isfinite(weights.values)).any():
            raise ValueError(
                f"{describe(int(overflowed.argmax()))}: no float holds the sum of weights"
            )
        return Column(sums)

    def total(weight: Any, ratio: tuple[int, int], extra: Any) -> Fraction | float:
        exact = Fraction(*ratio) + exact_value(extra, "a vertex's weight")
        return float(exact) if is_float(weight) or is_float(extra) else exact

    own = weights.tolist()
    terms = zip(own, ratios_of(own, "the weight", describe, no_edge), added.tolist(), strict=True)
    return column_of(total(w, ratio, extra) if ratio else no_edge for w, ratio, extra in terms)


def _logarithms(rates: Column, describe: Describe, no_edge: float) -> NDArray[np.float64]:
    """NaN and the infinities are passed on, to be ignored or refused as other weights are."""
    if rates.fits_floats:
        values = np.asarray(rates.values, np.float64)
        with np.errstate(divide="ignore", invalid="ignore"):
            logarithms = np.where(np.isinf(values), values, np.log(values))
        zeros, negatives = values == 0, (values < 0) & np.isfinite(values)
    else:
        ratios = ratios_of(rates.tolist(), "the rate", describe, no_edge)
        zeros = np.array([ratio is not None and ratio[0] == 0 for ratio in ratios], bool)
        negatives = np.array([ratio is not None and ratio[0] < 0 for ratio in ratios], bool)
        logarithms = np.array(
            [logarithm(Fraction(*r)) if r and r[0] > 0 else no_edge for r in ratios], np.float64
        )
    if (refused := negatives | (zeros & (no_edge > 0))).any():
        at = refused.argmax()
        rate = brief(rates.item(at))
        raise ValueError(
            f"{describe(at)}: a rate must be above 0; if {rate} means no edge, pass absent={rate}"
        )
    if zeros.any():
        warn(f"{describe(zeros.argmax())}: a rate of 0 is taken as no edge; absent=0 says so")
    return logarithms


def _logarithms_after(fees: Column, describe: Describe) -> NDArray[np.float64]:
    if fees.fits_floats:
        shares = np.asarray(fees.values, np.float64)
    else:
        ratios = ratios_of(fees.tolist(), "the fee", describe)
        shares = np.array([min(Fraction(*ratio or ()), 1) for ratio in ratios], np.float64)
    if (refused := ~((shares < 1) & np.isfinite(shares))).any():
        where = describe(int(refused.argmax()))
        raise ValueError(f"{where}: a fee must be a finite share below 1, such as 0.001 for 0.1%")
    return np.log1p(-shares)
