import dataclasses
import math
import pickle
import re
from fractions import Fraction
from itertools import product

import pytest

import meancycle as mc

ACTORS = {"a": 1, "b": 2, "c": 2}
CHANNELS = {"ab": mc.Channel("a", "b", 2, 3), "bc": mc.Channel("b", "c", 1, 2)}


def period_with(actors, channels, capacity):
    """Infinite for a deadlock."""
    room = {
        (key, "room"): (v, u, consumed, produced, capacity[key] - tokens)
        for key, (u, v, produced, consumed, tokens) in channels.items()
    }
    return mc.throughput(actors, channels | room, serial=True).period or math.inf


def test_fronts_agree_with_trying_every_sizing(rng):
    for _ in range(8):
        actors = {v: Fraction(rng.randint(1, 6), 2) for v in "abc"}
        channels = {
            u + v: mc.Channel(u, v, rng.randint(1, 3), rng.randint(1, 3), rng.randint(0, 1))
            for u, v in ("ab", "bc")
        }
        weights = {"ab": rng.randint(1, 2)}
        tried = sorted(
            (weights["ab"] * x + y, period_with(actors, channels, {"ab": x, "bc": y}))
            for x, y in product(range(1, 12), repeat=2)
        )
        front = []
        for total, period in tried:
            if period < (front[-1][1] if front else math.inf):
                front.append((total, period))
        found = mc.size_buffers(actors, channels, front=True, serial=True, weights=weights)
        assert found.status == "optimal" and (found.total, found.period) == front[-1]
        assert [(point.total, point.period) for point in found.front] == front
        for total, period in front:
            least = mc.size_buffers(actors, channels, period, serial=True, weights=weights)
            assert least.total == least.lower_bound == total
            assert period_with(actors, channels, least.capacity) == least.period == period


def test_what_cannot_be_reached_is_an_answer():
    found = mc.size_buffers(ACTORS, CHANNELS, 1, serial=True)
    assert (found.status, bool(found), found.total, found.capacity) == (
        "unreachable",
        False,
        None,
        {},
    )
    assert (found.least_period, found.critical_actors) == (4, ["b"])
    capped = mc.size_buffers(ACTORS, CHANNELS, 4, serial=True, max_capacity={"ab": 4})
    assert (capped.status, capped.full_channels) == ("unreachable", ["ab"])
    assert mc.size_buffers(ACTORS, CHANNELS, serial=True, capacity={"ab": 20}).capacity["ab"] == 20
    starved = mc.size_buffers(ACTORS, [("a", "b"), ("b", "a")])
    assert (starved.status, starved.critical_channels) == ("deadlock", [0, 1])


@pytest.mark.parametrize("interrupts", [False, True])
def test_a_stopped_search_returns_its_best_sizing(interrupts):
    def until_there_is_one(now):
        if now.points and interrupts:
            raise KeyboardInterrupt
        return not now.points

    actors = {v: v % 5 + 1 for v in range(5)}
    channels = {(u, v): (u, v, v % 4 + 1, u % 4 + 1, 0) for v in actors for u in range(v)}
    found = mc.size_buffers(actors, channels, front=True, serial=True, progress=until_there_is_one)
    assert found.status == "feasible" and found.lower_bound <= found.total
    assert period_with(actors, channels, found.capacity) == found.period
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_sized_model_is_written_and_read_back(tmp_path):
    path, found = tmp_path / "sized.xml", mc.size_buffers(ACTORS, CHANNELS, 6, serial=True)
    mc.write_sdf3(path, ACTORS, CHANNELS, found.capacity, serial=True)
    actors, channels = mc.read_sdf3(path)
    assert (actors, channels["ab"], channels.token_sizes) == (ACTORS, CHANNELS["ab"], {})
    assert mc.throughput(actors, channels).period == found.period
    before = path.read_bytes()
    with pytest.raises(ValueError, match="no channel 'ca'"):
        mc.write_sdf3(path, ACTORS, CHANNELS, {"ca": 1})
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_throughput_is_verified_after_pickling(unit):
    actors = {"a": 2 * unit, "b": 3 * unit}
    for tokens in (6, 3):
        channels = [("a", "b", 3, 2), ("b", "a", 2, 3, tokens)]
        flow = pickle.loads(pickle.dumps(mc.throughput(actors, channels)))
        assert mc.verify((actors, channels), flow)
        assert not mc.verify((actors, [channels[0], ("b", "a", 2, 3, 12)]), flow)
        assert not mc.verify((actors, channels), dataclasses.replace(flow, period=1, status="live"))
    for channels in ([("a", "b")], [("a", "b"), ("b", "a", 2, 1, 9)]):
        assert mc.verify((actors, channels), mc.throughput(actors, channels))


@pytest.mark.parametrize(
    ("keywords", "error", "text"),
    [
        ({"period": -1}, ValueError, "period"),
        ({"period": math.nan}, ValueError, "period"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"weights": {"ab": 0}}, ValueError, "'ab' has a weight below 1"),
        ({"weights": [1, 2]}, TypeError, "weights must map"),
        ({"capacity": {"ab": 1.5}}, TypeError, "channel 'ab': capacity"),
        ({"max_capacity": {"x": 1}}, ValueError, "no channel 'x'"),
    ],
)
def test_bad_input_is_named(keywords, error, text):
    with pytest.raises(error, match=re.escape(text)):
        mc.size_buffers(ACTORS, CHANNELS, **keywords)
