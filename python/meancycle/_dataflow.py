"""The throughput of a synchronous or cyclo-static dataflow model."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple

from . import _core
from ._numbers import Number, Value, enclose, is_float, nearest_float, ratios_of
from ._options import Progress, count_of, settings_of
from ._text import Record, brief


class Channel(NamedTuple):
    """A queue between two actors. A rate is a list with one count a phase, or one count for all."""

    source: Hashable
    target: Hashable
    produced: int | Sequence[int] = 1
    consumed: int | Sequence[int] = 1
    tokens: int = 0
    """How many it holds at the start."""


class DataflowStatus(StrEnum):
    """How a model behaves. Each equals its name in lower case."""

    LIVE = "live"
    """It runs for ever, and a cycle limits its rate."""
    DEADLOCK = "deadlock"
    """The critical channels are a loop that starves."""
    INCONSISTENT = "inconsistent"
    """The critical channels' rates cannot balance."""
    UNLIMITED = "unlimited"
    """No cycle limits the rate."""
    CANCELLED = "cancelled"
    """The progress callback returned False."""
    TOO_LARGE = "too_large"
    """The answer needs more than `memory_limit`."""


@dataclass(frozen=True, repr=False)
class Throughput(Record):
    """It is true only for a live model. Numbers are Fractions, or floats if any time is one."""

    status: DataflowStatus
    period: Value | None
    """The least time for one iteration of a live model."""
    throughput: Value | None
    """One over the period."""
    lower: Value | None = field(repr=False)
    """With `upper`, what is known of the period, also when cancelled or too large."""
    upper: Value | None = field(repr=False)
    repetitions: dict[Any, int]
    """How often each actor goes through all its phases in one iteration."""
    critical_actors: list[Any]
    critical_channels: list[Any]
    """The bottleneck or the fault, by the channels' keys or positions."""
    verified: bool
    """Whether a check that is independent of the search has passed."""

    def __bool__(self) -> bool:
        return self.status == DataflowStatus.LIVE


def throughput(
    actors: Mapping[Any, Number | Sequence[Number]],
    channels: Mapping[Any, Sequence[Any]] | Iterable[Sequence[Any]],
    *,
    serial: bool = False,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Throughput:
    """The exact period of a dataflow model, and its bottleneck.

    `actors` maps each name to an execution time, or to a list with one for each phase. `channels`
    is a list or a dict of Channels, or of plain tuples in their order. An actor's firings start in
    order and may overlap, unless a self-loop channel or `serial` forbids it. `memory_limit` is in
    bytes, and `progress` is as in Options. Raises ValueError or TypeError, naming what is wrong.
    """
    if not isinstance(actors, Mapping):
        raise TypeError(f"actors must map names to execution times, not be {brief(actors)}")
    settings = settings_of({"progress": progress})
    if memory_limit is not None:
        memory_limit = min(count_of(memory_limit, "memory_limit"), 2**64 - 1)
    times = {actor: _listed(time, 1) for actor, time in actors.items()}
    keyed = dict(channels.items() if isinstance(channels, Mapping) else enumerate(channels))
    places = {actor: (place, len(phases)) for place, (actor, phases) in enumerate(times.items())}
    name, period, lower, upper, repetitions, on_cycle, through, verified = _core.throughput(
        [(_label(actor), _exact_times(actor, phases)) for actor, phases in times.items()],
        [_channel_row(key, channel, places) for key, channel in keyed.items()],
        bool(serial),
        memory_limit,
        settings,
    )
    rate = None if period is None else 1 / period
    values: list[Value | None] = [period, rate, lower, upper]
    if any(is_float(time) for phases in times.values() for time in phases):
        values = [
            None if period is None else nearest_float(period),
            None if rate is None else nearest_float(rate),
            None if lower is None else enclose(lower)[1],
            None if upper is None else enclose(upper)[2],
        ]
    names, keys = list(times), list(keyed)
    return Throughput(
        DataflowStatus(name),
        period=values[0],
        throughput=values[1],
        lower=values[2],
        upper=values[3],
        repetitions=dict(zip(names, repetitions, strict=False)),
        critical_actors=[names[a] for a in on_cycle],
        critical_channels=[keys[c] for c in through],
        verified=verified,
    )


def _label(name: Hashable) -> str:
    """For the library's messages, which put it in quotes."""
    return brief(name)[1:-1] if type(name) is str else brief(name)


def _listed(value: Any, phases: int) -> list[Any]:
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return list(value) if is_list else [value] * phases


def _exact_times(actor: Hashable, phases: list[Any]) -> list[Fraction]:
    ratios = ratios_of(phases, "a time", lambda _: f"actor {brief(actor)}")
    return [Fraction(*ratio) for ratio in ratios if ratio]


def _channel_row(
    key: Hashable, fields: Sequence[Any], places: dict[Any, tuple[int, int]]
) -> tuple[str, int, int, list[int], list[int], int]:
    where = f"channel {brief(key)}"
    if not isinstance(fields, tuple | list) or not 2 <= len(fields) <= len(Channel._fields):
        raise TypeError(f"{where} is {brief(fields)}: expected ({', '.join(Channel._fields)})")
    channel = Channel(*fields)

    def count(value: int, name: str) -> int:
        if (whole := count_of(value, f"{where}: {name}")) >= 2**63:
            raise ValueError(f"{where}: {name} must be below 2**63")
        return whole

    def end(actor: Hashable, rate: Any) -> tuple[int, list[int]]:
        if not isinstance(actor, Hashable) or actor not in places:
            raise ValueError(f"{where}: there is no actor {brief(actor)}")
        place, phases = places[actor]
        return place, [count(each, "a rate") for each in _listed(rate, phases)]

    source, produced = end(channel.source, channel.produced)
    target, consumed = end(channel.target, channel.consumed)
    return _label(key), source, target, produced, consumed, count(channel.tokens, "tokens")
