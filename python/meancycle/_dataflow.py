"""The throughput of a synchronous or cyclo-static dataflow model."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple

from . import _core
from ._column import Value
from ._model import Actors, Channels, Model, bytes_of
from ._numbers import enclose
from ._options import Progress, settings_of
from ._record import Record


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


class FlowEvidence(NamedTuple):
    proof: _core.FlowProof
    period: Fraction | None
    serial: bool
    actors: list[Any]
    channels: list[Any]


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
    _evidence: FlowEvidence | None = field(default=None, compare=False, repr=False)

    def __bool__(self) -> bool:
        return self.status == DataflowStatus.LIVE


def throughput(
    actors: Actors,
    channels: Channels,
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
    settings = settings_of({"progress": progress})
    model = Model(actors, channels, serial)
    name, period, lower, upper, repetitions, on_cycle, through, verified, proof = _core.throughput(
        model.compiled, bytes_of(memory_limit), settings
    )
    return Throughput(
        DataflowStatus(name),
        period=model.shown(period),
        throughput=model.shown(None if period is None else 1 / period),
        lower=enclose(lower)[1] if model.floating and lower is not None else lower,
        upper=enclose(upper)[2] if model.floating and upper is not None else upper,
        repetitions=dict(zip(model.actors, repetitions, strict=False)),
        critical_actors=[model.actors[a] for a in on_cycle],
        critical_channels=[model.channels[c] for c in through],
        verified=verified,
        _evidence=FlowEvidence(proof, period, bool(serial), model.actors, model.channels),
    )
