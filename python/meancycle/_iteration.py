"""Value iteration one step at a time, and graphs to try it on."""

import itertools
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal, Unpack

from . import _core
from ._column import Column, Value, ratios_of
from ._edge_list import EdgeList
from ._input import WEIGHT, Graph, Weight, numbers_by_vertex
from ._options import GraphOptions, check_keywords, count_of
from ._problem import Problem, problem_of
from ._result import Cycle, cycles_of
from ._table import Table
from ._text import brief
from ._weights import exponential, weight_of


class Iteration:
    """The values and the policy after one iteration. Each part is made when it is first used."""

    def __init__(self, problem: Problem, number: int, state: "_core._Step") -> None:
        self._problem = problem
        self._values, self._slots, self._cycles = state
        self.number = number
        """It counts from 1."""

    @cached_property
    def values(self) -> dict[Any, Value]:
        """Each vertex's value. It is -inf, or for a minimum +inf, once all its walks have ended."""
        table, no_edge = self._problem.table, self._problem.no_edge
        values = self._values.tolist(exponential(no_edge) if table.product else no_edge)
        return dict(zip(table.nodes, values, strict=True))

    @cached_property
    def next(self) -> dict[Any, Any]:
        """The policy: the vertex to which each vertex with a finite value chose to go."""
        return self._by_vertex(self._problem.ends_of(self._slots))

    @cached_property
    def edge(self) -> dict[Any, Any]:
        """The edge that it chose."""
        return self._by_vertex(self._problem.edges_at(self._slots))

    @cached_property
    def cycles(self) -> list[Cycle]:
        """The cycles of the policy, each with its mean."""
        slots, ends, means = self._cycles
        return cycles_of(self._problem, slots, ends, means.tolist(None))

    def __repr__(self) -> str:
        return f"Iteration(number={self.number}, values={brief(self.values)})"

    def _by_vertex(self, choices: list[Any]) -> dict[Any, Any]:
        return dict(zip(self._problem.starts_of(self._slots), choices, strict=True))


def value_iteration(
    graph: Graph,
    objective: Literal["max_mean", "min_mean"] = "max_mean",
    weight: Weight = WEIGHT,
    *,
    initial_values: Any = None,
    gauss_seidel: bool = False,
    steps: int | None = None,
    **options: Unpack[GraphOptions],
) -> Iterator[Iteration]:
    """Yields the iterations of value[u] = max(weight + value[v] over the edges from u to v).

    It goes on for ever unless `steps` says how many. On a tie a vertex keeps its edge, and
    otherwise takes the first of its best. `initial_values` is a mapping from the vertices, or a
    sequence that they index; other values start at 0. With `gauss_seidel` the vertices are updated
    in the graph's order and each new value is used at once, which can miss the optimum.

    Values are exact, but for floats, whose sums are rounded. Each iteration takes O(n + m).
    """
    check_keywords(options, GraphOptions)
    numbers = itertools.count(1) if steps is None else range(1, count_of(steps, "steps") + 1)
    problem = problem_of(graph, objective, weight, None, options)
    table, start = problem.table, []
    if initial_values is None and isinstance(graph, EdgeList):
        initial_values = graph.initial_values
    if initial_values is not None:
        given = numbers_by_vertex(initial_values, table, "initial_values", int(table.product))
        ratios_of(given.tolist(), "the initial value", lambda v: f"vertex {brief(table.nodes[v])}")
        start = [weight_of(value, table, "an initial value") for value in given.tolist()]
    with problem.naming_edges():
        stepper = _core.Stepper(problem.graph, problem.goal, bool(gauss_seidel), start)
    return (Iteration(problem, number, stepper.step()) for number in numbers)


def generate(
    family: str, vertices: int | None = None, seed: int = 1, *, k: int | None = None
) -> EdgeList:
    """A graph of one of FAMILIES, the same as `meancycle generate` writes with --csv.

    It has at most `vertices` vertices, numbered from 0; by default, as many as in the benchmarks.
    "two_out" is the random graph of Madani's Figure 6. "worst_case" is the graph on which value
    iteration is quadratic: it takes `k`, the length of its optimal cycle, and has 3k - 2 vertices.
    """
    if not isinstance(family, str):
        raise TypeError(f"family must be a string, not {brief(family)}")
    name = family.replace("-", "_")
    if name not in _core.FAMILIES:
        raise ValueError(f"family is {brief(family)}: expected one of {', '.join(_core.FAMILIES)}")
    if count_of(seed, "seed") >= 2**64:
        raise ValueError("seed must be below 2**64")
    if vertices is not None and count_of(vertices, "vertices") < 2:
        raise ValueError(f"vertices must be at least 2, not {vertices}")
    size = min(vertices or 0, 2**32 - 1)
    if name == "worst_case":
        if (k is None) == (vertices is None):
            raise ValueError("worst_case takes its size from either k= or vertices=")
        size = (size + 2) // 3 if k is None else min(count_of(k, "k"), 2**32 - 1)
    elif k is not None:
        raise ValueError(f"{name} takes its size from vertices=, not from k=")
    count, (sources, targets, weights, _), initial = _core.generate(name, size, seed)
    table = Table(range(count), sources, targets, Column(weights), numbered=True)
    return EdgeList(table, name, initial.tolist() or None)
