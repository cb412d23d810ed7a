"""A graph as columns, with the caller's numbers and the caller's names for vertices and edges."""

import operator
from collections.abc import Hashable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from ._column import Column, Indices
from ._text import brief


@dataclass(eq=False)
class Table:
    nodes: Sequence[Hashable]
    """A list, or a range from 0."""
    sources: Indices
    targets: Indices
    weights: Column
    times: Column | None = None
    keys: list[Hashable] | Indices | None = None
    numbered: bool = False
    """Whether an edge is named by its position, or by its key if there are keys. If not, it is
    named by its two ends and then any key."""
    undirected: bool = False
    partly_keyed: bool = False
    """Whether a key of None means that the edge is named without one."""

    # These say how `_weights.py` makes each edge's weight.
    absent: Sequence[Any] = ()
    vertex_weights: Column | None = None
    product: bool = False
    fees: Column | None = None

    def nodes_at(self, vertices: Indices) -> list[Any]:
        numbers: list[int] = vertices.tolist()
        if isinstance(self.nodes, range):
            return numbers
        return list(map(self.nodes.__getitem__, numbers))

    def edges_at(self, positions: Indices) -> list[Any]:
        numbers: list[int] = positions.tolist()
        keys: list[Any] | None = None
        if isinstance(self.keys, np.ndarray):
            keys = self.keys[positions].tolist()
        elif self.keys is not None:
            keys = [self.keys[e] for e in numbers]
        if self.numbered:
            return numbers if keys is None else keys
        parts = [self.nodes_at(self.sources[positions]), self.nodes_at(self.targets[positions])]
        names = list(zip(*parts, *([] if keys is None else [keys]), strict=True))
        return [e[:2] if e[2] is None else e for e in names] if self.partly_keyed else names

    def edge_at(self, position: int) -> Any:
        return self.edges_at(np.array([position]))[0]

    def describe(self, position: int) -> str:
        name = f"edge {brief(self.edge_at(position))}"
        if not self.numbered:
            return name
        source, target = self.nodes[self.sources[position]], self.nodes[self.targets[position]]
        return f"{name} ({brief(source)} -> {brief(target)})"

    def vertex_of(self, node: Any, role: str = "vertex") -> int:
        """The number of a vertex. Errors call it `role`."""
        # A range finds anything but an int by looking at each of its numbers.
        wanted = int(node) if isinstance(node, np.integer) else node
        try:
            if isinstance(self.nodes, range):
                return self.nodes.index(wanted)
            return self.vertex_numbers[wanted]
        except (KeyError, TypeError, ValueError):
            raise ValueError(f"the {role} {brief(node)} is not in the graph") from None

    def copy(self) -> "Table":
        """A table may share its arrays with the caller, and this one shares none."""
        parts = {each.name: getattr(self, each.name) for each in fields(self)}
        for name, part in parts.items():
            is_column = isinstance(part, Column)
            parts[name] = replace(part, values=part.values.copy()) if is_column else copy(part)
        return Table(**parts)

    def part(self, positions: Indices) -> "Table":
        """Some of the edges, under the same names, in arrays of their own."""
        keys = None if self.keys is None else [self.keys[e] for e in positions.tolist()]
        return replace(
            self,
            sources=self.sources[positions],
            targets=self.targets[positions],
            weights=self.weights.at(positions),
            times=None if self.times is None else self.times.at(positions),
            fees=None if self.fees is None else self.fees.at(positions),
            keys=positions.copy() if self.numbered and keys is None else keys,
        )

    def positions_of(self, edges: Iterable[Any]) -> list[int]:
        return [self._position_of(edge) for edge in edges]

    @cached_property
    def vertex_numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, range(len(self.nodes)), strict=True))

    @cached_property
    def edge_positions(self) -> dict[Hashable, int | None]:
        """None for a name that several edges share."""
        positions: dict[Hashable, int | None] = {}
        for position, edge in enumerate(self.edges_at(np.arange(len(self.sources)))):
            positions[edge] = None if edge in positions else position
        return positions

    def _position_of(self, edge: Any) -> int:
        by_position = self.numbered and self.keys is None
        try:
            position = operator.index(edge) if by_position else self.edge_positions[edge]
        except KeyError:
            position = -1
        except TypeError:
            name = "its position" if self.numbered else "a tuple"
            raise TypeError(f"an edge is named by {name} here, not by {brief(edge)}") from None
        if position is None:
            raise ValueError(f"edge {brief(edge)} is stored more than once in the matrix")
        if not 0 <= position < len(self.sources):
            raise ValueError(f"there is no edge {brief(edge)}")
        return position
