"""Graphs of pandas, rustworkx and igraph, and plain dicts."""

import math
import re
from datetime import timedelta
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from enumeration import NUMBERS, OBJECTIVES, check, random_rows

import meancycle as mc

NAMES = ["a", "b", (0, 1), 7, -1.5, "\N{EURO SIGN}"]


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_frames(rng, objective, kind):
    for _ in range(8):
        rows = [(NAMES[u], NAMES[v], w, t) for u, v, w, t in random_rows(rng, NUMBERS[kind])]
        header = rng.choice([["from", "to", "weight", "time"], ["Source", "DST", "cost", "tokens"]])
        frame = pd.DataFrame(rows, columns=header, dtype=object, index=range(len(rows), 0, -1))
        frame = frame[rng.sample(header, 4)]
        if kind in ("small", "float"):
            frame = frame.infer_objects()
        found = mc.solve(frame, objective)
        check(found, rows, objective)
        assert mc.verify(frame, found)


@pytest.mark.parametrize("ends", ["string", "category", object])
@pytest.mark.parametrize("numbers", ["Int64", "Float64", "uint8", "category"])
def test_types_of_column(ends, numbers):
    frame = pd.DataFrame({"from": ["a", "b", "c"], "to": ["b", "a", "b"], "weight": [4, 5, 9]})
    found = mc.max_mean_cycle(frame.astype({"from": ends, "to": ends, "weight": numbers}))
    assert (found.value, sorted(found.cycle)) == (4.5, ["a", "b"])


def test_a_frame_has_only_the_vertices_that_it_names():
    assert mc.schedule(pd.DataFrame([(10, 20, 3), (20, 30, 4)])).start == {10: 0, 20: 3, 30: 7}


def test_missing_numbers_are_refused_or_absent_and_integers_stay_exact():
    weights = pd.array([2**60 + 1, None], "Int64")
    frame = pd.DataFrame({"from": [0, 1], "to": [0, 1], "weight": weights})
    with pytest.raises(ValueError, match=r"edge 1 \(1 -> 1\).*NaN"):
        mc.max_mean_cycle(frame)
    for missing in (math.nan, pd.NA, [None]):
        assert mc.min_mean_cycle(frame, absent=missing).value == 2**60 + 1


@pytest.mark.parametrize("unit", ["s", "ms", "ns"])
def test_durations_count_exactly_in_seconds(unit):
    runs = np.array([1, 5], f"m8[{unit}]")
    second = {"s": 1, "ms": Fraction(1, 10**3), "ns": Fraction(1, 10**9)}[unit]
    frame = pd.DataFrame({"from": [0, 1], "to": [1, 0], "weight": runs, "time": [0.5, 0.25]})
    assert mc.max_mean_cycle(frame).value == 3 * second
    assert mc.max_ratio_cycle(frame).value == float(8 * second)
    assert mc.max_mean_cycle(list(frame.itertuples(index=False))).value == 3 * second
    assert mc.max_ratio_cycle([(0, 0, 1, runs[1])]).value == 1 / Fraction(5 * second)
    hourly = mc.schedule([(0, 1, timedelta(minutes=70), 1)], period=timedelta(hours=1))
    assert hourly.start == {0: 0, 1: 600}


def test_a_labelled_matrix_goes_by_its_labels():
    frame = pd.DataFrame([[4, None], [3, 5]], index=["a", "b"], columns=["B", "A"])
    found = mc.max_mean_cycle(frame, absent=math.nan)
    assert (found.value, sorted(found.edges)) == (4.5, [("a", "b"), ("b", "a")])
    times = pd.DataFrame([[1, 2], [3, 4]], index=["b", "a"], columns=["a", "b"])
    assert mc.max_ratio_cycle(frame, time=times, absent=math.nan).value == 1.8


def test_bids_and_asks_give_two_edges_a_row():
    quotes = {"bid": [100, 10, 10.5], "ask": [101, 10.1, 10.6], "fee": [0.001, 0.002, 0.003]}
    by_symbol = pd.DataFrame({"symbol": ["BTC/USD", "ETH/USD", "BTC/ETH"], **quotes})
    by_pair = pd.DataFrame(
        {"base": ["BTC", "ETH", "BTC"], "quote": ["USD", "USD", "ETH"], **quotes}
    )
    for frame in (by_symbol, by_pair):
        best = mc.max_mean_cycle(frame, product=True, fee="fee")
        assert best.product == pytest.approx(10.5 * 10 / 101 * 0.999 * 0.998 * 0.997)
        assert sorted(best.edges) == [("BTC", "ETH", 2), ("ETH", "USD", 1), ("USD", "BTC", 0)]
        assert mc.verify(frame, best, product=True, fee="fee")


def test_a_column_can_make_edges_undirected():
    frame = pd.DataFrame({"Source": [0, 1], "Target": [1, 2], "Weight": [9, 4]})
    assert not mc.max_mean_cycle(frame.assign(Type=["express", None]))
    found = mc.max_mean_cycle(frame.assign(Type=["Directed", "Undirected"]))
    assert (found.value, sorted(found.edges)) == (4, [(1, 2, 1), (2, 1, 1)])


@pytest.mark.parametrize(
    ("columns", "keywords", "error", "text"),
    [
        (["a", "b", "weight"], {}, ValueError, "ends="),
        (["from", "to", "toll"], {}, ValueError, "weight="),
        (["from", "to", "rate"], {}, ValueError, "product=True"),
        (["from", "to", "cost", "delay"], {}, ValueError, "both 'cost' and 'delay'"),
        (["from", "to", "cost", "shift"], {}, ValueError, "'shift': choose with time="),
        (["from", "to", "cost"], {"time": "token"}, ValueError, "'token'"),
        (["from", "to", "cost"], {"ends": ("from", "too")}, ValueError, "'too'"),
        (["from", "to", "cost"], {"ends": "from"}, TypeError, "two columns"),
        (["from", "to", "cost"], {"weight": len}, TypeError, "name of a column"),
    ],
)
def test_a_frame_that_leaves_a_doubt_is_refused(columns, keywords, error, text):
    with pytest.raises(error, match=re.escape(text)) as refusal:
        mc.max_ratio_cycle(pd.DataFrame([[1] * len(columns)], columns=columns), **keywords)
    assert "--" not in str(refusal.value)


def test_a_missing_vertex_is_refused():
    with pytest.raises(ValueError, match="edge 1: a vertex is missing"):
        mc.max_mean_cycle(pd.DataFrame({"from": ["a", "b"], "to": ["b", None], "weight": 1}))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_dicts(rng, objective):
    for _ in range(10):
        rows = random_rows(rng, NUMBERS["fraction"])
        multi = nx.MultiDiGraph()
        multi.add_edges_from(
            (u, v, e, {"weight": w, "time": t}) for e, (u, v, w, t) in enumerate(rows)
        )
        found = mc.solve(nx.to_dict_of_dicts(multi), objective)
        check(found, rows, objective, [key for _, _, key in found.edges])
        simple = nx.DiGraph(multi)
        expected = mc.solve(simple, objective)
        for graph in (nx.to_dict_of_dicts(simple), simple.adj, dict(simple.edges)):
            assert mc.solve(graph, objective).value == expected.value
        if "mean" in objective:
            weights = nx.get_edge_attributes(simple, "weight")
            assert mc.solve(weights, objective).value == expected.value


def both_ways(rows, directed):
    """The rows and their edges' names, when each row starts with its index."""
    if directed:
        return [row[1:] for row in rows], [row[0] for row in rows]
    rows = rows + [(e, v, u, w, t) for e, u, v, w, t in rows if u != v]
    return [row[1:] for row in rows], [(u, v, e) for e, u, v, _, _ in rows]


@pytest.mark.parametrize("kind", [rustworkx.PyDiGraph, rustworkx.PyGraph])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_rustworkx_with_gaps_in_its_indices(rng, objective, kind):
    for _ in range(15):
        graph = kind()
        graph.add_nodes_from("abcdef")
        for u, v, w, t in random_rows(rng, NUMBERS["small"])[:8]:
            graph.add_edge(u, v, {"weight": w, "time": t})
        graph.remove_node(rng.randrange(6))
        listed = [(e, u, v, *data.values()) for e, (u, v, data) in graph.edge_index_map().items()]
        rows, names = both_ways(listed, kind is rustworkx.PyDiGraph)
        found = mc.solve(graph, objective)
        check(found, rows, objective, [names.index(edge) for edge in found.edges])
        assert mc.verify(graph, found)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_igraph_with_its_names(rng, objective, directed):
    for _ in range(15):
        graph = igraph.Graph(6, directed=directed, vertex_attrs={"name": list("abcdef")})
        listed = []
        for e, (u, v, w, t) in enumerate(random_rows(rng, NUMBERS["small"])[:8]):
            graph.add_edge(u, v, cost=w, lag=t)
            listed.append((e, "abcdef"[u], "abcdef"[v], w, t))
        rows, names = both_ways(listed, directed)
        found = mc.solve(graph, objective, "cost", "lag")
        check(found, rows, objective, [names.index(edge) for edge in found.edges])


def test_a_function_hides_edges_and_the_rest_keep_their_indices():
    graph = rustworkx.PyDiGraph()
    graph.extend_from_weighted_edge_list([(0, 0, "long"), (0, 1, "x"), (1, 0, "yz")])
    found = mc.max_mean_cycle(graph, lambda u, v, data: None if u == v else len(data))
    assert (found.value, sorted(found.edges)) == (1.5, [1, 2])
