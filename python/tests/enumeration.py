"""Small random graphs, and their answers from networkx's list of every cycle."""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[2]
OBJECTIVES = ["max_mean", "min_mean", "max_ratio", "min_ratio"]
EXACT_NUMBERS = {
    "small": lambda rng: rng.randint(-3, 3),
    "int64": lambda rng: rng.choice([-(2**63), 2**63 - 4]) + rng.randint(0, 3),
    "huge": lambda rng: rng.randint(-1, 1) * 10**40 + rng.randint(-3, 3),
    "fraction": lambda rng: Fraction(rng.randint(-9, 9), rng.randint(1, 9)),
    "decimal": lambda rng: Decimal(rng.randint(-99, 99)).scaleb(rng.randint(-25, 2)),
}
FLOAT_NUMBERS = {
    "float": lambda rng: rng.uniform(-1, 1),
    "mixed": lambda rng: rng.choice([rng.uniform(-1, 1), Fraction(1, 3), -(2**53) - 1, 0]),
}
NUMBERS = EXACT_NUMBERS | FLOAT_NUMBERS


def losing_infinity(objective):
    return math.inf if objective.startswith("min") else -math.inf


def random_rows(rng, number, no_edge=None):
    """Up to six nodes, with loops, parallel edges, zero times and perhaps edges to leave out."""
    nodes = rng.randint(1, 6)
    return [
        (
            rng.randrange(nodes),
            rng.randrange(nodes),
            no_edge if no_edge and rng.random() < 0.1 else number(rng),
            0 if rng.random() < 0.15 else abs(number(rng)),
        )
        for _ in range(rng.randint(0, 11))
    ]


def all_cycles(rows):
    """Each simple cycle, as positions in `rows`."""
    graph = nx.MultiDiGraph()
    graph.add_edges_from(
        (row[0], row[1], e, {}) for e, row in enumerate(rows) if row[2] not in (math.inf, -math.inf)
    )
    for nodes in nx.simple_cycles(nx.DiGraph(graph)):
        yield from product(
            *(graph[u][v] for u, v in zip(nodes, nodes[1:] + nodes[:1], strict=True))
        )


def value_of(rows, cycle, objective):
    """An infinity for a cycle that takes no time."""
    weight = sum(Fraction(rows[e][2]) for e in cycle)
    time = sum(Fraction(rows[e][3]) for e in cycle) if "ratio" in objective else len(cycle)
    if time == 0:
        return losing_infinity(objective) if weight == 0 else math.inf * (1 if weight > 0 else -1)
    return weight / time


def best_of(values, objective):
    return (min if "min" in objective else max)(values, default=losing_infinity(objective))


def optimum(rows, objective):
    return best_of([value_of(rows, cycle, objective) for cycle in all_cycles(rows)], objective)


def check(found, rows, objective, positions=None):
    """Asserts that a Result is right. `positions` are those of its edges in `rows`."""
    expected = optimum(rows, objective)
    positions = found.edges if positions is None else positions
    assert [rows[e][0] for e in positions] == found.cycle
    assert [rows[e][1] for e in positions] == found.cycle[1:] + found.cycle[:1]
    assert len(set(found.cycle)) == len(found.cycle)
    if expected == losing_infinity(objective):
        assert (found.status, bool(found), found.value, found.cycle) == ("acyclic", False, None, [])
        return
    reached = value_of(rows, positions, objective)
    if expected == -losing_infinity(objective):
        assert (found.status, bool(found), found.value) == ("unbounded", False, None)
        assert reached == expected
        return
    assert found and found.status == "optimal"
    if isinstance(found.value, float):
        assert found.value == float(reached)
        assert found.lower <= expected <= found.upper
        assert math.isclose(found.lower, found.upper, rel_tol=1e-9, abs_tol=1e-9)
    else:
        assert type(found.value) is Fraction
        assert found.value == found.lower == found.upper == reached == expected
