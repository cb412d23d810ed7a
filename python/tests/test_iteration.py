import math
import re
from fractions import Fraction

import pytest
from enumeration import NUMBERS, losing_infinity, random_rows

import meancycle as mc


@pytest.mark.parametrize("kind", [kind for kind in NUMBERS if kind != "mixed"])
@pytest.mark.parametrize("objective", ["max_mean", "min_mean"])
@pytest.mark.parametrize("gauss_seidel", [False, True])
def test_each_step_is_the_bellman_update(rng, objective, kind, gauss_seidel):
    best, no_edge = (max if objective == "max_mean" else min), losing_infinity(objective)
    number = float if kind == "float" else Fraction
    for _ in range(10):
        rows = [*random_rows(rng, NUMBERS[kind]), (0, 1, number(1), 1)]
        nodes = list(dict.fromkeys(node for row in rows for node in row[:2]))
        values = {v: number(Fraction(rng.randint(-9, 9), 7)) for v in nodes}
        keywords = {"initial_values": values, "gauss_seidel": gauss_seidel, "steps": 7}
        steps = list(mc.value_iteration(rows, objective, **keywords))
        assert [step.number for step in steps] == list(range(1, 8))
        for step in steps:
            ahead, values = values, dict(values)
            ahead = values if gauss_seidel else ahead
            for u in nodes:
                offers = {e: number(w) + ahead[v] for e, (s, v, w, _) in enumerate(rows) if s == u}
                values[u] = best(offers.values(), default=no_edge)
                assert offers.get(step.edge.get(u), no_edge) == values[u]
            assert step.values == values
            assert step.next == {u: rows[e][1] for u, e in step.edge.items()}
            for cycle in step.cycles:
                assert cycle.edges == [step.edge[v] for v in cycle.cycle]
                mean = sum(Fraction(rows[e][2]) for e in cycle.edges) / len(cycle.edges)
                assert cycle.value == number(mean)


def test_figure_2():
    edges = [("u", "z", 5), ("u", "v", 4), ("v", "z", 7), ("v", "u", 5), ("z", "v", 1)]
    steps = list(mc.value_iteration(edges, steps=3))
    assert [step.values["u"] for step in steps] == [5, 11, 14]
    assert [step.cycles[0].value for step in steps] == [4, 4.5, 4.5]


@pytest.mark.parametrize("k", [3, 4, 8, 16])
def test_the_worst_case_is_quadratic(k):
    graph = mc.generate("worst_case", k=k)
    assert list(graph) == list(mc.generate("worst-case", vertices=3 * k - 2))
    steps = mc.value_iteration(graph)
    first = next(step for step in steps if any(cycle.value == 0 for cycle in step.cycles))
    assert first.number == (k - 1) ** 2 + 3


@pytest.mark.parametrize("family", mc.FAMILIES)
def test_each_family_is_repeatable_and_solved_like_its_rows(family):
    graph = mc.generate(family, vertices=40, seed=5)
    assert 10 <= len(graph.nodes) <= 40
    assert graph[:] == list(mc.generate(family, 40, 5)) and graph[-1] == list(graph)[-1]
    assert mc.max_mean_cycle(graph).value == mc.max_mean_cycle(list(graph)).value


def test_the_seed_matters():
    assert list(mc.generate("two_out", 9, seed=1)) != list(mc.generate("two_out", 9, seed=2))


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda: mc.generate("three_out"), ValueError, "two_out"),
        (lambda: mc.generate("torus", 5), ValueError, "at least 10"),
        (lambda: mc.generate("two_out", 0), ValueError, "at least 2"),
        (lambda: mc.generate("two_out", 10**30), ValueError, "vertices"),
        (lambda: mc.generate("two_out", 9, -1), ValueError, "seed"),
        (lambda: mc.generate("two_out", k=3), ValueError, "vertices="),
        (lambda: mc.generate("worst_case"), ValueError, "k="),
        (lambda: mc.value_iteration([(0, 0, 1)], "max_ratio"), ValueError, "means only"),
        (lambda: mc.value_iteration([(0, 0, 1)], steps=-1), ValueError, "steps"),
        (
            lambda: mc.value_iteration([(0, 0, 1)], initial_values=[math.nan]),
            ValueError,
            "vertex 0",
        ),
        (lambda: mc.value_iteration([(0, 0, 1)], solver="karp"), TypeError, "'solver'"),
    ],
)
def test_bad_input_is_named(call, error, text):
    with pytest.raises(error, match=re.escape(text)):
        call()
