"""The best cycles of a graph, in order."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import compress
from time import monotonic
from typing import Any, Literal, NamedTuple, Unpack

import numpy as np

from . import _core
from ._column import Indices, Number, exact_value, is_float
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._options import Objective, Options, count_of, seconds_of, settings_of
from ._policy import unbounded_gain
from ._problem import Problem, no_edge_under, problem_with, read_graph
from ._record import Record
from ._result import Cycle, cycles_of
from ._table import Table
from ._weights import compare_rates, logarithm, weight_of


class Asked(NamedTuple):
    at_most: int | None
    through: Any
    max_length: int | None
    bound: Fraction | None

    def in_terms_of(self, table: Table) -> "_core._Asked":
        through = None if self.through is None else table.vertex_of(self.through, "through vertex")
        return self.at_most, through, self.max_length, self.bound


class _Found(NamedTuple):
    slots: Indices
    ends: list[int]
    values: _core.Numbers
    proved: bool
    stopped_by: Any


@dataclass(frozen=True, repr=False)
class BestCycles(Record):
    """A list of cycles. It is true if it holds any."""

    objective: Objective
    cycles: list[Cycle]
    """Distinct simple cycles, best first. An unbounded ratio has an infinity as its value."""
    proved: bool
    """Whether the list is exactly what was asked for. If not, it has the best that were found."""
    stopped_by: Literal["cancelled", "time_limit", "memory_limit"] | None
    """What cut the search short, if anything did."""
    _asked: Asked = field(compare=False, repr=False)
    _unrounded: _core.Numbers = field(compare=False, repr=False)

    def __bool__(self) -> bool:
        return bool(self.cycles)


def best_cycles(
    graph: Graph,
    objective: Objective = "max_mean",
    count: int | None = 10,
    through: Any = None,
    max_length: int | None = None,
    bound: Number | None = None,
    weight: Weight = WEIGHT,
    time: Time = TIME,
    *,
    time_limit: Number | None = None,
    memory_limit: int | None = None,
    **options: Unpack[Options],
) -> BestCycles:
    """The `count` best simple cycles, compared exactly. `count=None` asks for all.

    Each passes the vertex `through` and starts there, has at most `max_length` edges, and has a
    value at least as good as `bound`. Where cycles tie for the last place, any may be listed.
    With `product`, a bound on the mean is compared with the exact rates.

    The problem is NP-hard, though it usually takes a few solves for each cycle. The search stops,
    with `proved` false, after `time_limit` seconds, when `progress` returns False, or before its
    list outgrows `memory_limit` bytes, 128 MiB by default. `solve` describes the other arguments;
    it ignores `solver`.
    """
    settings = settings_of(options)
    at_most, longest, memory = (
        None if number is None else min(count_of(number, name), sys.maxsize)
        for number, name in [
            (count, "count"),
            (max_length, "max_length"),
            (memory_limit, "memory_limit"),
        ]
    )
    table = read_graph(graph, objective, weight, time, options)
    if is_float(bound) and bound == no_edge_under(objective):
        bound = None
    limit = None if bound is None else weight_of(bound, table, "the bound")
    asked = Asked(at_most, through, longest, limit)
    problem = problem_with(table, objective, limit)
    seconds = seconds_of(time_limit)
    deadline = None if seconds is None else monotonic() + seconds

    def search(asked: Asked) -> _Found:
        left = None if deadline is None else max(deadline - monotonic(), 0)
        with problem.naming_edges():
            return _Found(
                *_core.best_cycles(
                    problem.graph, problem.goal, asked.in_terms_of(table), left, memory, settings
                )
            )

    if table.product and bound is not None and objective.endswith("mean"):
        asked, found = _within_exact_bound(problem, asked, exact_value(bound, "the bound"), search)
    else:
        found = search(asked)
    values = found.values.tolist(unbounded_gain(problem))
    cycles = cycles_of(problem, found.slots, found.ends, values)
    stopped_by = None if found.proved else found.stopped_by
    return BestCycles(objective, cycles, found.proved, stopped_by, asked, found.values)


def _within_exact_bound(
    problem: Problem, asked: Asked, bound: Fraction, search: Callable[[Asked], _Found]
) -> tuple[Asked, _Found]:
    """Rounded logarithms must not decide a bound on rates. So it searches a little beyond the
    bound, and drops the cycles whose exact rates fall short."""
    sign = -1 if problem.no_edge > 0 else 1
    logarithms, level = np.asarray(problem.stored.weights), logarithm(bound)
    largest = np.abs(logarithms).max(initial=max(1, abs(level)), where=np.isfinite(logarithms))
    doubt = math.ldexp(1, math.frexp(largest)[1] - 48)  # More digits would need wider integers.
    wider = asked = asked._replace(bound=Fraction(level - sign * doubt))
    while True:
        found = search(wider)
        values, starts = found.values.tolist(None), [0, *found.ends]
        keeps = np.abs(np.log(values, dtype=np.float64) - level) > 4 * doubt
        for k in np.flatnonzero(~keeps).tolist():
            positions = problem.positions_at(found.slots[starts[k] : starts[k + 1]])
            keeps[k] = sign * compare_rates(problem.table, positions, bound) >= 0
        is_whole = not found.proved or len(values) != wider.at_most
        if is_whole or keeps.sum() >= (asked.at_most or 0):
            break
        wider = wider._replace(at_most=2 * len(values))
    keeps &= np.cumsum(keeps) <= (len(keeps) if asked.at_most is None else asked.at_most)
    if keeps.all():
        return asked, found
    lengths = np.diff(starts)
    return asked, found._replace(
        slots=found.slots[np.repeat(keeps, lengths)],
        ends=np.cumsum(lengths[keeps]).tolist(),
        values=_core.Numbers(compress(found.values.exact(), keeps), problem.form),
    )
