import gc
import math
import weakref
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np
import pytest
import rustworkx
from enumeration import NUMBERS, OBJECTIVES, check, losing_infinity, random_rows

import meancycle as mc


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_edits_of_every_kind_agree_with_enumeration(rng, objective, kind):
    no_edge = losing_infinity(objective)
    for _ in range(8):
        rows = [list(row) for row in random_rows(rng, NUMBERS[kind], no_edge)] + [[0, 0, 0, 1]]
        solver = mc.IncrementalSolver(map(tuple, rows), objective)
        disabled = set()
        for _ in range(15):
            e = rng.randrange(len(rows))
            number = NUMBERS[kind if rng.random() < 0.8 else rng.choice(list(NUMBERS))](rng)
            edit = rng.choice(["weight", "weight", "time", "switch", "add"])
            if edit == "add":
                weight = no_edge if rng.random() < 0.1 else number
                rows.append([rng.randrange(8), rng.randrange(8), weight, rng.randint(0, 2)])
                assert solver.add_edge(*rows[-1]) == len(rows) - 1
            elif edit == "switch":
                disabled ^= {e}
                solver.set_enabled(e, e not in disabled)
            elif edit == "time" and "ratio" in objective:
                rows[e][3] = abs(number)
                solver.set_time(e, rows[e][3])
            else:
                rows[e][2] = no_edge if rng.random() < 0.1 else number
                solver.set_weight(e, rows[e][2])
            now = [
                (u, v, no_edge if e in disabled else w, t) for e, (u, v, w, t) in enumerate(rows)
            ]
            found = solver.solve()
            check(found, now, objective)
            assert solver.verify()
            assert mc.verify(now, found) or isinstance(found.value, float)
        check(mc.solve(solver.graph(), objective), now, objective)
        assert len(solver.graph()) == len(rows) - len(disabled)


def test_an_edit_within_the_slack_needs_no_new_solve():
    ring = [(v, (v + 1) % 1000, 5) for v in range(1000)]
    solver = mc.IncrementalSolver([*ring, (0, 0, 1)])
    solver.solve()
    solver.set_weight(1000, 2)
    found = solver.solve()
    assert (found.value, found.edge_scans < 100) == (5, True)


def test_an_undirected_edge_changes_both_ways():
    solver = mc.IncrementalSolver(nx.MultiGraph([("a", "b", "k", {"weight": 1})]))
    solver.set_weight(("b", "a", "k"), 7)
    assert solver.solve().value == 7


def with_a_gap():
    graph = rustworkx.PyDiGraph()
    graph.extend_from_weighted_edge_list([(0, 0, 1), (0, 1, 1)])
    graph.remove_edge(0, 0)
    return graph


@pytest.mark.parametrize(
    ("graph", "names"),
    [
        ([(0, 1, 1)], [1, 2, 3]),
        (with_a_gap(), [2, 3, 4]),
        (nx.DiGraph([(0, 1)]), [(1, "new"), ("new", 0), (0, 1, 1)]),
        (nx.MultiDiGraph([(0, 1)]), [(1, "new", 0), ("new", 0, 0), (0, 1, 1)]),
        (np.array([[-np.inf, 1], [-np.inf, -np.inf]]), [(1, "new"), ("new", 0), (0, 1, 1)]),
    ],
)
def test_a_new_edge_is_named_as_the_others_are(graph, names):
    solver = mc.IncrementalSolver(graph)
    assert [solver.add_edge(1, "new", 2), solver.add_edge("new", 0, 3)] == names[:2]
    earlier = solver.solve()
    assert solver.add_edge(0, 1, 4) == names[2]
    solver.add_edge("newer", 0, 0)
    found = solver.solve()
    assert (earlier.value, len(earlier.potentials), found.value) == (2, 3, 3)
    assert set(found.edges) == set(names) and mc.verify(solver.graph(), found)
    solver.set_weight(names[2], Fraction(9, 2))
    assert solver.solve().value == pytest.approx(19 / 6)


def test_a_new_undirected_edge_goes_both_ways():
    solver = mc.IncrementalSolver(nx.Graph())
    solver.set_weight(solver.add_edge("a", "b", 1), 7)
    assert solver.solve().value == 7


def test_the_keywords_apply_to_edits():
    rates = mc.IncrementalSolver([("a", "b", 2.0)], product=True, fee=0.5, absent=0)
    back = rates.add_edge("b", "a", 3)
    assert rates.solve().product == pytest.approx(1.5)
    rates.set_weight(back, 2)
    assert rates.solve().product == 1 == mc.max_mean_cycle(rates.graph()).value
    rates.set_weight(back, 0)
    assert not rates.solve()
    gates = mc.IncrementalSolver([("a", "b")], vertex_weight={"a": 1, "b": 2, "c": 6})
    gates.add_edge("b", "c", 0)
    gates.set_weight(gates.add_edge("c", "a", 0), 3)
    assert gates.solve().value == 4


def test_times_may_become_negative():
    solver = mc.IncrementalSolver([(0, 1, 4, 1), (1, 0, 8, 3)], "max_ratio")
    for edit, value in [(partial(solver.set_time, 0, -1), 6), (partial(solver.set_time, 1, 5), 3)]:
        edit()
        assert solver.solve().value == value and solver.verify()
    solver.add_edge(1, 0, 8, 2)
    assert solver.solve().value == 12


def test_it_neither_follows_nor_changes_the_callers_arrays():
    arrays = (np.array([0, 1]), np.array([1, 0]), np.array([4, 5]))
    solver = mc.IncrementalSolver(arrays, "max_ratio")
    arrays[1][:] = arrays[2][:] = 0
    solver.set_time(0, Fraction(1, 2))
    assert solver.solve().value == 6
    assert not arrays[2].any()


@pytest.mark.parametrize("unit", [1, 0.5])
def test_a_refused_edit_changes_nothing(unit):
    solver = mc.IncrementalSolver(nx.DiGraph([("a", "a", {"weight": unit})]), "max_ratio")
    for edit, edge, number, error, text in [
        (solver.set_weight, ("a", "a"), math.nan, ValueError, "edge .'a', 'a'.: .*NaN"),
        (solver.set_weight, ("a", "a"), math.inf, ValueError, "edge .'a', 'a'.: .*infinit"),
        (solver.set_weight, ("a", "a"), "1", TypeError, "edge .'a', 'a'.: "),
        (solver.set_time, ("a", "a"), -1, ValueError, "edge .'a', 'a'.: .*negative"),
        (solver.set_time, ("a", "a"), Fraction(-1, 3), ValueError, "edge .'a', 'a'.: .*negative"),
        (solver.set_weight, ("a", "b"), 1, ValueError, "no edge .'a', 'b'."),
        (solver.set_weight, ["a", "a"], 1, TypeError, "a tuple"),
        (partial(solver.add_edge, "a"), "b", math.nan, ValueError, "'a' -> 'b'.: .*NaN"),
        (partial(solver.add_edge, "b", "b"), 1, -1, ValueError, "edge .'b', 'b'.: .*negative"),
        (partial(solver.add_edge, "b", "c"), 1, None, TypeError, "the time is None"),
        (partial(solver.add_edge, "b"), [], 1, TypeError, "hashable"),
        (partial(solver.add_edge, "b"), math.nan, 1, ValueError, "equal itself"),
    ]:
        with pytest.raises(error, match=text):
            edit(edge, number)
        assert solver.solve().value == unit
        assert (solver.graph().nodes, list(solver.graph())) == (["a"], [("a", "a", unit, 1)])
    solver.set_weight(("a", "a"), Fraction(1, 7))
    assert solver.solve().value == pytest.approx(1 / 7)


def test_verify_needs_a_result():
    solver = mc.IncrementalSolver([(0, 1, 1)])
    assert "call solve()" in solver.verify().fault
    solver.solve()
    assert solver.verify()


def test_it_is_freed_though_its_callback_refers_to_it():
    class Window:
        def __init__(self):
            self.solver = mc.IncrementalSolver([(0, 0, 1)], progress=self.show)

        def show(self, now):
            self.shown = now

    window = Window()
    gc.collect()
    assert window.solver.solve()
    assert isinstance(window.shown, mc.Progress)
    window = weakref.ref(window)
    gc.collect()
    assert window() is None


def test_a_callback_cannot_edit_during_a_solve():
    solver = mc.IncrementalSolver([(0, 0, 1)], progress=lambda now: solver.set_weight(0, 2))
    with pytest.raises(RuntimeError, match="in use"):
        solver.solve()
