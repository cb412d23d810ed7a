"""The best cycle of a graph."""

from typing import Unpack

from . import _core
from ._options import Objective, Options, settings_of
from ._problem import Problem, table_of
from ._read import Graph, Time, Weight
from ._result import Result, result_of


def solve(
    graph: Graph,
    objective: Objective = "max_mean",
    weight: Weight = "weight",
    time: Time = "time",
    **options: Unpack[Options],
) -> Result:
    """The best cycle under "max_mean", "min_mean", "max_ratio" or "min_ratio".

    `graph` is a networkx graph, a list of (from, to, weight) or (from, to, weight, time), a tuple
    of arrays of those, a square NumPy array, or a SciPy sparse matrix.

    In a networkx graph `weight` and `time` each name an attribute, which is 1 where it is missing.
    Either can also be None, for 1 throughout, or a function of (from, to, attributes) that may
    return None to hide the edge. Beside a matrix, `time` is a matrix of the same shape.

    The options are `solver`, `threads` and `progress`: see Options. Other threads run during the
    solve, and Ctrl-C stops it. Raises ValueError or TypeError, naming the edge at fault.
    """
    settings = settings_of(options)
    problem = Problem(table_of(graph, objective, weight, time), objective)
    with problem.naming_edges():
        return result_of(problem, _core.solve(problem.graph, problem.goal, settings))


def max_mean_cycle(graph: Graph, weight: Weight = "weight", **options: Unpack[Options]) -> Result:
    """The cycle of highest weight per edge. `solve` describes the arguments."""
    return solve(graph, "max_mean", weight, **options)


def min_mean_cycle(graph: Graph, weight: Weight = "weight", **options: Unpack[Options]) -> Result:
    """The cycle of lowest weight per edge. `solve` describes the arguments."""
    return solve(graph, "min_mean", weight, **options)


def max_ratio_cycle(
    graph: Graph, weight: Weight = "weight", time: Time = "time", **options: Unpack[Options]
) -> Result:
    """The cycle of highest weight per unit of time. `solve` describes the arguments.

    A cycle that takes no time makes it unbounded if its weight is above zero, and otherwise does
    not count.
    """
    return solve(graph, "max_ratio", weight, time, **options)


def min_ratio_cycle(
    graph: Graph, weight: Weight = "weight", time: Time = "time", **options: Unpack[Options]
) -> Result:
    """The cycle of lowest weight per unit of time. `solve` describes the arguments.

    A cycle that takes no time makes it unbounded if its weight is below zero, and otherwise does
    not count.
    """
    return solve(graph, "min_ratio", weight, time, **options)
