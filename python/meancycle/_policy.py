"""The best way to go on for ever, from every node."""

import dataclasses
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Unpack

import numpy as np

from . import _core
from ._numbers import Number, Value, nearest_float, ratio_of, ratios_of
from ._options import Objective, Options, settings_of
from ._problem import Problem, no_edge_under, table_of
from ._read import Graph, Time, Weight
from ._result import Outcome, Status


@dataclass(frozen=True, repr=False)
class Policy(Outcome):
    """What to do at each node. A node that reaches no cycle is in none of the dicts."""

    gain: dict[Any, Value]
    """The best mean or ratio of a cycle that the node reaches; an infinity if unbounded."""
    bias: dict[Any, Value]
    """What starting there is worth, beside other nodes of the same finite gain."""
    next: dict[Any, Any]
    """The node to go to."""
    edge: dict[Any, Any]
    """The edge to take there."""


@dataclass(frozen=True, repr=False)
class DiscountedPolicy(Outcome):
    """What to do at each node. A node that reaches no cycle is in none of the dicts."""

    value: dict[Any, float]
    """The best of weight + discount * value[to], over the node's edges."""
    next: dict[Any, Any]
    """The node to go to."""
    edge: dict[Any, Any]
    """The edge to take there."""


def optimal_policy(
    graph: Graph,
    objective: Objective = "max_mean",
    weight: Weight = "weight",
    time: Time = "time",
    **options: Unpack[Options],
) -> Policy:
    """The policy of best long-run average from every node. `solve` describes the arguments."""
    settings = settings_of(options)
    problem = Problem(table_of(graph, objective, weight, time), objective)
    with problem.naming_edges():
        status, slots, gains, biases = _core.optimal_policy(problem.graph, problem.goal, settings)
    nodes = problem.starts_of(slots)
    winning = -problem.no_edge
    return Policy(
        Status(status),
        objective,
        gain={v: winning if gain is None else gain for v, gain in zip(nodes, gains, strict=True)},
        bias={v: bias for v, bias in zip(nodes, biases, strict=True) if bias is not None},
        next=dict(zip(nodes, problem.ends_of(slots), strict=True)),
        edge=dict(zip(nodes, problem.edges_at(slots), strict=True)),
    )


def optimal_discounted_policy(
    graph: Graph,
    discount: Number,
    objective: Literal["max_mean", "min_mean"] = "max_mean",
    weight: Weight = "weight",
    **options: Unpack[Options],
) -> DiscountedPolicy:
    """The best policy when each edge counts `discount` times the one before, for 0 <= discount < 1.

    Alone among the calls it is not exact: the discount, and weights that are not all 64-bit
    integers, count as the nearest floats, and its values are floats. Of the options it uses only
    `progress`.
    """
    settings = settings_of(options)
    factor = nearest_float(Fraction(*ratio_of(discount, "the discount") or ()))
    table = table_of(graph, objective, weight)
    if isinstance(table.weights, list):
        no_edge = no_edge_under(objective)
        ratios = ratios_of(table.weights, "the weight", table.describe, no_edge)
        floats = [nearest_float(Fraction(*ratio)) if ratio else no_edge for ratio in ratios]
        table = dataclasses.replace(table, weights=np.array(floats))
    problem = Problem(dataclasses.replace(table, times=None), objective)
    with problem.naming_edges():
        status, slots, values = _core.discounted(problem.graph, factor, problem.goal, settings)
    nodes = problem.starts_of(slots)
    return DiscountedPolicy(
        Status(status),
        objective,
        value=dict(zip(nodes, values.tolist(), strict=True)),
        next=dict(zip(nodes, problem.ends_of(slots), strict=True)),
        edge=dict(zip(nodes, problem.edges_at(slots), strict=True)),
    )
