"""The best way to go on for ever, from every vertex."""

from dataclasses import dataclass, field
from typing import Any, Literal, Unpack

import numpy as np

from . import _core
from ._column import Number, Value, exact_value
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._numbers import Stored, nearest_float, store
from ._options import Objective, Options, settings_of
from ._problem import Problem, no_edge_under, problem_of, read_graph
from ._result import Outcome, Status
from ._table import Table
from ._weights import exponential


@dataclass(frozen=True, repr=False)
class Policy(Outcome):
    """What to do at each vertex. A vertex that reaches no cycle is in none of the dicts."""

    gain: dict[Any, Value]
    """The best mean or ratio of a cycle that the vertex reaches; an infinity if unbounded."""
    bias: dict[Any, Value]
    """What starting there is worth, beside other vertices of the same finite gain."""
    next: dict[Any, Any]
    """The vertex to go to."""
    edge: dict[Any, Any]
    """The edge to take there."""
    _unrounded: tuple[list[Any], _core.Numbers, _core.Numbers] | None = field(
        default=None, compare=False, repr=False
    )
    """Where they are given as floats, the vertices and their exact gains and biases."""


@dataclass(frozen=True, repr=False)
class DiscountedPolicy(Outcome):
    """What to do at each vertex. A vertex that reaches no cycle is in none of the dicts."""

    value: dict[Any, float]
    """The best of weight + discount * value[to], over the vertex's edges."""
    next: dict[Any, Any]
    """The vertex to go to."""
    edge: dict[Any, Any]
    """The edge to take there."""


def optimal_policy(
    graph: Graph,
    objective: Objective = "max_mean",
    weight: Weight = WEIGHT,
    time: Time = TIME,
    **options: Unpack[Options],
) -> Policy:
    """The policy of best long-run average from every vertex. `solve` describes the arguments."""
    settings = settings_of(options)
    problem = problem_of(graph, objective, weight, time, options)
    with problem.naming_edges():
        status, slots, gains, biases = _core.optimal_policy(problem.graph, problem.goal, settings)
    nodes = problem.starts_of(slots)
    return Policy(
        Status(status),
        objective,
        gain=dict(zip(nodes, gains.tolist(unbounded_gain(problem)), strict=True)),
        bias={
            v: bias for v, bias in zip(nodes, biases.tolist(None), strict=True) if bias is not None
        },
        next=dict(zip(nodes, problem.ends_of(slots), strict=True)),
        edge=dict(zip(nodes, problem.edges_at(slots), strict=True)),
        _unrounded=(nodes, gains, biases) if problem.stored.floating else None,
    )


def unbounded_gain(problem: Problem) -> float:
    return exponential(-problem.no_edge) if problem.table.product else -problem.no_edge


def optimal_discounted_policy(
    graph: Graph,
    discount: Number,
    objective: Literal["max_mean", "min_mean"] = "max_mean",
    weight: Weight = WEIGHT,
    **options: Unpack[Options],
) -> DiscountedPolicy:
    """The best policy when each edge counts `discount` times the one before, for 0 <= discount < 1.

    It is not exact: the discount, and weights that are not all 64-bit integers, count as the
    nearest floats, and its values are floats. It ignores `solver` and `threads`.
    """
    settings = settings_of(options)
    factor = nearest_float(exact_value(discount, "the discount"))
    problem = discounted_problem(read_graph(graph, objective, weight, None, options), objective)
    with problem.naming_edges():
        status, slots, values = _core.discounted(problem.graph, factor, problem.goal, settings)
    nodes, listed = problem.starts_of(slots), values.tolist()
    return DiscountedPolicy(
        Status(status),
        objective,
        value=dict(
            zip(nodes, map(exponential, listed) if problem.table.product else listed, strict=True)
        ),
        next=dict(zip(nodes, problem.ends_of(slots), strict=True)),
        edge=dict(zip(nodes, problem.edges_at(slots), strict=True)),
    )


def discounted_problem(table: Table, objective: Objective) -> Problem:
    """Its weights are floats, or else 64-bit integers in units of 1."""
    stored = store(table, no_edge_under(objective))
    if isinstance(stored.weights, list) or stored.weight_unit != 1:
        stored = Stored(stored.floats_at(np.arange(len(stored.weights))), None, True, stored.kept)
    return Problem(table, objective, stored)
