"""What the caller said about a graph, and the warnings for numbers that it left unused."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from .. import _core
from .._column import is_number
from .._options import GraphOptions
from .._text import brief
from . import rules

Graph: TypeAlias = Any
"""A graph in any of the forms that the package's docstring lists."""

Weight: TypeAlias = Hashable | Callable[[Any, Any, dict[Any, Any]], Any]
"""An attribute's or a column's name, a function of (from, to, attributes), or None for 1."""

Time: TypeAlias = Any
"""The same as a Weight, or beside a matrix of weights a matrix of times."""


class Default(str):
    """A name that the caller did not pass. One who passes a name has chosen, and is not warned."""


WEIGHT, TIME = Default("weight"), Default("time")


@dataclass(frozen=True)
class Request:
    weight: Weight
    time: Time
    timed: bool
    """Whether times are read."""
    no_edge: float
    """The infinity that means no edge."""
    options: GraphOptions

    @property
    def product(self) -> bool:
        return bool(self.options.get("product"))

    @property
    def vertex_weight(self) -> Any:
        return self.options.get("vertex_weight")

    @property
    def fee(self) -> Any:
        return self.options.get("fee")

    @property
    def names_fee(self) -> bool:
        return self.fee is not None and isinstance(self.fee, Hashable) and not is_number(self.fee)

    @property
    def absent(self) -> list[Any]:
        absent = self.options.get("absent")
        if isinstance(absent, list | tuple | set | frozenset | np.ndarray):
            return list(absent)
        return [] if absent is None else [absent]

    @property
    def missing_weight(self) -> int:
        """The weight of an edge that has none."""
        return 1 if self.vertex_weight is None else 0

    def refuse_names(self, *keywords: str) -> None:
        """For a graph whose edges have no attributes."""
        for keyword in keywords:
            given = getattr(self, keyword)
            if given is not None and not (isinstance(given, str) and given == keyword):
                raise TypeError(
                    f"{keyword}={brief(given)} does not apply: it names an attribute or a column, "
                    "as in a networkx graph or a DataFrame, and this graph has none"
                )

    def candidates(self, unused: Iterable[Hashable]) -> list[Hashable]:
        """Of the edges' unused numbers, those that may have been meant to count."""
        wants_times = self.timed and self.time is not None
        names = (name for name in unused if not rules.is_bookkeeping(name))
        return [name for name in names if wants_times or not rules.names_a_time(name)]

    def report_unused(self, of_edges: list[Hashable], of_vertices: list[Hashable]) -> None:
        """Warns of attributes or columns that hold numbers, unless the caller has chosen."""
        if not (of_edges or of_vertices):
            return
        chosen: dict[str, object] = {"product": self.product}
        if not isinstance(self.weight, Default):
            chosen["weight"] = "chosen"
        if self.names_fee:
            chosen["fee"] = "chosen"
        elif "fee" in self.options and self.fee is None:
            of_edges = [name for name in of_edges if not rules.names_a_fee(name)]
        edges = [rules.text_of(name) for name in self.candidates(of_edges)]
        rules.pass_on(_core.notes_on_unused(edges, list(map(rules.text_of, of_vertices)), chosen))
