import dataclasses
import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from enumeration import (
    NUMBERS,
    OBJECTIVES,
    all_cycles,
    best_of,
    losing_infinity,
    optimum,
    random_rows,
    value_of,
)

import meancycle as mc


def reachable_optima(rows, objective):
    """The best value of a cycle that each node reaches, for those that reach one."""
    no_edge = losing_infinity(objective)
    graph = nx.DiGraph([row[:2] for row in rows if row[2] != no_edge])
    cycles = [(rows[cycle[0]][0], value_of(rows, cycle, objective)) for cycle in all_cycles(rows)]
    optima = {
        u: best_of([value for v, value in cycles if nx.has_path(graph, u, v)], objective)
        for u in graph
    }
    return {u: value for u, value in optima.items() if value != no_edge}


@pytest.mark.parametrize("kind", ["small", "huge", "fraction", "float", "mixed"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_policy(rng, objective, kind):
    for _ in range(30):
        rows = random_rows(rng, NUMBERS[kind], losing_infinity(objective))
        plan = mc.optimal_policy(rows, objective)
        assert plan.status == mc.solve(rows, objective).status
        assert mc.verify(rows, plan)
        gains = reachable_optima(rows, objective)
        assert plan.gain.keys() == plan.next.keys() == plan.edge.keys() == gains.keys()
        for u, gain in plan.gain.items():
            assert gain == type(gain)(gains[u])
            source, target, weight, time = rows[plan.edge[u]]
            assert (source, target) == (u, plan.next[u])
            if type(gain) is Fraction:
                spent = gain * (time if "ratio" in objective else 1)
                assert plan.bias[u] == weight - spent + plan.bias[target]
            assert (u in plan.bias) == (abs(gain) != math.inf)


@pytest.mark.parametrize("unit", [1, 0.1])
def test_verify_finds_a_wrong_policy(unit):
    rows = [("a", "b", 4 * unit), ("b", "a", 5 * unit), ("b", "b", 3 * unit), ("c", "a", 0)]
    plan = mc.optimal_policy(rows)
    for changes in [
        {"gain": plan.gain | {"c": 5 * unit}},
        {"bias": plan.bias | {"c": 9}},
        {"edge": plan.edge | {"b": 2}, "next": plan.next | {"b": "b"}},
        {"next": plan.next | {"c": "z"}},
        {"gain": {}},
        {"status": "acyclic"},
    ]:
        assert not mc.verify(rows, dataclasses.replace(plan, **changes))
    assert not mc.verify([*rows, ("c", "c", 9)], plan)


@pytest.mark.parametrize("kind", ["small", "huge", "fraction", "float"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_margins_and_slacks_agree_with_enumeration(rng, objective, kind):
    sign, no_edge = (1 if "max" in objective else -1), losing_infinity(objective)
    for _ in range(20):
        rows = random_rows(rng, NUMBERS[kind], no_edge)
        found, best = mc.critical_graph(rows, objective), optimum(rows, objective)
        if rng.random() < 0.3:
            found = pickle.loads(pickle.dumps(found))
        if not found:
            assert found.slacks == {} and all(found.margin(e) is None for e in range(len(rows)))
            continue
        times = [Fraction(row[3]) if "ratio" in objective else 1 for row in rows]
        shortfalls = {
            cycle: sign * sum(best * times[e] - Fraction(rows[e][2]) for e in cycle)
            for cycle in all_cycles(rows)
        }
        for e, row in enumerate(rows):
            margin = min((short for cycle, short in shortfalls.items() if e in cycle), default=None)
            assert found.margin(e) == (margin and type(found.value)(margin))
            assert found.slack(e) == found.slacks.get(e)
            assert found.slack(e) is None if row[2] == no_edge else found.slack(e) >= 0
        for cycle, short in shortfalls.items():
            assert sum(map(found.slack, cycle)) == pytest.approx(short)


def test_a_critical_graph_lists_cycles_on_first_use_from_its_own_copy():
    arrays = (np.array([0, 1, 1]), np.array([1, 0, 1]), np.array([4, 5, 3]))
    found = mc.critical_graph(arrays)
    assert not {"cycles", "cycle_edges", "_listed"} & vars(found).keys()
    for array in arrays:
        array[:] = 0
    assert (found.cycles, pickle.loads(pickle.dumps(found)).margin(2)) == ([[0, 1]], 1.5)
    with pytest.raises(ValueError, match="no edge 3"):
        found.margin(3)


@pytest.mark.parametrize("kind", ["small", "huge", "fraction", "decimal", "float"])
@pytest.mark.parametrize("objective", OBJECTIVES[:2])
def test_discounted_policy_meets_bellmans_equation(rng, objective, kind):
    for _ in range(30):
        rows = random_rows(rng, NUMBERS[kind], losing_infinity(objective))
        plan = mc.optimal_discounted_policy(rows, Fraction(3, 4), objective)
        assert plan.value.keys() == reachable_optima(rows, objective).keys()
        margin = 1e-12 * max(map(abs, plan.value.values()), default=0)
        for u, value in plan.value.items():
            offers = {
                e: float(weight) + 0.75 * plan.value[target]
                for e, (source, target, weight, _) in enumerate(rows)
                if source == u and target in plan.value
            }
            assert value == pytest.approx(best_of(offers.values(), objective), abs=margin)
            assert value == pytest.approx(offers[plan.edge[u]], abs=margin)
            assert plan.next[u] == rows[plan.edge[u]][1]


@pytest.mark.parametrize("discount", [1, -0.1, math.nan, math.inf])
def test_a_bad_discount(discount):
    with pytest.raises(ValueError, match="discount"):
        mc.optimal_discounted_policy([(0, 0, 1)], discount)


@pytest.mark.parametrize("unit", [1, 10**30, Fraction(1, 3), 0.25])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_critical_graph_has_every_optimal_cycle(rng, objective, unit):
    for _ in range(30):
        rows = random_rows(rng, lambda rng: rng.randint(0, 1) * unit, losing_infinity(objective))
        rows = [(u, v, weight, time + unit) for u, v, weight, time in rows]
        best = optimum(rows, objective)
        cycles = [cycle for cycle in all_cycles(rows) if value_of(rows, cycle, objective) == best]
        found = mc.critical_graph(rows, objective, max_cycles=10**30)
        assert found.value == (type(found.value)(best) if cycles else None)
        assert sorted(map(sorted, found.cycle_edges)) == sorted(map(sorted, cycles))
        assert found.cycles == [[rows[e][0] for e in cycle] for cycle in found.cycle_edges]
        assert found.has_all_cycles
        assert sorted(found.edges) == sorted({e for cycle in cycles for e in cycle})
        assert sorted(found.nodes) == sorted({rows[e][0] for e in found.edges})
        for part in found.components:
            lengths = [len(cycle) for cycle in cycles if cycle[0] in part.edges]
            assert part.cyclicity == math.gcd(*lengths)


def test_the_list_of_cycles_stops_at_its_limit():
    found = mc.critical_graph(nx.complete_graph(30), max_cycles=5)
    assert (len(found.cycles), found.has_all_cycles, len(found.edges)) == (5, False, 30 * 29)


@pytest.mark.parametrize("unit", [1, 10**30, Fraction(1, 3), 0.25])
@pytest.mark.parametrize("objective", OBJECTIVES[:2])
def test_eigenvectors_meet_their_equation(rng, objective, unit):
    no_edge = losing_infinity(objective)
    best = np.min if "min" in objective else np.max
    for _ in range(30):
        matrix = np.full((6, 6), no_edge, float if isinstance(unit, float) else object)
        for u, v, weight, _ in random_rows(rng, NUMBERS["small"]):
            matrix[u, v] = 60 * weight * unit  # Every mean is then a float.
        rows = [(u, v, weight) for (u, v), weight in np.ndenumerate(matrix)]
        gains = reachable_optima(rows, objective)
        found = mc.max_plus_spectrum(matrix, objective)
        assert found.eigenvalue == (best_of(gains.values(), objective) if gains else None)
        assert found.cycle_times.tolist() == [gains.get(u, no_edge) for u in range(6)]
        count = len(mc.critical_graph(matrix, objective).components)
        assert found.eigenvectors.shape == (6, count) == (6, found.eigenvector_count)
        for vector in found.eigenvectors.T:
            assert vector.dtype == matrix.dtype
            assert 0 in vector
            assert best(matrix + vector, axis=1).tolist() == (vector + found.eigenvalue).tolist()


def test_a_spectrum_names_its_rows_and_limits_its_vectors():
    found = mc.max_plus_spectrum([("a", "b", 1), ("b", "a", 3), ("c", "c", 2)], max_vectors=1)
    assert (found.nodes, found.cyclicity, found.eigenvector_count) == (["a", "b", "c"], 2, 2)
    assert found.eigenvectors.tolist() == [[0], [1], [-math.inf]]
