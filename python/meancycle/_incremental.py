"""Solves one graph again and again while its edges change."""

import copy
import dataclasses
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, Literal, Unpack

import numpy as np

from . import _core
from ._numbers import Number, as_list, is_float, ratios_of
from ._options import Objective, Options, settings_of
from ._problem import Problem, table_of
from ._read import Graph, Time, Weight
from ._result import Result, result_of
from ._table import Table
from ._verify import Verdict, verdict_of

Quantity = Literal["weight", "time"]


class IncrementalSolver:
    """Keeps a copy of a graph with its last proof, and mends the proof after edits.

    The arguments are those of `solve`. Edges are named as in `Result.edges`, and an edit of an
    undirected edge applies both ways. An edit that raises changes nothing.

    An edit takes constant time, unless its number is of a new kind: a float among exact numbers,
    a new denominator, or the first integer past 64 bits. The copy is then made again.
    """

    def __init__(
        self,
        graph: Graph,
        objective: Objective = "max_mean",
        weight: Weight = "weight",
        time: Time = "time",
        **options: Unpack[Options],
    ) -> None:
        self._settings = settings_of(options)
        self._objective = objective
        self._in_use = threading.Lock()
        self._disabled: set[int] = set()
        table = table_of(graph, objective, weight, time)
        if table.times is None and objective.endswith("ratio"):
            table = dataclasses.replace(table, times=np.ones(len(table.sources), np.int64))
        # The table may share its arrays with the caller.
        self._table = Table(**{name: copy.copy(part) for name, part in vars(table).items()})
        self._edits: dict[Quantity, dict[int, Number]] = {"weight": {}, "time": {}}
        self._start(self._table)

    def set_weight(self, edge: Any, weight: Number) -> None:
        """Changes an edge's weight."""
        self._set("weight", edge, weight)

    def set_time(self, edge: Any, time: Number) -> None:
        """Changes an edge's time. Raises ValueError unless the objective is a ratio."""
        if self._table.times is None:
            raise ValueError(f"{self._objective} has no times: ask for a ratio")
        self._set("time", edge, time)

    def set_enabled(self, edge: Any, enabled: bool) -> None:
        """Switches an edge off, or on again."""
        with self._alone():
            for position in self._positions_of(edge):
                self._switch(position, bool(enabled))
                (self._disabled.discard if enabled else self._disabled.add)(position)

    def solve(self) -> Result:
        """The optimum of the edges that are on."""
        with self._alone():
            found = result_of(self._problem, self._solver.solve())
            self._has_result = True
            return found

    def verify(self) -> Verdict:
        """Checks the last result against the edges as they are at present."""
        with self._alone():
            if not self._has_result:
                return Verdict("there is no result for these edges yet: call solve()")
            return verdict_of(self._problem, *self._solver.verify())

    def __repr__(self) -> str:
        size = f"{len(self._table.nodes)} nodes and {len(self._table.sources)} edges"
        return f"<IncrementalSolver for {self._objective} on {size}>"

    @contextmanager
    def _alone(self) -> Iterator[None]:
        # Waiting would never end for a progress callback that edits.
        if not self._in_use.acquire(blocking=False):
            raise RuntimeError("this IncrementalSolver is in use by another call")
        try:
            with self._problem.naming_edges():
                yield
        finally:
            self._in_use.release()

    def _start(self, table: Table) -> None:
        problem = Problem(table, self._objective)
        with problem.naming_edges():
            self._solver = _core.Incremental(problem.graph, problem.goal, self._settings)
        self._problem = problem
        self._has_result = False
        for position in self._disabled:
            self._switch(position, False)

    def _positions_of(self, edge: Any) -> list[int]:
        positions = self._table.positions_of([edge])
        if self._table.undirected:
            positions += self._table.positions_of([(edge[1], edge[0], *edge[2:])])
        return positions

    def _switch(self, position: int, enabled: bool) -> None:
        if (slot := self._problem.slot_of(position)) is not None:
            self._solver.set_enabled(slot, enabled)

    def _set(self, quantity: Quantity, edge: Any, number: Number) -> None:
        with self._alone():
            positions = self._positions_of(edge)
            edits = dict.fromkeys(positions, number)
            stored = self._as_stored(quantity, positions[0], number)
            slots = [slot for e in positions if (slot := self._problem.slot_of(e)) is not None]
            if stored is not None and len(slots) == len(positions):
                for slot in slots:
                    getattr(self._solver, f"set_{quantity}")(slot, stored)
            else:
                self._start_again(self._edits | {quantity: self._edits[quantity] | edits})
            self._edits[quantity] |= edits

    def _as_stored(self, quantity: Quantity, position: int, number: Number) -> int | float | None:
        """The number in the engine's type and unit, or None if they cannot hold it."""
        stored = self._problem.stored
        no_edge = self._problem.no_edge if quantity == "weight" else None
        [ratio] = ratios_of(
            [number], f"the {quantity}", lambda _: self._table.describe(position), no_edge
        )
        if ratio is None:
            return None if stored.is_exact else no_edge
        exact = Fraction(*ratio)
        if not stored.is_exact:
            return float(exact) if abs(exact) < 2**1023 and float(exact) == exact else None
        multiple = exact / (stored.weight_unit if quantity == "weight" else stored.time_unit)
        fits = isinstance(stored.weights, list) or -(2**63) <= multiple < 2**63
        same_kind = stored.floating or not is_float(number)
        return multiple.numerator if multiple.denominator == 1 and fits and same_kind else None

    def _start_again(self, edits: dict[Quantity, dict[int, Number]]) -> None:
        columns: dict[str, Any] = {}
        for quantity, changes in edits.items():
            if changes:
                numbers = as_list(getattr(self._table, f"{quantity}s"))
                for position, number in changes.items():
                    numbers[position] = number
                columns[f"{quantity}s"] = _core.read_numbers(numbers)
        self._start(dataclasses.replace(self._table, **columns))
