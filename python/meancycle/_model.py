"""A dataflow model as the library holds it, and the way back to the caller's names."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from . import _core
from ._column import Number, Value, is_float, ratios_of
from ._numbers import nearest_float
from ._options import count_of
from ._text import brief

Actors: TypeAlias = Mapping[Any, Number | Sequence[Number]]
Channels: TypeAlias = Mapping[Any, Sequence[Any]] | Iterable[Sequence[Any]]


class Channel(NamedTuple):
    """A queue between two actors. A rate is a list with one count a phase, or one count for all."""

    source: Hashable
    target: Hashable
    produced: int | Sequence[int] = 1
    consumed: int | Sequence[int] = 1
    tokens: int = 0
    """How many it holds at the start."""


class Model:
    def __init__(self, actors: Actors, channels: Channels, serial: bool) -> None:
        if not isinstance(actors, Mapping):
            raise TypeError(f"actors must map names to execution times, not be {brief(actors)}")
        times = {actor: _listed(time, 1) for actor, time in actors.items()}
        keyed = dict(channels.items() if isinstance(channels, Mapping) else enumerate(channels))
        places = {actor: (k, len(phases)) for k, (actor, phases) in enumerate(times.items())}
        self.actors, self.channels = list(times), list(keyed)
        self.floating = any(is_float(time) for phases in times.values() for time in phases)
        self.compiled = _core.Model(
            [(_label(actor), _exact_times(actor, phases)) for actor, phases in times.items()],
            [_channel_row(key, channel, places) for key, channel in keyed.items()],
            bool(serial),
        )

    def shown(self, number: Fraction | None) -> Value | None:
        """A float if any time is one."""
        return nearest_float(number) if self.floating and number is not None else number

    def by_channel(self, counts: Mapping[Any, int] | None, keyword: str) -> list[int | None]:
        """A count for each channel, or None where the mapping has none."""
        if not isinstance(counts, Mapping | None):
            raise TypeError(f"{keyword} must map channels to ints, not be {brief(counts)}")
        listed: dict[Any, int | None] = dict.fromkeys(self.channels)
        for key, count in (counts or {}).items():
            if key not in listed:
                raise ValueError(f"{keyword}: there is no channel {brief(key)}")
            listed[key] = _count(count, f"channel {brief(key)}: {keyword}")
        return list(listed.values())


def bytes_of(memory_limit: int | None) -> int | None:
    return None if memory_limit is None else min(count_of(memory_limit, "memory_limit"), 2**64 - 1)


def _count(value: int, name: str) -> int:
    if (whole := count_of(value, name)) >= 2**63:
        raise ValueError(f"{name} must be below 2**63")
    return whole


def _label(name: Hashable) -> str:
    """For files, and for the library's messages, which put it in quotes."""
    if not isinstance(name, str):
        return brief(name)
    return name if name.isprintable() else repr(str(name))[1:-1]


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

    def end(actor: Hashable, rate: Any) -> tuple[int, list[int]]:
        if not isinstance(actor, Hashable) or actor not in places:
            raise ValueError(f"{where}: there is no actor {brief(actor)}")
        place, phases = places[actor]
        return place, [_count(each, f"{where}: a rate") for each in _listed(rate, phases)]

    source, produced = end(channel.source, channel.produced)
    target, consumed = end(channel.target, channel.consumed)
    return (
        _label(key),
        source,
        target,
        produced,
        consumed,
        _count(channel.tokens, f"{where}: tokens"),
    )
