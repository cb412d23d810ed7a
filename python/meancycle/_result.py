"""An answer, with its proof."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._column import Indices, Value
from ._numbers import enclose
from ._options import Objective
from ._problem import Problem
from ._record import Record, on_first_use
from ._table import Table
from ._text import brief
from ._weights import beside_one, exponential

# Python's objects take twenty times the memory of the numbers that they stand for.
_MOST_NAMED_AT_ONCE = 500_000


class Status(StrEnum):
    """How a solve ended. Each equals its name in lower case."""

    OPTIMAL = "optimal"
    """The cycle is the best, and there is a proof."""
    ACYCLIC = "acyclic"
    """There is no cycle, or for a ratio none that counts."""
    UNBOUNDED = "unbounded"
    """The cycle has a total time of 0 and a weight above 0 (for a minimum, below 0)."""
    CANCELLED = "cancelled"
    """The progress callback returned False."""


@dataclass(frozen=True, repr=False)
class Outcome(Record):
    """What the answers to an objective share. One is true only for a proved optimum."""

    status: Status
    objective: Objective

    def __bool__(self) -> bool:
        return self.status == Status.OPTIMAL


class Evidence(NamedTuple):
    proof: _core.Proof
    nodes: Sequence[Hashable]
    positions: Indices
    unrounded: Fraction | None
    """The value, where floats were solved as exact numbers."""
    logarithms: tuple[Value, Value, Value] | None = None
    """With `product`, the value and the bounds that the proof is about."""
    lags: _core.Numbers | None = None
    """The proof is for the times + lag[to] - lag[from], none of which is negative."""


@dataclass(frozen=True, repr=False)
class Result(Outcome):
    """The best cycle of a graph. It is true only for a proved optimum."""

    value: Value | None
    """The cycle's mean or ratio: a Fraction, or a float if any weight or time is one.

    None if acyclic or unbounded. If cancelled, that of the best cycle so far, if there is one.
    """
    lower: Value | None
    """With `upper`, it encloses the true optimum. Both equal `value` for exact numbers, and both
    are None with `product`."""
    upper: Value | None
    cycle: list[Any]
    """The vertices in the order travelled, the first not repeated."""
    edges: list[Any]
    """The edge that leaves each of those vertices, named by what indexes it in the graph."""
    iterations: int = field(compare=False)
    edge_scans: int = field(compare=False)
    _evidence: Evidence = field(compare=False)
    product: float | None = None
    """With `product`, that of the cycle's rates. It is above 1 exactly when the true one is."""

    @cached_property
    def potentials(self) -> dict[Any, Fraction]:
        """The proof of an optimum p, and otherwise empty. For a maximum, every edge has
        weight - upper * time + p[to] <= p[from]; for a minimum, the same with lower and >=.
        With `product`, they are in the logarithms of the rates.
        """
        if not self:
            return {}
        evidence = self._evidence
        multiples, unit, _ = evidence.proof.parts()
        potentials = [multiple * unit for multiple in multiples]
        if evidence.lags is not None:
            _, lower, upper = evidence.logarithms or (self.value, self.lower, self.upper)
            bound = lower if self.objective.startswith("min") else upper
            rate = evidence.unrounded or Fraction(bound or 0)
            lags = evidence.lags.exact()
            potentials = [p - rate * (lag or 0) for p, lag in zip(potentials, lags, strict=True)]
        return dict(zip(evidence.nodes, potentials, strict=True))

    def __repr__(self) -> str:
        shown = {"status": self.status, "value": self.value, "cycle": self.cycle or None}
        shown["product"] = self.product
        parts = (f"{name}={brief(value)}" for name, value in shown.items() if value is not None)
        return f"Result({', '.join(parts)})"


@dataclass(frozen=True, repr=False)
class Cycle(Record):
    """A simple cycle."""

    value: Value
    """Its mean or ratio; from `find_negative_cycle`, its total weight."""
    cycle: list[Any] = on_first_use(lambda own: _named(own, vertices=True))
    """The vertices in the order travelled, the first not repeated."""
    edges: list[Any] = on_first_use(lambda own: _named(own, vertices=False))
    """The edge that leaves each of those vertices."""
    product: float | None = field(default=None, repr=False)
    """With `product`, that of its rates. It is above 1 exactly when the true one is."""


def _named(cycle: Cycle, *, vertices: bool) -> list[Any]:
    table: Table
    (table, positions), start, end = vars(cycle)["_place"]
    own = positions[start:end]
    return table.nodes_at(table.sources[own]) if vertices else table.edges_at(own)


def geometric_mean(mean_of_logarithms: Value, product: float) -> float:
    return beside_one(exponential(float(mean_of_logarithms)), (product > 1) - (product < 1))


def cycles_of(problem: Problem, slots: Indices, ends: list[int], values: list[Any]) -> list[Cycle]:
    """Several cycles, whose edges are laid end to end."""
    table, positions = problem.table, problem.positions_at(slots)
    products: Sequence[float | None] = [None] * len(ends)
    if table.product and ends:
        products = found = problem.products_along(slots, ends)
        signs = np.sign(np.subtract(found, 1))
        for k in np.flatnonzero(np.sign(np.subtract(values, 1)) != signs).tolist():
            values[k] = beside_one(values[k], signs[k])
    is_short = len(positions) < len(table.sources)
    source = (
        (table.part(positions), np.arange(len(positions)))
        if is_short
        else (table.copy(), positions)
    )
    nodes = problem.starts_of(slots) if len(positions) <= _MOST_NAMED_AT_ONCE else None
    # As `unfinished` does, whose calls would take longer than the search for a short cycle.
    cycles = [object.__new__(Cycle) for _ in ends]
    for cycle, value, product, start, end in zip(
        cycles, values, products, [0, *ends], ends, strict=False
    ):
        fields = cycle.__dict__
        fields["value"] = value
        fields["product"] = product
        fields["_place"] = source, start, end
        if nodes is not None:
            fields["cycle"] = nodes[start:end]
    return cycles


def result_of(problem: Problem, answer: "_core._Answer") -> Result:
    name, values, slots, proof, iterations, edge_scans = answer
    status = Status(name)
    optimal = status == Status.OPTIMAL
    has_value = optimal or (status == Status.CANCELLED and len(slots) > 0)
    unrounded = logarithms = product = None
    if has_value and problem.stored.floating and isinstance(values[0], Fraction):
        unrounded = values[0]
        values = enclose(unrounded)
    value = values[0] if has_value else None
    if problem.table.product and len(slots) > 0:
        logarithms = values
        [product] = problem.products_along(slots, [len(slots)])
        value = None if value is None else geometric_mean(value, product)
    has_bounds = optimal and logarithms is None
    positions, lags = problem.positions_at(slots), problem.graph.lags()
    return Result(
        status=status,
        objective=problem.objective,
        value=value,
        lower=values[1] if has_bounds else None,
        upper=values[2] if has_bounds else None,
        cycle=problem.starts_of(slots),
        edges=problem.edges_at(slots),
        iterations=iterations,
        edge_scans=edge_scans,
        _evidence=Evidence(proof, problem.table.nodes, positions, unrounded, logarithms, lags),
        product=product,
    )
