"""What to solve, and how."""

import math
import operator
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np

from . import _core
from ._column import exact_value
from ._text import brief

Objective = Literal["max_mean", "min_mean", "max_ratio", "min_ratio"]

Report = TypeVar("Report")
Reporter: TypeAlias = Callable[..., bool]
Settings: TypeAlias = tuple[str, int, Reporter | None]
"""Options, checked, as the compiled part takes them."""


@dataclass(frozen=True)
class Progress:
    """A solve so far."""

    stage: str
    """The algorithm that is running, for people to read."""
    iterations: int
    edge_scans: int
    best_value: float | None
    """Roughly, the value of the best cycle so far."""


class GraphOptions(TypedDict, total=False):
    """The keywords that say how a graph is read. Every call that takes a graph takes them."""

    ends: tuple[Hashable, Hashable] | None
    """The two columns of a DataFrame that hold an edge's source and target."""
    absent: Any
    """A weight, or a list of weights, that means no edge. NaN also stands for None."""
    vertex_weight: Any
    """A number for each vertex, added to each edge that leaves it. Edges then need no weight.

    It is an attribute's name, a function of (vertex, attributes), a mapping from the vertices, or
    a sequence that they index.
    """
    product: bool
    """Weights are rates that multiply: totals are products, and means are geometric means."""
    fee: Any
    """With `product`, each rate is multiplied by 1 - fee.

    It is a number, the name of a column or an attribute, or an array with a fee for each edge.
    """


class Options(GraphOptions, total=False):
    """The keywords that every call which solves takes, beside those of GraphOptions."""

    solver: str
    """One of SOLVERS; "auto" by default."""
    threads: int
    """The most threads to use; 1 by default, and 0 means one for each core."""
    progress: Callable[[Progress], object] | None
    """Called on the caller's thread as the solve goes on. Returning False cancels the solve."""


def goal_named(objective: Objective) -> _core.Objective:
    goals = _core.Objective.__members__
    if not isinstance(objective, str):
        raise TypeError(f"objective must be a string, not {brief(objective)}")
    if objective not in goals:
        raise ValueError(f"objective is {brief(objective)}: expected one of {', '.join(goals)}")
    return goals[objective]


def count_of(value: int, name: str) -> int:
    """An argument that must be a whole number, 0 or more."""
    try:
        count = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an int, not {brief(value)}") from None
    if count < 0:
        raise ValueError(f"{name} must be 0 or more, not {brief(count)}")
    return count


def check_keywords(given: Mapping[str, Any], known: Any) -> None:
    for name in given:
        if name not in known.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")


def settings_of(options: Options) -> Settings:
    check_keywords(options, Options)
    most_threads = 2**31 - 1
    return (
        _solver_named(options.get("solver", "auto")),
        min(count_of(options.get("threads", 1), "threads"), most_threads),
        reporter(options.get("progress"), _progress_of),
    )


def _solver_named(solver: str) -> str:
    if not isinstance(solver, str):
        raise TypeError(f"solver must be a string, not {brief(solver)}")
    name = solver.replace("_", "-")
    if name not in _core.SOLVERS:
        raise ValueError(f"solver is {brief(solver)}: expected one of {', '.join(_core.SOLVERS)}")
    return name


def reporter(
    progress: Callable[[Report], object] | None, make: Callable[..., Report]
) -> Reporter | None:
    """Passes on the report that `make` builds from the library's fields. Only False cancels."""
    if progress is None:
        return None
    if not callable(progress):
        raise TypeError(f"progress must be a function, not {brief(progress)}")

    def goes_on(*fields: object) -> bool:
        answer = progress(make(*fields))
        return bool(answer) if isinstance(answer, bool | np.bool_) else True

    return goes_on


def seconds_of(time_limit: Any) -> float | None:
    if time_limit is None or time_limit == math.inf:
        return None
    if (seconds := exact_value(time_limit, "time_limit")) < 0:
        raise ValueError(f"time_limit must be 0 or more, not {brief(time_limit)}")
    return float(seconds if seconds < 10**9 else 10**9)


def _progress_of(stage: str, iterations: int, edge_scans: int, best: float) -> Progress:
    return Progress(stage, iterations, edge_scans, best if math.isfinite(best) else None)
