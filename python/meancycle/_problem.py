"""A graph as the engine holds it, and the way back from its answers to the caller's names."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import _core
from ._numbers import store
from ._options import Objective, goal_named
from ._read import Graph, Time, Weight, read
from ._table import Indices, Table


def no_edge_under(objective: Objective) -> float:
    """The infinity on the losing side."""
    return math.inf if goal_named(objective).name.startswith("min") else -math.inf


def table_of(graph: Graph, objective: Objective, weight: Weight, time: Time = "time") -> Table:
    no_edge = no_edge_under(objective)
    return read(graph, weight, time, timed=objective.endswith("ratio"), no_edge=no_edge)


class Problem:
    """The engine numbers edges by slot: by position, less the edges that were left out."""

    def __init__(self, table: Table, objective: Objective) -> None:
        self.table = table
        self.objective = objective
        self.goal = goal_named(objective)
        self.no_edge = no_edge_under(objective)
        self.stored = stored = store(table, self.no_edge)
        kept = slice(None) if stored.kept is None else stored.kept
        with self.naming_edges():
            self.graph = _core.Graph(
                len(table.nodes),
                table.sources[kept],
                table.targets[kept],
                stored.weights,
                stored.times,
                _core.Units(stored.weight_unit, stored.time_unit, stored.floating),
            )

    def positions_at(self, slots: Indices) -> Indices:
        return slots if self.stored.kept is None else self.stored.kept[slots]

    def slot_of(self, position: int) -> int | None:
        kept = self.stored.kept
        if kept is None:
            return position
        slot = int(np.searchsorted(kept, position))
        return slot if slot < len(kept) and kept[slot] == position else None

    def edges_at(self, slots: Indices) -> list[Any]:
        return self.table.edges_at(self.positions_at(slots))

    def starts_of(self, slots: Indices) -> list[Any]:
        return self.table.nodes_at(self.table.sources[self.positions_at(slots)])

    def ends_of(self, slots: Indices) -> list[Any]:
        return self.table.nodes_at(self.table.targets[self.positions_at(slots)])

    def describe(self, slot: int) -> str:
        return self.table.describe(int(self.positions_at(np.array([slot]))[0]))

    @contextmanager
    def naming_edges(self) -> Iterator[None]:
        """Rewrites the engine's complaint about an edge in the caller's terms."""
        try:
            yield
        except _core.InvalidEdge as fault:
            slot, cause = fault.args
            raise ValueError(f"{self.describe(slot)}: {cause}") from None
