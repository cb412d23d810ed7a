"""The best cycles of a graph, in order."""

import sys
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Unpack

from . import _core
from ._column import Number, is_float
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._options import Objective, Options, count_of, seconds_of, settings_of
from ._policy import unbounded_gain
from ._problem import no_edge_under, problem_with, read_graph
from ._result import Cycle, cycles_of
from ._table import Table
from ._text import Record
from ._weights import weight_of


class Asked(NamedTuple):
    at_most: int | None
    through: Any
    max_length: int | None
    bound: Fraction | None

    def in_terms_of(self, table: Table) -> "_core._Asked":
        through = None if self.through is None else table.vertex_of(self.through, "through vertex")
        return self.at_most, through, self.max_length, self.bound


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
    with problem.naming_edges():
        slots, ends, values, proved, stopped_by = _core.best_cycles(
            problem.graph,
            problem.goal,
            asked.in_terms_of(table),
            seconds_of(time_limit),
            memory,
            settings,
        )
    cycles = cycles_of(problem, slots, ends, values.tolist(unbounded_gain(problem)))
    return BestCycles(objective, cycles, proved, None if proved else stopped_by, asked, values)
