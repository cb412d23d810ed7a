import re
from decimal import Decimal
from fractions import Fraction

import pytest

import meancycle as mc

LOOP = {"ab": mc.Channel("a", "b", produced=3, consumed=2), "ba": ("b", "a", 2, 3, 6)}


def test_single_rates_give_the_best_ratio_of_work_to_tokens(rng):
    for _ in range(30):
        work = {v: Fraction(rng.randint(1, 9), rng.randint(1, 4)) for v in range(5)}
        channels = [(*rng.choices(range(5), k=2), 1, 1, rng.randint(0, 3)) for _ in range(7)]
        best = mc.max_ratio_cycle([(u, v, work[u], tokens) for u, v, _, _, tokens in channels])
        found = mc.throughput(work, channels)
        statuses = {"optimal": "live", "acyclic": "unlimited", "unbounded": "deadlock"}
        assert (found.status, found.period) == (statuses[best.status], best.value)
        assert bool(found) == bool(best)
        assert found.verified


@pytest.mark.parametrize("unit", [1, Decimal("0.1"), 10**30, 0.5])
def test_a_bottleneck_in_the_models_own_names(unit):
    # Both firings of a run at once, and then all three of b.
    found = mc.throughput({"a": 2 * unit, "b": 3 * unit}, LOOP)
    assert found.period == found.lower == found.upper == 5 * unit
    assert type(found.period) is (float if unit == 0.5 else Fraction)
    assert found.throughput == 1 / found.period
    assert found.repetitions == {"a": 2, "b": 3}
    assert sorted(found.critical_actors) == ["a", "b"]
    assert sorted(found.critical_channels) == ["ab", "ba"]


def test_phases_and_serial_actors():
    actors, channels = {(0, "x"): [1, 4], None: 1}, [((0, "x"), None, [2, 0], 1)]
    assert mc.throughput(actors, channels).status == "unlimited"
    found = mc.throughput(actors, channels, serial=True)
    assert (found.period, found.critical_actors) == (5, [(0, "x")])
    assert found.repetitions == {(0, "x"): 1, None: 2}


def test_faults_are_answers():
    starved = mc.throughput({"a": 1, "b": 1}, LOOP | {"ba": ("b", "a", 2, 3, 3)})
    assert (starved.status, sorted(starved.critical_channels)) == ("deadlock", ["ab", "ba"])
    unbalanced = mc.throughput({"a": 1, "b": 1}, LOOP | {"ba": ("b", "a", 1, 1, 3)})
    assert (str(unbalanced.status), unbalanced.period) == ("inconsistent", None)


def test_stopping_early():
    cancelled = mc.throughput({"a": 2, "b": 3}, LOOP, progress=lambda now: False)
    cramped = mc.throughput({"a": 2, "b": 3}, LOOP, memory_limit=1)
    for found, status in [(cancelled, "cancelled"), (cramped, "too_large")]:
        assert (found.status, found.period, found.verified) == (status, None, False)
        assert found.lower <= 5


@pytest.mark.parametrize(
    ("time", "channel", "error", "text"),
    [
        ("1", ("a", "a"), TypeError, "actor 'a'"),
        (float("nan"), ("a", "a"), ValueError, "actor 'a'"),
        (-1, ("a", "a"), ValueError, "actor"),
        ([], ("a", "a"), ValueError, "actor"),
        (1, ("a", "b"), ValueError, "channel 'c': there is no actor 'b'"),
        (1, ("a", "a", 1.5), TypeError, "channel 'c': a rate"),
        (1, ("a", "a", 1, 1, -1), ValueError, "channel 'c': tokens"),
        (1, ("a", "a", 2**63), ValueError, "channel 'c': a rate"),
        (1, ("a", "a", [1, 1]), ValueError, "channel"),
        (1, "aa", TypeError, "channel 'c'"),
    ],
)
def test_a_bad_model(time, channel, error, text):
    with pytest.raises(error, match=re.escape(text)):
        mc.throughput({"a": time}, {"c": channel})
