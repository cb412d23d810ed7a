"""A graph that changes: the caller's numbers and names, kept current in constant time an edit."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._column import Column, column_of
from ._table import Table
from ._text import brief

_COLUMNS = ("weights", "times", "fees", "vertex_weights")


class EditableTable:
    def __init__(self, table: Table) -> None:
        """It takes a copy."""
        self.table = table.copy()
        if isinstance(self.table.keys, np.ndarray):
            self.table.keys = self.table.keys.tolist()
        self.shares_nodes = False
        """Whether an answer holds the list of vertices, which then must not grow."""
        self._room: dict[str, NDArray[Any]] = {}

    def packed(self) -> Table:
        """The table, with its numbers in arrays wherever that loses nothing."""
        for name in _COLUMNS:
            if (column := getattr(self.table, name)) and isinstance(column.values, list):
                setattr(self.table, name, column_of(column.values))
        return self.table

    def set(self, name: str, position: int, number: Any) -> None:
        self._column_for(name, number).values[position] = number

    def append(self, name: str, number: Any) -> None:
        column = self._column_for(name, number)
        if isinstance(column.values, list):
            column.values.append(number)
        else:
            grown = self.appended(name, column.values, number)
            setattr(self.table, name, replace(column, values=grown))

    def appended(self, name: str, array: NDArray[Any], value: Any) -> NDArray[Any]:
        """The array and then the value, as a view of a larger array that is kept under `name`."""
        if (
            (room := self._room.get(name)) is None
            or array.base is not room
            or len(room) == len(array)
        ):
            room = self._room[name] = np.resize(array, 2 * len(array) + 8).copy()
        room[len(array)] = value
        return room[: len(array) + 1]

    def find_vertex(self, node: Hashable) -> int | None:
        if not isinstance(node, Hashable) or node != node:
            raise (ValueError if isinstance(node, Hashable) else TypeError)(
                f"{brief(node)} cannot be a vertex: it must be hashable, and equal itself"
            )
        hash(node)
        try:
            return self.table.vertex_of(node)
        except ValueError:
            return None

    def add_vertex(self, node: Hashable, weight: Any) -> None:
        table = self.table
        if self.shares_nodes or not isinstance(table.nodes, list):
            table.nodes, self.shares_nodes = list(table.nodes), False
        table.vertex_numbers[node] = len(table.nodes)
        table.nodes.append(node)
        if table.vertex_weights is not None:
            self.append("vertex_weights", weight)

    def add_edge(self, u: Hashable, v: Hashable) -> list[int]:
        """The positions of the edge and of any way back. The caller appends their numbers."""
        table, key = self.table, self._new_key(u, v)
        if key is not None and table.keys is None:
            table.keys, table.partly_keyed = [None] * len(table.sources), True
        first = len(table.sources)
        for source, target in [(u, v), (v, u)] if table.undirected and u != v else [(u, v)]:
            table.sources = self.appended("sources", table.sources, table.vertex_of(source))
            table.targets = self.appended("targets", table.targets, table.vertex_of(target))
            if isinstance(table.keys, list):
                table.keys.append(key)
            if "edge_positions" in vars(table):
                table.edge_positions[table.edge_at(len(table.sources) - 1)] = len(table.sources) - 1
        return list(range(first, len(table.sources)))

    def _new_key(self, u: Hashable, v: Hashable) -> Any:
        table = self.table
        if table.numbered:
            last: Any = table.keys[-1] if isinstance(table.keys, list) and table.keys else -1
            return None if table.keys is None else last + 1
        taken = table.edge_positions
        if table.keys is None or table.partly_keyed:
            if (u, v) not in taken:
                return None
            return next(key for key in count(1) if (u, v, key) not in taken)
        return next(key for key in count() if (u, v, key) not in taken)

    def _column_for(self, name: str, number: Any) -> Column:
        """The column of that name, which becomes a list if its array cannot hold the number."""
        column: Column = getattr(self.table, name)
        if isinstance(column.values, np.ndarray):
            is_whole = isinstance(number, int | np.signedinteger) and not isinstance(
                number, np.timedelta64
            )
            if column.holds_floats:
                fits = isinstance(number, float) or (is_whole and abs(int(number)) <= 2**53)
            else:
                fits = is_whole and column.unit == 1 and -(2**63) <= number < 2**63
            if not fits:
                column = Column(column.tolist())
                setattr(self.table, name, column)
        return column
