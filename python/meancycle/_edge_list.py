"""The graph that `read` and `generate` return."""

from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np

from ._column import Indices
from ._table import Table


class EdgeList(Sequence[tuple[Any, ...]]):
    """A graph held as columns, which every call takes.

    It is a sequence of (from, to, weight), or of (from, to, weight, time) if it has times.
    """

    def __init__(
        self, table: Table, description: str, initial_values: list[int] | None = None
    ) -> None:
        self._table = table
        self.description = description
        """How the graph was read or made, for people."""
        self.initial_values = initial_values
        """Where `value_iteration` starts unless told otherwise. Only "worst_case" has them."""

    @property
    def nodes(self) -> Sequence[Any]:
        """Every vertex, including those that have no edge."""
        return self._table.nodes

    def __len__(self) -> int:
        return len(self._table.sources)

    @overload
    def __getitem__(self, index: int) -> tuple[Any, ...]: ...

    @overload
    def __getitem__(self, index: slice) -> list[tuple[Any, ...]]: ...

    def __getitem__(self, index: int | slice) -> tuple[Any, ...] | list[tuple[Any, ...]]:
        positions = range(len(self))[index]
        if isinstance(positions, range):
            return list(self._rows_at(np.array(positions, np.int64)))
        return next(self._rows_at(np.array([positions])))

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return self._rows_at(np.arange(len(self)))

    def __repr__(self) -> str:
        size = f"{len(self.nodes)} vertices and {len(self)} edges"
        return f"<EdgeList of {size}: {self.description}>"

    def _rows_at(self, positions: Indices) -> Iterator[tuple[Any, ...]]:
        table = self._table
        ends = (table.nodes_at(end[positions]) for end in (table.sources, table.targets))
        columns = (column for column in (table.weights, table.times) if column is not None)
        return zip(*ends, *(column.at(positions).tolist() for column in columns), strict=True)
