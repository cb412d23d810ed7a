"""An answer, with its proof."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from . import _core
from ._numbers import Value, enclose
from ._options import Objective
from ._problem import Problem
from ._table import Indices
from ._text import Record, brief


class Status(StrEnum):
    """How a solve ended. Each equals its name in lower case."""

    OPTIMAL = "optimal"
    """The cycle is the best, and there is a proof."""
    ACYCLIC = "acyclic"
    """There is no cycle, or for a ratio none that counts."""
    UNBOUNDED = "unbounded"
    """The cycle takes no time and has a winning weight."""
    CANCELLED = "cancelled"
    """The progress callback returned False."""


@dataclass(frozen=True, repr=False)
class Outcome(Record):
    """What all answers share. One is true only for a proved optimum."""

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


@dataclass(frozen=True, repr=False)
class Result(Outcome):
    """The best cycle of a graph. It is true only for a proved optimum."""

    value: Value | None
    """The cycle's mean or ratio: a Fraction, or a float if any weight or time is one.

    None if acyclic or unbounded. If cancelled, that of the best cycle so far, if there is one.
    """
    lower: Value | None
    """With `upper`, it encloses the true optimum. Both equal `value` for exact numbers."""
    upper: Value | None
    cycle: list[Any]
    """The nodes in the order travelled, the first not repeated."""
    edges: list[Any]
    """The edge that leaves each of those nodes, named by what indexes it in the graph."""
    iterations: int = field(compare=False)
    edge_scans: int = field(compare=False)
    _evidence: Evidence = field(compare=False)

    @cached_property
    def potentials(self) -> dict[Any, Fraction]:
        """The proof of an optimum p, and otherwise empty. For a maximum, every edge has
        weight - upper * time + p[to] <= p[from]; for a minimum, the same with lower and >=.
        """
        if not self:
            return {}
        multiples, unit, _ = self._evidence.proof.parts()
        return {node: k * unit for node, k in zip(self._evidence.nodes, multiples, strict=True)}

    def __repr__(self) -> str:
        shown = {"status": self.status, "value": self.value, "cycle": self.cycle or None}
        parts = (f"{name}={brief(value)}" for name, value in shown.items() if value is not None)
        return f"Result({', '.join(parts)})"


def result_of(problem: Problem, answer: "_core._Answer") -> Result:
    name, values, slots, proof, iterations, edge_scans = answer
    status = Status(name)
    has_value = status == Status.OPTIMAL or (status == Status.CANCELLED and len(slots) > 0)
    unrounded = None
    if has_value and problem.stored.floating and isinstance(values[0], Fraction):
        unrounded = values[0]
        values = enclose(unrounded)
    optimal = status == Status.OPTIMAL
    return Result(
        status=status,
        objective=problem.objective,
        value=values[0] if has_value else None,
        lower=values[1] if optimal else None,
        upper=values[2] if optimal else None,
        cycle=problem.starts_of(slots),
        edges=problem.edges_at(slots),
        iterations=iterations,
        edge_scans=edge_scans,
        _evidence=Evidence(proof, problem.table.nodes, problem.positions_at(slots), unrounded),
    )
