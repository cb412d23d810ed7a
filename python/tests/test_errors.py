import math
import re
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import meancycle as mc

LOOP = [(0, 0, 1)]


@pytest.mark.parametrize("other", [1, 0.5, Fraction(1, 3), 10**30, -math.inf])
@pytest.mark.parametrize(
    ("weight", "time", "error", "cause"),
    [
        (math.nan, 1, ValueError, "NaN"),
        (Decimal("sNaN"), 1, ValueError, "NaN"),
        (math.inf, 1, ValueError, "infinit"),
        (Decimal("Infinity"), 1, ValueError, "infinit"),
        (1, math.inf, ValueError, "time is not a"),
        (1, math.nan, ValueError, "time is not a"),
        ("3", 1, TypeError, "weight is '3'"),
        (None, 1, TypeError, "weight is None"),
        (1j, 1, TypeError, "weight is 1j"),
        (1, np.timedelta64(3, "Y"), TypeError, "time is"),
    ],
)
def test_a_bad_number_names_its_edge(other, weight, time, error, cause):
    rows = [("x", "y", other, 1), ("y", "z", weight, time)]
    with pytest.raises(error, match=re.escape("edge 1 ('y' -> 'z'): ") + f".*{cause}"):
        mc.max_ratio_cycle(rows)
    graph = nx.MultiDiGraph([(u, v, "k", {"weight": w, "time": t}) for u, v, w, t in rows])
    for call in (mc.solve, mc.optimal_policy, mc.critical_graph, mc.IncrementalSolver):
        with pytest.raises(error, match=re.escape("edge ('y', 'z', 'k'): ") + f".*{cause}"):
            call(graph, "max_ratio")


@pytest.mark.parametrize(
    ("graph", "error", "text"),
    [
        (None, TypeError, "not NoneType"),
        ("graph.csv", TypeError, "not str"),
        ({0: [1]}, TypeError, "a dict must be"),
        ([(0, 0, 1), 5], TypeError, "edge 1 is 5"),
        (["abc"], TypeError, "edge 0 is 'abc'"),
        ([(0, 1)], ValueError, "edge 0 is (0, 1)"),
        ([(0, 1, 2, 3, 4)], ValueError, "edge 0"),
        ([([], 1, 2)], TypeError, "hashable"),
        (np.zeros((2, 3)), ValueError, "square"),
        (np.zeros(4), ValueError, "square"),
        (scipy.sparse.csr_array((2, 3)), ValueError, "square"),
        (np.array([[1, math.nan], [1, 1]]), ValueError, "edge (0, 1): "),
        (np.array([[1, 1], [math.inf, 1]]), ValueError, "edge (1, 0): "),
        (np.array([["1"]]), TypeError, "edge (0, 0): "),
        (np.ones((1, 1), complex), TypeError, "edge (0, 0): "),
        ((np.arange(2), np.arange(2), np.arange(3)), ValueError, "one length"),
        ((np.arange(2), np.arange(2)), ValueError, "(sources, targets, weights)"),
        ((np.array([0, math.nan]), np.arange(2), np.arange(2)), ValueError, "edge 1 is"),
        ([(0, 0, 1), (0, math.nan, 1)], ValueError, "edge 1 is (0, nan, 1): a node"),
        (([0, 0, 1],), ValueError, "edges go in a list"),
        ((1, 2, 3), ValueError, "columns"),
        ((np.arange(2), np.arange(2), np.ma.array([1, 2], mask=[0, 1])), ValueError, "edge 1: "),
    ],
)
def test_a_bad_graph(graph, error, text):
    with pytest.raises(error, match=re.escape(text)):
        mc.max_mean_cycle(graph)


@pytest.mark.parametrize(
    ("graph", "arguments", "error", "text"),
    [
        (LOOP, {"objective": "max"}, ValueError, "max_mean"),
        (LOOP, {"objective": None}, TypeError, "objective"),
        (LOOP, {"solver": "fastest"}, ValueError, "howard"),
        (LOOP, {"solver": 3}, TypeError, "solver"),
        (LOOP, {"solver": "karp", "objective": "max_ratio"}, ValueError, "means only"),
        (LOOP, {"threads": -1}, ValueError, "threads"),
        (LOOP, {"threads": 1.5}, TypeError, "threads"),
        (LOOP, {"progress": True}, TypeError, "progress"),
        (LOOP, {"thread": 2}, TypeError, "'thread'"),
        (LOOP, {"weight": "cost"}, TypeError, "networkx"),
        (LOOP, {"objective": "max_ratio", "time": [2]}, TypeError, "time="),
        (np.ones((2, 2)), {"objective": "max_ratio", "time": np.eye(3)}, ValueError, "shape"),
        (np.ones((2, 2)), {"objective": "max_ratio", "time": "delay"}, TypeError, "matrix"),
    ],
)
def test_a_bad_argument(graph, arguments, error, text):
    with pytest.raises(error, match=re.escape(text)):
        mc.solve(graph, **arguments)


def test_the_callers_own_errors_pass_through():
    def rows():
        yield (0, 0, 1)
        raise OSError("the disk is gone")

    with pytest.raises(OSError, match="disk"):
        mc.max_mean_cycle(rows())
    with pytest.raises(KeyError, match="cost"):
        mc.max_mean_cycle(nx.path_graph(2), weight=lambda u, v, data: data["cost"])
