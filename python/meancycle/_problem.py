"""A graph as the library holds it, and the way back from its answers to the caller's names."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._column import Indices, Value
from ._input import Graph, Request, Time, Weight, table_of
from ._numbers import Stored, store
from ._options import GraphOptions, Objective, goal_named
from ._table import Table
from ._text import brief
from ._weights import products_along


def no_edge_under(objective: Objective) -> float:
    """The weight that means no edge: -inf for a maximum, and +inf for a minimum."""
    return math.inf if goal_named(objective).name.startswith("min") else -math.inf


def read_graph(
    graph: Graph, objective: Objective, weight: Weight, time: Time, options: GraphOptions
) -> Table:
    no_edge = no_edge_under(objective)
    return table_of(graph, Request(weight, time, objective.endswith("ratio"), no_edge, options))


class Problem:
    """The library numbers edges by slot: by position, less the edges that were left out."""

    def __init__(self, table: Table, objective: Objective, stored: Stored | None = None) -> None:
        self.table = table
        self.objective = objective
        self.goal = goal_named(objective)
        self.no_edge = no_edge_under(objective)
        self._build(stored or store(table, self.no_edge))
        # Negative times are moved along the cycles, which floats might not survive exactly.
        if self.graph.has_rounded_times():
            self._build(store(table, self.no_edge, exactly=True))

    def positions_at(self, slots: Indices) -> Indices:
        return slots if self.stored.kept is None else self.stored.kept[slots]

    def slot_of(self, position: int) -> int | None:
        kept = self.stored.kept
        if kept is None:
            return position
        slot = int(np.searchsorted(kept, position))
        return slot if slot < len(kept) and kept[slot] == position else None

    def slots_of(self, positions: Indices) -> NDArray[np.uint32]:
        """Raises ValueError if one of these edges was left out."""
        if (kept := self.stored.kept) is None:
            return positions.astype(np.uint32)
        if (left_out := ~np.isin(positions, kept)).any():
            edge = self.table.describe(positions[left_out.argmax()])
            raise ValueError(f"{edge} is absent, or has an infinite weight")
        return np.searchsorted(kept, positions).astype(np.uint32)

    def edges_at(self, slots: Indices) -> list[Any]:
        return self.table.edges_at(self.positions_at(slots))

    def starts_of(self, slots: Indices) -> list[Any]:
        return self.table.nodes_at(self.table.sources[self.positions_at(slots)])

    def ends_of(self, slots: Indices) -> list[Any]:
        return self.table.nodes_at(self.table.targets[self.positions_at(slots)])

    def products_along(self, slots: Indices, ends: list[int]) -> list[float]:
        """With `product`, that of each of several cycles whose edges are laid end to end."""
        logarithms = self.stored.floats_at(slots)
        return products_along(self.table, self.positions_at(slots), logarithms, ends)

    def shown(self, number: Fraction) -> Value:
        """A number in the form in which the caller gets it."""
        shown: Value = _core.Numbers([number], self.form).tolist(None)[0]
        return shown

    def describe(self, slot: int) -> str:
        return self.table.describe(int(self.positions_at(np.array([slot]))[0]))

    @contextmanager
    def naming_edges(self) -> Iterator[None]:
        """Rewrites the library's complaint about an edge in the caller's terms."""
        try:
            yield
        except _core.InvalidEdge as fault:
            slot, cause, cycle = fault.args
            if cycle is not None:
                cause = f"the cycle {brief(self.starts_of(cycle))} has a negative total time"
            raise ValueError(f"{self.describe(slot)}: {cause}") from None

    def _build(self, stored: Stored) -> None:
        self.stored, table = stored, self.table
        kept = slice(None) if stored.kept is None else stored.kept
        form = _core.Form.nearest_float if stored.floating else _core.Form.fraction
        self.form = _core.Form.factor if table.product else form
        with self.naming_edges():
            self.graph = _core.Graph(
                len(table.nodes),
                table.sources[kept],
                table.targets[kept],
                stored.weights,
                stored.times,
                _core.Units(stored.weight_unit, stored.time_unit, self.form),
            )


def problem_with(table: Table, objective: Objective, number: Fraction | None) -> Problem:
    """A problem whose type of number also holds `number`, such as a period."""
    is_float = number is None or (abs(number) < 2**1023 and float(number) == number)
    return Problem(table, objective, store(table, no_edge_under(objective), exactly=not is_float))


def problem_of(
    graph: Graph, objective: Objective, weight: Weight, time: Time, options: GraphOptions
) -> Problem:
    return Problem(read_graph(graph, objective, weight, time, options), objective)
