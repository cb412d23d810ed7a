"""The smallest buffers with which a dataflow model reaches a period."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from . import _core
from ._column import Number, Value, exact_value
from ._model import Actors, Channels, Model, bytes_of
from ._options import reporter, seconds_of
from ._record import Record


class SizingStatus(StrEnum):
    """How a search for buffers ended. Each equals its name in lower case."""

    OPTIMAL = "optimal"
    """No smaller total reaches the period. A front is complete."""
    FEASIBLE = "feasible"
    """The search was stopped. The sizing is valid, and may not be the smallest."""
    UNREACHABLE = "unreachable"
    """No allowed capacities reach the period. The critical channels are the bottleneck."""
    DEADLOCK = "deadlock"
    """The critical channels are a loop that starves, even with no limits."""
    INCONSISTENT = "inconsistent"
    """The critical channels' rates cannot balance."""
    CANCELLED = "cancelled"
    """The progress callback returned False before there was a sizing."""
    TOO_LARGE = "too_large"
    """Memory ran out before there was a sizing."""


@dataclass(frozen=True)
class SizingProgress:
    """A search for buffers so far. For a front, the totals are those of the next point."""

    lower_bound: int
    total: int | None
    """That of the best sizing, once there is one."""
    points: int
    """How many points of the front have been found."""


@dataclass(frozen=True, repr=False)
class Sizing(Record):
    """A capacity for each channel, and what that achieves."""

    total: int | None
    """The sum of the capacities, each times its weight."""
    lower_bound: int | None
    """No smaller total reaches this period."""
    period: Value | None
    """The period with these capacities, which the independent checker has verified."""
    capacity: dict[Any, int]
    """In tokens, by the channels' keys or positions. Self-loops have none."""


@dataclass(frozen=True, repr=False)
class Buffers(Sizing):
    """It is true if it has a sizing. If not, the fields of Sizing are None or empty."""

    status: SizingStatus
    front: list[Sizing]
    """If it was asked for, each total at which the period falls, from the smallest."""
    least_period: Value | None
    """The least period that the allowed capacities reach, if they avoid deadlock."""
    critical_actors: list[Any]
    critical_channels: list[Any]
    """The cycle that forces the least period, or the fault."""
    full_channels: list[Any]
    """The channels whose fixed or capped capacity is part of that cycle."""

    def __bool__(self) -> bool:
        return self.status in (SizingStatus.OPTIMAL, SizingStatus.FEASIBLE)


def size_buffers(
    actors: Actors,
    channels: Channels,
    period: Number | None = None,
    *,
    front: bool = False,
    serial: bool = False,
    weights: Mapping[Any, int] | None = None,
    capacity: Mapping[Any, int] | None = None,
    max_capacity: Mapping[Any, int] | None = None,
    time_limit: Number | None = None,
    memory_limit: int | None = None,
    progress: Callable[[SizingProgress], object] | None = None,
) -> Buffers:
    """The capacities of least total with which the model's period is at most `period`.

    No period means the least that can be reached. `front` also lists each smaller total at which
    the period falls. A firing claims room when it starts, and frees room when it ends.

    `weights` gives the cost of room for one token on a channel, which is otherwise 1. `capacity`
    fixes capacities, and `max_capacity` caps them. `throughput` describes the model.

    The problem is NP-hard. After `time_limit` seconds, on Ctrl-C, or when `progress` returns False,
    it returns its best sizing with the status "feasible" and a proved `lower_bound`.
    """
    settings = ("auto", 1, reporter(progress, SizingProgress))
    model = Model(actors, channels, serial)
    rules = zip(
        [1 if weight is None else weight for weight in model.by_channel(weights, "weights")],
        model.by_channel(capacity, "capacity"),
        model.by_channel(max_capacity, "max_capacity"),
        strict=True,
    )
    status, best, points, least, on_cycle, through, full = _core.size_buffers(
        model.compiled,
        None if period is None else exact_value(period, "the period"),
        bool(front),
        list(rules),
        seconds_of(time_limit),
        bytes_of(memory_limit),
        settings,
    )
    return Buffers(
        **vars(_sizing_of(model, best) if best else Sizing(None, None, None, {})),
        status=SizingStatus(status),
        front=[_sizing_of(model, point) for point in points],
        least_period=model.shown(least),
        critical_actors=[model.actors[a] for a in on_cycle],
        critical_channels=[model.channels[c] for c in through],
        full_channels=[model.channels[c] for c in full],
    )


def _sizing_of(model: Model, row: "_core._Sizing") -> Sizing:
    total, lower_bound, period, capacities = row
    pairs = zip(model.channels, capacities, strict=True)
    capacity = {channel: room for channel, room in pairs if room is not None}
    return Sizing(total, lower_bound, model.shown(period), capacity)
