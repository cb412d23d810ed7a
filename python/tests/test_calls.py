"""Calls as Python users make them, each with its value and the warning that it must give."""

import gzip
import warnings
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.sparse
from enumeration import ROOT

import meancycle as mc

A, B, C = 13, 30, 4  # The loop 0 -> 1 -> 0, and a poorer self-loop at 1.
MEAN = Fraction(A + B, 2)
ROWS = [(0, 1, A, 0), (1, 0, B, 1), (1, 1, C, 1)]
GRAPH = nx.DiGraph((u, v, {"weight": w, "tokens": t}) for u, v, w, t in ROWS)
MULTI = nx.MultiDiGraph(GRAPH)
ZEROS = nx.to_numpy_array(GRAPH.edge_subgraph([(0, 1), (1, 0)]))
FRAME = pd.DataFrame(ROWS, columns=["from", "to", "weight", "tokens"])
TRIPS = FRAME.set_axis(["a", "b", "run", "shift"], axis=1).astype({"run": "timedelta64[s]"})
GATES = nx.DiGraph((u, v, {"registers": t}) for u, v, _, t in ROWS)
nx.set_node_attributes(GATES, {0: A, 1: B}, "delay")
LATE = nx.DiGraph()
LATE.add_node(2, dealy=1)
RATES = [(0, 1, A / 10), (1, 0, B / 10)]
NEXT_STATE, REWARD = np.array([[1, 0], [1, 0]]), np.array([[A, 0], [C, B]])
TRIPLES = [row[:3] for row in ROWS]


def rustworkx_of(edges):
    graph = rustworkx.PyDiGraph()
    graph.extend_from_weighted_edge_list(edges)
    return graph


RIGHT = {
    "absent=0": (lambda: mc.min_mean_cycle(ZEROS, absent=0).value, MEAN),
    "zeros that are meant": (lambda: mc.min_mean_cycle(ZEROS, absent=None).value, 0),
    "a dict of dicts": (lambda: mc.max_mean_cycle({0: {1: A}, 1: {0: B, 1: C}}).value, MEAN),
    "a DataFrame": (lambda: mc.max_ratio_cycle(FRAME).value, A + B),
    "times beside a mean": (lambda: mc.max_mean_cycle(GRAPH).value, MEAN),
    "named columns, durations": (
        lambda: mc.max_ratio_cycle(TRIPS, ends=("a", "b"), weight="run", time="shift").value,
        A + B,
    ),
    "rustworkx": (lambda: mc.max_mean_cycle(rustworkx_of(TRIPLES)).value, MEAN),
    "igraph": (
        lambda: mc.max_mean_cycle(igraph.Graph.TupleList(TRIPLES, True, weights=True)).value,
        MEAN,
    ),
    "weights on vertices": (
        lambda: mc.max_ratio_cycle(GATES, None, "registers", vertex_weight="delay").value,
        A + B,
    ),
    "a negative time": (lambda: mc.max_ratio_cycle([(0, 1, A, -1), (1, 0, B, 3)]).value, MEAN),
    "rates": (lambda: mc.max_mean_cycle(RATES, product=True).value, (A * B / 100) ** 0.5),
    "fees": (
        lambda: mc.max_mean_cycle(RATES, product=True, fee=0.01).value,
        0.99 * (A * B / 100) ** 0.5,
    ),
    "a gain": (lambda: mc.solve_mdp(NEXT_STATE, REWARD).gain[0], MEAN),
    "actions": (lambda: mc.solve_mdp(NEXT_STATE, REWARD).action @ [1, 10], 10),
    "a discount": (lambda: mc.solve_mdp(NEXT_STATE, REWARD, 0.5).value[1], (B + A / 2) / 0.75),
    "a drawing": (lambda: mc.draw(GRAPH, mc.max_mean_cycle(GRAPH)).source.count("->"), 3),
    "value iteration": (lambda: next(iter(mc.value_iteration(TRIPLES))).values[1], B),
    "a generated graph": (lambda: len(mc.generate("two_out", vertices=100, seed=1)), 200),
}

DOUBTFUL = {
    "a matrix as lists": (lambda: mc.max_plus_spectrum([[1, 2, 3], [4, 5, 6], [7, 8, A]]), "array"),
    "a matrix as tuples": (lambda: mc.max_plus_spectrum(((1, 2, 3),) * 3), "array"),
    "columns in a list": (
        lambda: mc.max_mean_cycle([np.array(column) for column in zip(*TRIPLES, strict=True)]),
        "tuple",
    ),
    "a misspelt attribute": (lambda: mc.max_ratio_cycle(GRAPH, time="token"), "'token'.*'tokens'"),
    "no such attribute": (lambda: mc.max_mean_cycle(nx.cycle_graph(3), "cost"), "'cost'"),
    "times under another name": (lambda: mc.max_ratio_cycle(GRAPH), "'tokens'.*time="),
    "misspelt on one edge": (
        lambda: mc.max_mean_cycle({0: {0: {"weight": 1}, 1: {"wieght": 2}}}),
        "some edges.*'wieght'",
    ),
    "other numbers": (lambda: mc.max_mean_cycle(FRAME.assign(toll=1)), "'toll'.*weight="),
    "numbers on vertices": (lambda: mc.max_mean_cycle(GATES, "registers"), "vertex_weight="),
    "a misspelt vertex": (
        lambda: mc.max_mean_cycle(TRIPLES, vertex_weight={0: 1, "1": 2}),
        "'1', which is not one",
    ),
    "misspelt on one vertex": (
        lambda: mc.max_mean_cycle(nx.union(GATES, LATE), "registers", vertex_weight="delay"),
        "some vertices.*'dealy'",
    ),
    "a fee": (lambda: mc.max_mean_cycle(FRAME.assign(fee=0.1), product=True), "fee="),
    "zeros for no edge": (lambda: mc.min_mean_cycle(ZEROS), "absent=0"),
    "zeros in a large matrix": (lambda: mc.min_mean_cycle(np.eye(300)), "89700 .* absent=0"),
    "rates of zero": (lambda: mc.max_mean_cycle([(0, 0, 0)], product=True), "absent=0"),
    "repeated sparse entries": (
        lambda: mc.max_mean_cycle(scipy.sparse.coo_array(([A, A, B], ([0, 0, 1], [1, 1, 0])))),
        "repeated",
    ),
    "edges with keys": (lambda: mc.max_mean_cycle(MULTI.edges(keys=True, data="weight")), "key"),
    "a list of them": (
        lambda: mc.max_mean_cycle(list(MULTI.edges(keys=True, data="weight"))),
        "key",
    ),
    "keys alone": (lambda: mc.max_mean_cycle(MULTI.edges), "key"),
    "probabilities": (lambda: mc.max_mean_cycle(np.array([[0.3, 0.7], [0.6, 0.4]])), "determin"),
}


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_value_without_a_warning(name):
    call, expected = RIGHT[name]
    assert call() == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubtful_graph_gets_one_warning_at_the_callers_line(name):
    call, remedy = DOUBTFUL[name]
    with pytest.warns(mc.InputWarning, match=remedy) as said:
        call()
    assert [warning.filename for warning in said] == [__file__]
    assert "--" not in str(said[0].message)


def test_one_who_has_chosen_is_not_warned():
    with warnings.catch_warnings(action="error"):
        assert mc.max_mean_cycle(FRAME.assign(toll=1), weight="weight").value == MEAN
        assert mc.max_mean_cycle(FRAME.assign(id=1)).value == MEAN
        assert mc.max_mean_cycle(GATES, "registers", vertex_weight=None).value == 1
        assert mc.max_mean_cycle(FRAME.assign(fee=0.5), product=True, fee=None).product > 389


def test_probabilities_are_refused():
    with pytest.raises(ValueError, match="deterministic"):
        mc.solve_mdp(np.full((2, 2, 2), 0.5), REWARD)


def test_files(tmp_path):
    (tmp_path / "thirds.csv").write_text("from,to,weight\na,b,1/3\nb,a,2/7\n")
    assert mc.max_mean_cycle(mc.read(tmp_path / "thirds.csv")).value == Fraction(13, 42)
    model = (ROOT / "examples/data/video.xml").read_bytes()
    (tmp_path / "video.xml.gz").write_bytes(gzip.compress(model))
    assert mc.throughput(*mc.read_sdf3(tmp_path / "video.xml.gz")).verified
