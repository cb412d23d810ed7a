"""Solves one graph again and again while its edges change."""

import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal, Unpack

import numpy as np

from . import _core
from ._column import (
    Indices,
    Number,
    column_of,
    constant,
    exact_value,
    is_float,
    is_number,
    ratio_of,
)
from ._edge_list import EdgeList
from ._editing import EditableTable
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._options import Objective, Options, settings_of
from ._problem import Problem, read_graph
from ._result import Result, result_of
from ._table import Table
from ._text import brief
from ._verify import Verdict, verdict_of
from ._weights import products_along, weights_of

Quantity = Literal["weight", "time"]


class _EditedProblem(Problem):
    """Its table is current, while its stored numbers are those that it started with."""

    def products_along(self, slots: Indices, ends: list[int]) -> list[float]:
        positions = self.positions_at(slots)
        _, logarithms = weights_of(self.table.part(positions), self.no_edge)
        return products_along(self.table, positions, np.asarray(logarithms.values), ends)


class IncrementalSolver:
    """Keeps a copy of a graph with its last proof, and repairs the proof after edits.

    The arguments are those of `solve`, and its keywords apply to the edits too. Edges are named as
    in `Result.edges`, and an edit of an undirected edge applies both ways. An edit that raises
    changes nothing.

    An edit takes constant time, unless its number is of a new kind: a float among exact numbers,
    a new denominator, the first integer past 64 bits, or a time where any is negative. The copy is
    then made again, in O(n + m) time.
    """

    def __init__(
        self,
        graph: Graph,
        objective: Objective = "max_mean",
        weight: Weight = WEIGHT,
        time: Time = TIME,
        **options: Unpack[Options],
    ) -> None:
        self._settings = settings_of(options)
        self._objective = objective
        self._in_use = threading.Lock()
        self._disabled: set[int] = set()
        fee, vertex_weights = options.get("fee"), options.get("vertex_weight")
        self._fee = fee if is_number(fee) else None
        self._vertex_weights = dict(vertex_weights) if isinstance(vertex_weights, Mapping) else {}
        table = read_graph(graph, objective, weight, time, options)
        if table.times is None and objective.endswith("ratio"):
            table.times = constant(1, len(table.sources))
        self._start(EditableTable(table))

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

    def add_edge(
        self,
        u: Hashable,
        v: Hashable,
        weight: Number,
        time: Number = 1,
        *,
        fee: Number | None = None,
    ) -> Any:
        """Adds an edge from `u` to `v`, either of which may be new, and returns its name.

        The name is of the graph's kind: the next position, (u, v), or (u, v, key) with a new key.
        A second edge (u, v) gets a key too. A mean ignores `time`. `fee` is needed where each edge
        has its own. A new vertex's weight is its entry in a `vertex_weight` mapping, or else 0.
        """
        with self._alone():
            table, fee = self._table, self._fee if fee is None else fee
            if (fee is None) != (table.fees is None):
                cause = "each edge has its own" if fee is None else "this solver has no fees"
                raise ValueError(f"fee={brief(fee)} will not do: {cause}")
            new = [node for node in (u, v) if self._editable.find_vertex(node) is None]
            numbers = {"weights": weight, "times": time, "fees": fee}

            def add_to(editable: EditableTable) -> list[int]:
                for node in dict.fromkeys(new):
                    editable.add_vertex(node, self._vertex_weights.get(node, 0))
                positions = editable.add_edge(u, v)
                for name, number in numbers.items():
                    for _ in positions if getattr(table, name) is not None else []:
                        editable.append(name, number)
                return positions

            with _blaming(lambda: f"the new edge ({brief(u)} -> {brief(v)})"):
                weights = [
                    self._stored_weight(end, weight, fee) for end in (u, v)[: 1 + table.undirected]
                ]
                exact_value(time, "the time")
                its_time = 1 if table.times is None else self._as_stored("time", time)
            if None in weights or its_time is None:
                self._start_again(add_to)
                return self._table.edge_at(len(table.sources))
            positions = add_to(self._editable)
            for position, its_weight in zip(positions, weights, strict=False):
                self._add_slot(position, its_weight, its_time)
            return table.edge_at(positions[0])

    def graph(self) -> EdgeList:
        """A copy of the edges that are on, as they are at present, made in O(n + m) time.

        Every call takes it, and names its edges as this solver does.
        """
        with self._alone():
            table = EditableTable(self._table).packed()
            if self._disabled:
                table = table.part(np.delete(np.arange(len(table.sources)), list(self._disabled)))
            return EdgeList(table, "the edges of an IncrementalSolver that are on")

    def solve(self) -> Result:
        """The optimum of the edges that are on."""
        with self._alone():
            found = result_of(self._problem, self._solver.solve())
            self._has_result = self._editable.shares_nodes = True
            return found

    def verify(self) -> Verdict:
        """Checks the last result against the edges as they are at present."""
        with self._alone():
            if not self._has_result:
                return Verdict("there is no result for these edges yet: call solve()")
            return verdict_of(self._problem, *self._solver.verify())

    def __repr__(self) -> str:
        size = f"{len(self._table.nodes)} vertices and {len(self._table.sources)} edges"
        return f"<IncrementalSolver for {self._objective} on {size}>"

    @property
    def _table(self) -> Table:
        return self._editable.table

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

    def _start(self, editable: EditableTable) -> None:
        problem = _EditedProblem(editable.packed(), self._objective)
        with problem.naming_edges():
            self._solver = _core.Incremental(problem.graph, problem.goal, self._settings)
        self._editable, self._problem = editable, problem
        self._has_lags = problem.graph.lags() is not None
        self._has_result = False
        for position in self._disabled:
            self._switch(position, False)

    def _start_again(self, edit: Callable[[EditableTable], object]) -> None:
        """On a copy, since the edited graph may be refused."""
        edited = EditableTable(self._table)
        edit(edited)
        self._start(edited)

    def _positions_of(self, edge: Any) -> list[int]:
        positions = self._table.positions_of([edge])
        if self._table.undirected:
            positions += self._table.positions_of([(edge[1], edge[0], *edge[2:])])
        return positions

    def _switch(self, position: int, enabled: bool) -> None:
        if (slot := self._problem.slot_of(position)) is not None:
            self._solver.set_enabled(slot, enabled)

    def _add_slot(self, position: int, weight: Any, time: float) -> None:
        table, stored = self._table, self._problem.stored
        self._solver.add_edge(
            int(table.sources[position]), int(table.targets[position]), weight, time
        )
        if stored.kept is not None:
            kept = self._editable.appended("kept", stored.kept, position)
            self._problem.stored = replace(stored, kept=kept)

    def _set(self, quantity: Quantity, edge: Any, number: Number) -> None:
        with self._alone():
            table, positions = self._table, self._positions_of(edge)

            def edit(editable: EditableTable) -> None:
                for position in positions:
                    editable.set(f"{quantity}s", position, number)

            def stored_at(position: int) -> int | float | None:
                if quantity == "time":
                    return self._as_stored("time", number)
                fee = None if table.fees is None else table.fees.item(position)
                return self._stored_weight(table.nodes[table.sources[position]], number, fee)

            with _blaming(lambda: table.describe(positions[0])):
                stored = [stored_at(position) for position in positions]
            slots = [self._problem.slot_of(position) for position in positions]
            if None in stored or None in slots:
                return self._start_again(edit)
            for slot, value in zip(slots, stored, strict=True):
                getattr(self._solver, f"set_{quantity}")(slot, value)
            edit(self._editable)

    def _stored_weight(self, source: Hashable, number: Any, fee: Any) -> int | float | None:
        """`_as_stored`, after `absent`, `vertex_weight`, `product` and `fee` have had their say."""
        table = self._table
        if table.absent or table.product or table.vertex_weights is not None:
            ends = np.zeros(1, np.int64)
            alone = Table(
                [source],
                ends,
                ends,
                column_of([number]),
                absent=table.absent,
                product=table.product,
            )
            alone.fees = None if fee is None else column_of([fee])
            if table.vertex_weights is not None:
                vertex = self._editable.find_vertex(source)
                own = (
                    self._vertex_weights.get(source, 0)
                    if vertex is None
                    else table.vertex_weights.item(vertex)
                )
                exact_value(own, "the vertex's weight")
                alone.vertex_weights = column_of([own])
            try:
                _, made = weights_of(alone, self._problem.no_edge)
            except (TypeError, ValueError) as fault:
                raise type(fault)(str(fault).removeprefix(f"{alone.describe(0)}: ")) from None
            number = made.item(0) if len(made) else self._problem.no_edge
        return self._as_stored("weight", number)

    def _as_stored(self, quantity: Quantity, number: Any) -> int | float | None:
        """The number in the library's type and unit, or None if they cannot hold it."""
        stored = self._problem.stored
        no_edge = self._problem.no_edge if quantity == "weight" else None
        if (ratio := ratio_of(number, f"the {quantity}", no_edge)) is None:
            return None if stored.is_exact else no_edge
        exact = Fraction(*ratio)
        if quantity == "time" and (exact < 0 or self._has_lags):
            return None
        if not stored.is_exact:
            return float(exact) if abs(exact) < 2**1023 and float(exact) == exact else None
        multiple = exact / (stored.weight_unit if quantity == "weight" else stored.time_unit)
        fits = isinstance(stored.weights, list) or -(2**63) <= multiple < 2**63
        same_kind = stored.floating or not is_float(number)
        return multiple.numerator if multiple.denominator == 1 and fits and same_kind else None


@contextmanager
def _blaming(describe: Callable[[], str]) -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError) as fault:
        raise type(fault)(f"{describe()}: {fault}") from None
