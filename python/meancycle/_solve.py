"""The best cycle of a graph."""

from typing import Unpack

from . import _core
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._options import Objective, Options, settings_of
from ._problem import problem_of
from ._result import Result, result_of


def solve(
    graph: Graph,
    objective: Objective = "max_mean",
    weight: Weight = WEIGHT,
    time: Time = TIME,
    **options: Unpack[Options],
) -> Result:
    """The best cycle under "max_mean", "min_mean", "max_ratio" or "min_ratio".

    A cycle's mean is its total weight over its number of edges. Its ratio is its total weight over
    its total time. A time may be negative, if no cycle's total time is.

    `graph` has any of the forms that the package's docstring lists. `weight` and `time` each name
    an attribute, which is 1 where it is missing, or a column. Either can also be None, for 1
    throughout, or a function of (from, to, attributes) that may return None to hide the edge.
    Beside a matrix, `time` is a matrix of the same shape.

    Options and GraphOptions list the other keywords. Other threads run during the solve, and
    Ctrl-C stops it. Raises ValueError or TypeError, naming the edge at fault.
    """
    settings = settings_of(options)
    problem = problem_of(graph, objective, weight, time, options)
    with problem.naming_edges():
        return result_of(problem, _core.solve(problem.graph, problem.goal, settings))


def max_mean_cycle(graph: Graph, weight: Weight = WEIGHT, **options: Unpack[Options]) -> Result:
    """The cycle of highest weight per edge. `solve` describes the arguments."""
    return solve(graph, "max_mean", weight, **options)


def min_mean_cycle(graph: Graph, weight: Weight = WEIGHT, **options: Unpack[Options]) -> Result:
    """The cycle of lowest weight per edge. `solve` describes the arguments."""
    return solve(graph, "min_mean", weight, **options)


def max_ratio_cycle(
    graph: Graph, weight: Weight = WEIGHT, time: Time = TIME, **options: Unpack[Options]
) -> Result:
    """The cycle of highest weight per unit of time. `solve` describes the arguments.

    A cycle with a total time of 0 makes the ratio unbounded if its weight is above 0, and
    otherwise does not count.
    """
    return solve(graph, "max_ratio", weight, time, **options)


def min_ratio_cycle(
    graph: Graph, weight: Weight = WEIGHT, time: Time = TIME, **options: Unpack[Options]
) -> Result:
    """The cycle of lowest weight per unit of time. `solve` describes the arguments.

    A cycle with a total time of 0 makes the ratio unbounded if its weight is below 0, and
    otherwise does not count.
    """
    return solve(graph, "min_ratio", weight, time, **options)
