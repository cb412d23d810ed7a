import dataclasses
import math
import pickle
import re
from fractions import Fraction

import numpy as np
import pytest
from enumeration import NUMBERS, OBJECTIVES, all_cycles, losing_infinity, random_rows, value_of

import meancycle as mc

COMPLETE = np.arange(1, 901).reshape(30, 30) ** 2 % 997


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_rankings_agree_with_enumeration(rng, objective, kind):
    sign, no_edge = (1 if "max" in objective else -1), losing_infinity(objective)
    for _ in range(25):
        rows = [*random_rows(rng, NUMBERS[kind], no_edge), (0, 1, 1, 1)]
        count, through = rng.choice([None, 0, 1, 3]), rng.choice([None, None, 0, 1])
        longest = rng.choice([None, None, 1, 3])
        bound = rng.choice([None, no_edge, Fraction(1, 3), NUMBERS[kind](rng)])
        limit = no_edge if bound in (None, no_edge) else Fraction(bound)
        wanted = {
            frozenset(cycle): value
            for cycle in all_cycles(rows)
            if (value := value_of(rows, cycle, objective)) != no_edge
            and sign * value >= sign * limit
            and len(cycle) <= (longest or 6)
            and through in [None, *(rows[e][0] for e in cycle)]
        }
        found = mc.best_cycles(rows, objective, count, through, longest, bound)
        assert found.proved and found.stopped_by is None and mc.verify(rows, found)
        best = sorted(wanted.values(), reverse=sign > 0)[:count]
        assert [wanted.pop(frozenset(cycle.edges)) for cycle in found.cycles] == best
        for cycle, value in zip(found.cycles, best, strict=True):
            assert cycle.value == (float(value) if isinstance(cycle.value, float) else value)
            assert [rows[e][0] for e in cycle.edges] == cycle.cycle
            assert [rows[e][1] for e in cycle.edges] == cycle.cycle[1:] + cycle.cycle[:1]
            assert through in (None, cycle.cycle[0])


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"memory_limit": 20_000}, "memory_limit"),
        ({"time_limit": 0.01}, "time_limit"),
        ({"progress": lambda now: False}, "cancelled"),
    ],
)
def test_asking_for_all_of_very_many_ends_unproved(keywords, cause):
    found = mc.best_cycles(COMPLETE, count=None, absent=None, **keywords)
    assert (found.proved, found.stopped_by) == (False, cause)
    assert mc.verify(COMPLETE, found, absent=None)


@pytest.mark.parametrize("objective", OBJECTIVES[:2])
def test_a_bound_on_rates_is_exact(rng, objective):
    sign, hair = (1 if "max" in objective else -1), Fraction(1, 10**30)
    for _ in range(40):
        prices, bound = [rng.randint(1, 99) for _ in range(6)], rng.choice([1, Fraction(11, 10)])
        rows = [
            (u, v, Fraction(prices[u], prices[v]) * bound * (1 + w * hair))
            for u, v, w, _ in random_rows(rng, NUMBERS["small"])
        ]
        wanted = {
            frozenset(cycle)
            for cycle in all_cycles(rows)
            if sign * (math.prod(rows[e][2] / bound for e in cycle) - 1) >= 0
        }
        for count in (None, 0, 2):
            found = mc.best_cycles(rows, objective, count, bound=bound, product=True)
            listed = {frozenset(cycle.edges) for cycle in found.cycles}
            assert found.proved and listed <= wanted and len(listed) == len(list(wanted)[:count])
            assert mc.verify(rows, found, product=True)


def test_a_very_long_list_names_its_edges_on_first_use(monkeypatch):
    expected = mc.best_cycles(COMPLETE, absent=None)
    monkeypatch.setattr(mc._result, "_MOST_NAMED_AT_ONCE", 0)
    found = mc.best_cycles(COMPLETE, absent=None)
    assert not {"cycle", "edges"} & vars(found.cycles[0]).keys()
    assert pickle.loads(pickle.dumps(found)) == found == expected


def test_verify_finds_a_wrong_list():
    rows = [("a", "b", 4), ("b", "a", 5), ("b", "b", 3)]
    found = mc.best_cycles(rows)
    first, second = found.cycles
    for cycles in ([second, first], [first, first], [dataclasses.replace(first, value=5)]):
        assert not mc.verify(rows, dataclasses.replace(found, cycles=cycles))
    assert not mc.verify([*rows[:2], ("b", "b", 2)], found)


@pytest.mark.parametrize(
    ("keywords", "error", "text"),
    [
        ({"count": -1}, ValueError, "count"),
        ({"count": 1.5}, TypeError, "count"),
        ({"max_length": -1}, ValueError, "max_length"),
        ({"through": "z"}, ValueError, "'z' is not in the graph"),
        ({"bound": math.nan}, ValueError, "the bound"),
        ({"bound": 0, "product": True}, ValueError, "above 0"),
        ({"time_limit": -1}, ValueError, "time_limit"),
    ],
)
def test_bad_input_is_named(keywords, error, text):
    with pytest.raises(error, match=re.escape(text)):
        mc.best_cycles([("a", "a", 1)], **keywords)
