import dataclasses
import math
import re
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import pytest
from enumeration import EXACT_NUMBERS, NUMBERS, all_cycles, optimum, random_rows

import meancycle as mc

KINDS = ["earliest", "latest", "balanced"]


def nodes_of(rows):
    return {node for row in rows for node in row[:2]}


def total(rows, edges):
    return sum(Fraction(rows[e][2]) for e in edges)


def as_given(exact, like):
    return float(exact) if isinstance(like, float) else exact


def longest_paths(arcs, lengths):
    """Bellman-Ford, from the lengths that are known."""
    for _ in range(6):
        for u, v, length in arcs:
            if u in lengths and lengths[u] + length > lengths.get(v, -math.inf):
                lengths[v] = lengths[u] + length
    return lengths


def assert_is_cycle(found, rows):
    assert [rows[e][0] for e in found.edges] == found.cycle
    assert [rows[e][1] for e in found.edges] == found.cycle[1:] + found.cycle[:1]
    assert 0 < len(set(found.cycle)) == len(found.cycle)


@pytest.mark.parametrize("kind", NUMBERS)
def test_negative_cycles_and_paths_agree_with_enumeration(rng, kind):
    for _ in range(80):
        rows = random_rows(rng, NUMBERS[kind], math.inf)
        arcs = [(u, v, -Fraction(w)) for u, v, w, _ in rows if w != math.inf]
        negative = [cycle for cycle in all_cycles(rows) if total(rows, cycle) < 0]
        assert (mc.find_negative_cycle(rows) is not None) == bool(negative)
        for source in sorted(nodes_of(rows))[:2]:
            lengths = longest_paths(arcs, {source: 0})
            cycle, paths = mc.find_negative_cycle(rows, source), mc.shortest_paths(rows, source)
            assert mc.verify(rows, paths)
            if any(rows[each[0]][0] in lengths for each in negative):
                assert not paths and paths.distance == {} and mc.verify(rows, cycle)
                for found in (cycle, paths):
                    assert_is_cycle(found, rows)
                    assert found.cycle[0] in lengths and total(rows, found.edges) < 0
                    assert found.value == as_given(total(rows, found.edges), found.value)
                continue
            assert paths and cycle is None
            like = paths.distance[source]
            assert paths.distance == {v: as_given(-length, like) for v, length in lengths.items()}
            for v in lengths:
                path = paths.path(v)
                edges = [paths.edge[w] for w in path[1:]]
                assert (path[0], path[-1], total(rows, edges)) == (source, v, -lengths[v])
                assert [rows[e][:2] for e in edges] == list(pairwise(path))


def test_a_small_negative_cycle_beside_large_weights():
    rows = [(0, 1, 1e9), (1, 2, -1e-30), (2, 0, -1e9)]
    assert mc.find_negative_cycle(rows).value == -1e-30


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("shifted", [False, True])
def test_schedules_agree_with_longest_paths(rng, kind, shifted):
    for _ in range(30):
        rows = random_rows(rng, NUMBERS[kind], -math.inf)
        if shifted:
            rows = [(u, v, w, rng.randint(0, 2) + u - v) for u, v, w, _ in rows]
        least = max(0, optimum(rows, "max_ratio"))
        for period in (None, abs(NUMBERS[kind](rng)), Fraction(7, 3)):
            found = {name: mc.schedule(rows, period, name) for name in KINDS}
            works = least != math.inf and (period is None or Fraction(period) >= least)
            for answer in found.values():
                assert bool(answer) == works and mc.verify(rows, answer)
            if not works:
                assert_is_cycle(answer, rows)
                time = sum(Fraction(rows[e][3]) for e in answer.edges)
                assert total(rows, answer.edges) > Fraction(period or 0) * time
                continue
            if period is None and isinstance(answer.period, float):
                assert math.nextafter(answer.period, -1) < least <= answer.period
                continue
            rate = least if period is None else Fraction(period)
            assert answer.period == as_given(rate, answer.period)
            arcs = [
                (u, v, Fraction(w) - rate * Fraction(t)) for u, v, w, t in rows if w != -math.inf
            ]
            earliest = longest_paths(arcs, dict.fromkeys(nodes_of(rows), 0))
            to_go = longest_paths([(v, u, w) for u, v, w in arcs], dict.fromkeys(earliest, 0))
            latest = {v: max(earliest.values()) - length for v, length in to_go.items()}
            for name, starts in [("earliest", earliest), ("latest", latest)]:
                assert found[name].start == {
                    v: as_given(s, answer.period) for v, s in starts.items()
                }


@pytest.mark.parametrize("kind", EXACT_NUMBERS)
def test_each_edge_of_a_cycle_is_the_slackest_of_one_when_balanced(rng, kind):
    for _ in range(40):
        rows = [(u, v, w, t or 1) for u, v, w, t in random_rows(rng, NUMBERS[kind])]
        found = mc.schedule(rows, kind="balanced")
        start, period = found.start, found.period
        slack = [start[v] - start[u] - Fraction(w) + period * Fraction(t) for u, v, w, t in rows]
        assert min(slack, default=0) >= 0
        cycles = list(all_cycles(rows))
        for e in {e for cycle in cycles for e in cycle}:
            assert any(e in cycle and max(slack[f] for f in cycle) == slack[e] for cycle in cycles)


@pytest.mark.parametrize("unit", [1, 0.1, Fraction(1, 3)])
def test_verify_finds_a_wrong_answer_and_goes_by_names(unit):
    weights = {("a", "b"): 4, ("b", "c"): -2, ("c", "a"): 5, ("a", "c"): 3}
    graph = nx.DiGraph((*edge, {"weight": w * unit}) for edge, w in weights.items())
    reordered = nx.DiGraph(reversed(list(graph.edges(data=True))))
    other = graph.copy()
    other.edges["a", "c"]["weight"] = -9 * unit
    paths, cycle = mc.shortest_paths(graph, "a"), mc.find_negative_cycle(other)
    assert mc.verify(reordered, paths) and not mc.verify(other, paths)
    paths.distance["c"] += unit
    assert "vertex 'c'" in mc.verify(graph, paths).fault
    assert not mc.verify(graph, cycle)
    assert not mc.verify(other, dataclasses.replace(cycle, value=-unit))
    for kind in KINDS:
        found = mc.schedule(graph, kind=kind)
        assert mc.verify(reordered, found)
        assert not mc.verify(graph, dataclasses.replace(found, period=found.period * 2))
        assert not mc.verify(graph, dataclasses.replace(found, start=found.start | {"b": 99}))


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda g: mc.shortest_paths(g, "z"), ValueError, "the source 'z' is not in the graph"),
        (lambda g: mc.find_negative_cycle(g, []), ValueError, "the source []"),
        (lambda g: mc.shortest_paths(g, "b").path("a"), ValueError, "does not reach vertex 'a'"),
        (lambda g: mc.shortest_paths(g, "b").path("z"), ValueError, "vertex 'z'"),
        (lambda g: mc.shortest_paths([*g, ("b", "b", -1)], "a").path("a"), ValueError, "infeas"),
        (lambda g: mc.shortest_paths([("a", "b", -math.inf)], "a"), ValueError, "edge 0 ('a'"),
        (lambda g: mc.find_negative_cycle([("a", "b", math.nan)]), ValueError, "NaN"),
        (lambda g: mc.find_negative_cycle(g, progress=lambda _: False), RuntimeError, "cancel"),
        (lambda g: mc.schedule(g, -1), ValueError, "period must be 0 or more, not -1"),
        (lambda g: mc.schedule(g, math.nan), ValueError, "the period is not a number"),
        (lambda g: mc.schedule(g, math.inf), ValueError, "the period is not a finite"),
        (lambda g: mc.schedule(g, "3"), TypeError, "the period is '3'"),
        (lambda g: mc.schedule(g, kind="early"), ValueError, "earliest, latest, balanced"),
    ],
)
def test_bad_input_is_named(call, error, text):
    with pytest.raises(error, match=re.escape(text)):
        call([("a", "b", 1)])
