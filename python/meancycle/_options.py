"""What to solve, and how."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from . import _core
from ._text import brief

Objective = Literal["max_mean", "min_mean", "max_ratio", "min_ratio"]

Reporter: TypeAlias = Callable[[str, int, int, float], bool]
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


class Options(TypedDict, total=False):
    """The keywords that every call which solves takes."""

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


def settings_of(options: Options) -> Settings:
    for name in options:
        if name not in Options.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")
    most_threads = 2**31 - 1
    return (
        _solver_named(options.get("solver", "auto")),
        min(count_of(options.get("threads", 1), "threads"), most_threads),
        _reporter(options.get("progress")),
    )


def _solver_named(solver: str) -> str:
    if not isinstance(solver, str):
        raise TypeError(f"solver must be a string, not {brief(solver)}")
    name = solver.replace("_", "-")
    if name not in _core.SOLVERS:
        raise ValueError(f"solver is {brief(solver)}: expected one of {', '.join(_core.SOLVERS)}")
    return name


def _reporter(progress: Callable[[Progress], object] | None) -> Reporter | None:
    if progress is None:
        return None
    if not callable(progress):
        raise TypeError(f"progress must be a function, not {brief(progress)}")

    def goes_on(stage: str, iterations: int, edge_scans: int, best: float) -> bool:
        known = best if math.isfinite(best) else None
        answer = progress(Progress(stage, iterations, edge_scans, known))
        return bool(answer) if isinstance(answer, bool | np.bool_) else True

    return goes_on
