import csv
import dataclasses
import math
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from enumeration import (
    EXACT_NUMBERS,
    NUMBERS,
    OBJECTIVES,
    ROOT,
    check,
    losing_infinity,
    random_rows,
)

import meancycle as mc

CASES = ROOT / "tests" / "cases"
ANSWERS = list(csv.DictReader((CASES / "answers.tsv").read_text().splitlines(), delimiter="\t"))
EDGES = [("a", "b", 4), ("b", "a", 5), ("b", "b", 3)]


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_agrees_with_enumeration(rng, objective, kind):
    for _ in range(100):
        rows = random_rows(rng, NUMBERS[kind], losing_infinity(objective))
        found = getattr(mc, f"{objective}_cycle")(rows)
        check(found, rows, objective)
        assert mc.verify(rows, found) == mc.Verdict()
        if found and kind != "mixed":
            assert type(found.value) is (Fraction if kind in EXACT_NUMBERS else float)


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["file"])
@pytest.mark.parametrize("number", [Decimal, Fraction])
def test_cases_that_break_other_solvers(answer, number):
    graph = nx.MultiDiGraph()
    for row in csv.DictReader((CASES / answer["file"]).read_text().splitlines()):
        graph.add_edge(row["from"], row["to"], weight=number(row["weight"]), time=int(row["time"]))
    for objective in OBJECTIVES:
        found = mc.solve(graph, objective)
        assert str(found.value if found else found.status) == answer[objective]
        assert mc.verify(graph, found)


@pytest.mark.parametrize("solver", mc.SOLVERS)
def test_each_solver(rng, solver):
    for _ in range(20):
        rows = random_rows(rng, NUMBERS["fraction"])
        check(mc.min_mean_cycle(rows, solver=solver.replace("-", "_")), rows, "min_mean")
    stages = set()
    mc.max_mean_cycle(EDGES, solver=solver, progress=lambda now: stages.add(now.stage))
    assert solver == "auto" or solver in stages


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("kind", ["fraction", "float", "mixed"])
def test_potentials_prove_the_optimum(rng, objective, kind):
    for _ in range(40):
        rows = random_rows(rng, NUMBERS[kind])
        found = mc.solve(rows, objective)
        if not found:
            assert found.potentials == {}
            continue
        sign, bound = (-1, found.lower) if "min" in objective else (1, found.upper)
        for u, v, weight, time in rows:
            excess = Fraction(weight) - Fraction(bound) * Fraction(
                time if "ratio" in objective else 1
            )
            assert sign * (excess + found.potentials[v] - found.potentials[u]) <= 0


def test_status_equals_and_prints_its_name():
    status = mc.max_mean_cycle(EDGES).status
    assert status == str(status) == f"{status}" == "optimal"
    assert status is mc.Status.OPTIMAL


def test_numbers_past_what_python_prints():
    huge = 10**5000
    found = mc.max_mean_cycle([(0, 1, huge), (1, 0, -3 * huge + 1)])
    assert found.value == Fraction(-2 * huge + 1, 2)
    assert "digits" in repr(found)


@pytest.mark.parametrize(
    ("weights", "value"),
    [
        ([2**53 + 1, -float(2**53)], 0.5),
        ([Fraction(np.int64(2**62), np.int64(3)), Fraction(1, 7)], Fraction(7 * 2**62 + 3, 42)),
        ([np.int8(127), np.uint64(2**64 - 1)], Fraction(2**64 + 126, 2)),
        ([np.float16(0.5), np.float32(0.25)], 0.375),
        ([True, np.True_], Fraction(1)),
        ([Decimal("0.1"), Fraction(1, 5)], Fraction(3, 20)),
        ([1, 2.0], 1.5),
    ],
)
def test_nothing_is_rounded_or_wrapped(weights, value):
    found = mc.max_mean_cycle([(0, 1, weights[0]), (1, 0, weights[1])])
    assert (found.value, type(found.value)) == (value, type(value))


@pytest.mark.parametrize("no_edge", [-math.inf, Decimal("-Infinity"), np.float32("-inf")])
@pytest.mark.parametrize("last", [2, Fraction(2)])
def test_an_infinity_leaves_whole_weights_exact(no_edge, last):
    found = mc.max_mean_cycle([(0, 1, 1), (0, 0, no_edge), (1, 0, last)])
    assert (repr(found.value), sorted(found.edges)) == ("Fraction(3, 2)", [0, 2])


def test_a_value_past_the_floats_is_an_error():
    with pytest.raises(ValueError, match="too large for a float"):
        mc.max_mean_cycle([(0, 1, 10**400), (1, 0, 0.5)])


@pytest.mark.parametrize("unit", [1, 0.5, Fraction(1, 3)])
def test_verify_finds_each_kind_of_fault(unit):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((u, v, weight * unit) for u, v, weight in EDGES)
    found = mc.max_mean_cycle(graph)
    for change in [
        {"value": found.value + 1},
        {"cycle": found.cycle[::-1]},
        {"cycle": ["b"], "edges": [("b", "b")]},
        {"edges": [("a", "a")]},
        {"status": mc.Status.ACYCLIC},
        {"status": mc.Status.UNBOUNDED},
        {"objective": "min_mean"},
    ]:
        assert not mc.verify(graph, dataclasses.replace(found, **change)), change
    graph.edges["b", "b"]["weight"] = 5 * unit
    verdict = mc.verify(graph, found)
    assert (bool(verdict), verdict.edge) == (False, ("b", "b"))
    assert "edge ('b', 'b')" in verdict.fault
    graph.add_edge("c", "a")
    assert "'c'" in mc.verify(graph, found).fault


def test_verify_takes_the_same_graph_in_another_order(rng):
    for _ in range(30):
        rows = random_rows(rng, NUMBERS["fraction"])
        edges = [(u, v, e, {"weight": weight}) for e, (u, v, weight, _) in enumerate(rows)]
        found = mc.max_mean_cycle(nx.MultiDiGraph(edges))
        rng.shuffle(edges)
        assert mc.verify(nx.MultiDiGraph(edges), found)
