"""A graph as columns, with the caller's names for its nodes and edges."""

import operator
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._text import brief

Indices: TypeAlias = NDArray[np.integer[Any]]

Column: TypeAlias = NDArray[Any] | list[Any]
"""A contiguous array of int64 or float64, or else a list of objects that are still unchecked."""


@dataclass(frozen=True, eq=False)
class Table:
    nodes: Sequence[Hashable]
    sources: Indices
    targets: Indices
    weights: Column
    times: Column | None
    keys: list[Hashable] | None = None
    named_by_position: bool = False
    undirected: bool = False

    def nodes_at(self, vertices: Indices) -> list[Any]:
        numbers: list[int] = vertices.tolist()
        return numbers if isinstance(self.nodes, range) else [self.nodes[v] for v in numbers]

    def edges_at(self, positions: Indices) -> list[Any]:
        numbers: list[int] = positions.tolist()
        if self.named_by_position:
            return numbers
        parts = [self.nodes_at(self.sources[positions]), self.nodes_at(self.targets[positions])]
        if self.keys is not None:
            parts.append([self.keys[e] for e in numbers])
        return list(zip(*parts, strict=True))

    def describe(self, position: int) -> str:
        if not self.named_by_position:
            return f"edge {brief(self.edges_at(np.array([position]))[0])}"
        source, target = self.nodes[self.sources[position]], self.nodes[self.targets[position]]
        return f"edge {position} ({brief(source)} -> {brief(target)})"

    def positions_of(self, edges: Iterable[Any]) -> list[int]:
        return [self._position_of(edge) for edge in edges]

    def _position_of(self, edge: Any) -> int:
        try:
            position = operator.index(edge) if self.named_by_position else self._positions[edge]
        except KeyError:
            position = -1
        except TypeError:
            name = "its position" if self.named_by_position else "a tuple"
            raise TypeError(f"an edge is named by {name} here, not by {brief(edge)}") from None
        if position is None:
            raise ValueError(f"edge {brief(edge)} is stored more than once in the matrix")
        if not 0 <= position < len(self.sources):
            raise ValueError(f"there is no edge {brief(edge)}")
        return position

    @cached_property
    def _positions(self) -> dict[Hashable, int | None]:
        positions: dict[Hashable, int | None] = {}
        for position, edge in enumerate(self.edges_at(np.arange(len(self.sources)))):
            positions[edge] = None if edge in positions else position
        return positions
