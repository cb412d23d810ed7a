"""absent=, vertex_weight=, product=, fee= and negative times, in every call that takes a graph."""

import math
import re
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from enumeration import EXACT_NUMBERS, NUMBERS, OBJECTIVES, all_cycles, check, random_rows

import meancycle as mc

CALLS = {
    "solve": lambda graph, **keywords: mc.solve(graph, **keywords).value,
    "policy": lambda graph, **keywords: mc.optimal_policy(graph, **keywords).gain["a"],
    "discounted": lambda g, **keywords: mc.optimal_discounted_policy(g, 0.5, **keywords).value["a"],
    "critical": lambda graph, **keywords: mc.critical_graph(graph, **keywords).value,
    "margin": lambda graph, **keywords: mc.critical_graph(graph, **keywords).margin(2),
    "spectrum": lambda graph, **keywords: mc.max_plus_spectrum(graph, **keywords).eigenvalue,
    "incremental": lambda graph, **keywords: mc.IncrementalSolver(graph, **keywords).solve().value,
    "negative": lambda graph, **keywords: mc.find_negative_cycle(graph, **keywords).value,
    "paths": lambda graph, **keywords: mc.shortest_paths(graph, "a", **keywords).value,
    "schedule": lambda graph, **keywords: mc.schedule(graph, **keywords).period,
    "ranking": lambda graph, **keywords: mc.best_cycles(graph, **keywords).cycles[1].value,
    "iteration": lambda graph, **keywords: next(mc.value_iteration(graph, **keywords)).values["b"],
}


def frame_of(weights):
    return pd.DataFrame({"x": list("abba"), "y": list("baba")})[: len(weights)].assign(
        weight=weights
    )


@pytest.mark.parametrize("name", CALLS)
def test_every_call_takes_every_keyword(name):
    def call(weights, **keywords):
        return CALLS[name](frame_of(weights), ends=("x", "y"), **keywords)

    plain = call([4, 5, -3])
    assert call([4, 5, -3, 99], absent=99) == plain
    assert call([3, 3, -5], vertex_weight={"a": 1, "b": 2}) == plain
    rates = np.exp([4, 5, -3])
    assert call(rates, product=True) == pytest.approx(math.exp(plain))
    assert call(rates / 0.9, product=True, fee=0.1) == pytest.approx(math.exp(plain))


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_absent_edges_keep_their_positions(rng, objective, kind):
    no_edge = math.inf if "min" in objective else -math.inf
    for mark in [None, math.nan, "-", 12345, -no_edge] * 2:
        rows = random_rows(rng, NUMBERS[kind], no_edge)
        marked = [(u, v, mark, None) if w == no_edge else (u, v, w, t) for u, v, w, t in rows]
        found = mc.solve(marked, objective, absent=[mark])
        check(found, rows, objective)
        assert mc.verify(marked, found, absent=[mark])


def test_absent_is_compared_in_the_arrays_own_precision():
    matrix = np.array([[1e30, 4], [5, 1e30]], np.float32)
    assert mc.max_mean_cycle(matrix, absent=1e30).value == 4.5
    assert mc.max_mean_cycle([(0, 0, 2**60 + 1)], absent=[2.0**60, 0.5, 10**30]).value == 2**60 + 1


@pytest.mark.parametrize("kind", EXACT_NUMBERS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_weights_on_vertices_are_added_exactly(rng, objective, kind):
    for _ in range(10):
        rows = random_rows(rng, NUMBERS[kind])
        delays = [NUMBERS[rng.choice([kind, "small"])](rng) for _ in range(6)]
        summed = [(u, v, Fraction(w) + Fraction(delays[u]), t) for u, v, w, t in rows]
        for given in (delays, dict(enumerate(delays)), pd.Series(delays, dtype=object)):
            check(mc.solve(rows, objective, vertex_weight=given), summed, objective)


def test_edges_need_no_weight_beside_those_of_vertices():
    delays = {"a": 4, "b": 5}
    graph = nx.DiGraph([("a", "b"), ("b", "a")])
    nx.set_node_attributes(graph, delays, "delay")
    frame = pd.DataFrame(graph.edges, columns=["from", "to"])
    for form in (graph.edges(), frame, (["a", "b"], ["b", "a"])):
        assert mc.max_mean_cycle(form, vertex_weight=delays).value == 4.5
    assert mc.max_mean_cycle(graph, vertex_weight="delay").value == 4.5
    assert mc.max_mean_cycle(graph, vertex_weight=lambda v, data: 2 * data["delay"]).value == 9


@pytest.mark.parametrize("number", [Fraction, float])
def test_products_agree_with_enumeration(rng, number):
    for _ in range(40):
        rows = random_rows(rng, lambda rng: number(Fraction(rng.randint(1, 8), 4)))
        fees = [number(Fraction(rng.randint(0, 2), 4)) for _ in rows]
        products = {
            cycle: math.prod(Fraction(rows[e][2]) * (1 - Fraction(fees[e])) for e in cycle)
            for cycle in all_cycles(rows)
        }
        found = mc.max_mean_cycle(rows, product=True, fee=fees)
        assert mc.verify(rows, found, product=True, fee=fees)
        means = [product ** (1 / len(cycle)) for cycle, product in products.items()]
        assert found.value == pytest.approx(max(means, default=None))
        exact = {frozenset(cycle): product for cycle, product in products.items()}
        for cycle in mc.best_cycles(rows, count=None, product=True, fee=fees).cycles:
            product = exact.pop(frozenset(cycle.edges))
            assert cycle.product == pytest.approx(product)
            assert np.sign(cycle.product - 1) == np.sign(cycle.value - 1) == np.sign(product - 1)
        assert not exact


@pytest.mark.parametrize("excess", [-1, 0, 1])
def test_whether_a_loop_gains_is_exact(excess):
    rates = [
        Decimal("1.25"),
        Fraction(4, 5) + Fraction(excess, 10**40),
        Fraction(3),
        Fraction(1, 3),
    ]
    found = mc.max_mean_cycle([(v, (v + 1) % 4, r) for v, r in enumerate(rates)], product=True)
    assert np.sign(found.product - 1) == np.sign(found.value - 1) == excess


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("objective", ["max_ratio", "min_ratio"])
def test_negative_times(rng, objective, kind):
    for _ in range(25):
        lags = [rng.randint(-4, 4) for _ in range(6)]
        rows = [
            (u, v, w, rng.choice([0, 1, 2]) + lags[u] - lags[v])
            for u, v, w, _ in random_rows(rng, NUMBERS[kind])
        ]
        found = mc.solve(rows, objective)
        check(found, rows, objective)
        assert mc.verify(rows, found)
        sign, bound = (1, found.upper) if "max" in objective else (-1, found.lower)
        for u, v, w, t in rows if found else []:
            p, rate = found.potentials, Fraction(found.value if kind == "mixed" else bound)
            assert sign * (Fraction(w) - rate * t + p[v] - p[u]) <= (kind == "mixed") * 100
        policy = mc.optimal_policy(rows, objective)
        assert mc.verify(rows, policy)
        for u, bias in policy.bias.items() if kind in EXACT_NUMBERS else []:
            _, v, w, t = rows[policy.edge[u]]
            assert bias == Fraction(w) - policy.gain[u] * t + policy.bias[v]


def test_negative_float_times_are_not_rounded():
    rows = [(0, 1, 1.0, -1.0), (1, 2, 1.0, 2.0**-70), (2, 0, 1.0, 1.0), (3, 1, 0.0, -(2.0**40))]
    assert mc.max_ratio_cycle(rows).value == 3 * 2.0**70


def test_a_cycle_of_negative_time_is_named():
    with pytest.raises(ValueError, match=r"edge 1 .*cycle \['[ab]', '[ab]'\] has a negative total"):
        mc.max_ratio_cycle([("a", "b", 1, 1), ("b", "a", 1, -2)])


@pytest.mark.parametrize(
    ("graph", "keywords", "error", "text"),
    [
        ([(0, 0, 1)], {"ends": (0, 1)}, TypeError, "DataFrame"),
        ([(0, 0, 1)], {"fee": 0.1}, ValueError, "product=True"),
        ([(0, 0, 1)], {"fee": 1, "product": True}, ValueError, "below 1"),
        ([(0, 0, 1)], {"fee": [math.nan], "product": True}, ValueError, "edge 0"),
        ([(0, 0, 1)], {"fee": [0, 0], "product": True}, TypeError, "each edge"),
        ([(0, 0, 1)], {"fee": "fee", "product": True}, TypeError, "fee='fee'"),
        ([(0, 0, -1)], {"product": True}, ValueError, "absent=-1"),
        ([(0, 0, 0)], {"product": True}, ValueError, "absent=0"),
        ([(0, 0, math.nan)], {"product": True}, ValueError, "NaN"),
        ([(0, 0, 1)], {"product": True, "vertex_weight": [1]}, ValueError, "excludes"),
        ([(0, 0, 1)], {"vertex_weight": "delay"}, TypeError, "mapping"),
        ([(0, 1, 1)], {"vertex_weight": [1]}, ValueError, "vertex 1"),
        ([(0, 0, 1)], {"vertex_weight": {"0": 1}}, ValueError, "none of the vertices"),
        ([(0, 0, 1)], {"vertex_weight": {0: math.nan}}, ValueError, "vertex 0"),
        ([(0, 0, 1e308)], {"vertex_weight": {0: 1e308}}, ValueError, "no float"),
        (nx.cycle_graph(2), {"vertex_weight": "delay"}, ValueError, "no vertex has"),
    ],
)
def test_a_bad_keyword(graph, keywords, error, text):
    with pytest.raises(error, match=re.escape(text)):
        mc.min_mean_cycle(graph, **keywords)
