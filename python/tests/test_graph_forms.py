import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from enumeration import NUMBERS, OBJECTIVES, check, losing_infinity, random_rows

import meancycle as mc

LABELS = [-1, -2, "a", (0, "b"), frozenset([1]), 2**70]


@pytest.mark.filterwarnings("ignore:.* attribute")
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_every_kind_of_networkx_graph(rng, kind, objective):
    for _ in range(30):
        graph = kind()
        for e, (u, v, cost, delay) in enumerate(random_rows(rng, NUMBERS["small"])[:8]):
            data = {"cost": cost, "delay": delay} if rng.random() < 0.8 else {}
            graph.add_edge(LABELS[u], LABELS[v], *[f"key {e}"] * graph.is_multigraph(), **data)
        if rng.random() < 0.5:
            graph = nx.restricted_view(graph, LABELS[:1], [])
        edges = graph.to_directed().edges
        rows = [(*e[:2], edges[e].get("cost", 1), edges[e].get("delay", 1)) for e in edges]
        found = mc.solve(graph, objective, weight="cost", time="delay")
        check(found, rows, objective, [list(edges).index(edge) for edge in found.edges])
        assert mc.verify(graph, found, weight="cost", time="delay")


def test_weight_as_none_or_a_function():
    graph = nx.DiGraph([(0, 1, {"weight": 4}), (1, 0, {"weight": 5}), (1, 1, {"weight": 9})])
    assert mc.max_mean_cycle(graph, weight=None).value == 1
    no_loops = mc.max_ratio_cycle(
        graph, lambda u, v, data: None if u == v else data["weight"], lambda u, v, data: u + 1
    )
    assert no_loops.value == 3


def test_equal_nodes_are_one_node(rng):
    assert mc.max_mean_cycle([(1, (2, 3), 4), ((2.0, 3), np.int64(1), 5)]).value == 4.5
    nodes = [rng.getrandbits(40) << 32 for _ in range(3000)]
    ring = zip(nodes, [int(str(v)) for v in nodes[1:] + nodes[:1]], range(3000), strict=True)
    assert sorted(mc.max_mean_cycle(ring).cycle) == sorted(nodes)


@pytest.mark.parametrize("dtype", ["i1", ">i4", "i8", "f2", "f4", "f8", np.longdouble, object])
@pytest.mark.parametrize("labels", [range(6), [-1, 5, 10**12, 3, 0, 7], "abcdef"])
def test_arrays(rng, dtype, labels):
    for objective in OBJECTIVES * 3:
        rows = [(labels[u], labels[v], w, t) for u, v, w, t in random_rows(rng, NUMBERS["small"])]
        arrays = [np.array([row[k] for row in rows], None if k < 2 else dtype) for k in range(4)]
        strided = tuple(np.repeat(array, 2)[::2] for array in arrays)
        check(mc.solve(strided, objective), rows, objective)


@pytest.mark.parametrize("kind", NUMBERS)
def test_columns_may_be_lists_of_any_length(rng, kind):
    for objective in OBJECTIVES * 10:
        rows = [(LABELS[u], LABELS[v], w, t) for u, v, w, t in random_rows(rng, NUMBERS[kind])]
        columns = [[row[k] for row in rows] for k in range(4)]
        if rng.random() < 0.5:
            columns[3] = np.array(columns[3], object)
        check(mc.solve(tuple(columns), objective), rows, objective)
        check(mc.solve(tuple(rows), objective), rows, objective)


def test_dates_stay_dates():
    days = np.array(["2002-08-01", "2002-08-04"], "datetime64[ns]")
    found = mc.max_mean_cycle((days, days, np.array([1, 2])))
    assert found.cycle == [np.datetime64("2002-08-04")]


def test_arrays_that_are_unsigned_unaligned_or_read_only():
    records = np.array([(0, 1, 2**64 - 1), (1, 0, 2**64 - 2)], "u1, u4, u8")
    records.flags.writeable = False
    found = mc.max_mean_cycle((records["f0"], records["f1"], records["f2"]))
    assert found.value == Fraction(2**65 - 3, 2)
    ends = np.array([2**64 - 1], np.uint64)
    assert mc.max_mean_cycle((ends, ends, np.ones(1))).cycle == [2**64 - 1]


def test_whole_weights_beside_float_times_keep_their_last_digit():
    arrays = ([0, 1], [1, 0], [2**60 + 1, -(2**60)], [0.5, 1.5])
    assert mc.max_ratio_cycle(tuple(map(np.array, arrays))).value == 0.5


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("form", ["float", "object", "masked", "csr", "csc", "coo", "lil"])
def test_matrices(rng, objective, form):
    for _ in range(20):
        entries = {row[:2]: row[2:] for row in random_rows(rng, NUMBERS["small"])}
        rows = [(*at, *entry) for at, entry in entries.items()]
        sources, targets, weights, times = np.array(rows, int).reshape(-1, 4).T
        time_matrix = np.zeros((6, 6), int)
        time_matrix[sources, targets] = times
        if form in ("float", "object"):
            matrix = np.full((6, 6), losing_infinity(objective), form)
            matrix[sources, targets] = weights
        elif form == "masked":
            matrix = np.ma.masked_all((6, 6), int)
            matrix[sources, targets] = weights
        else:
            matrix = scipy.sparse.coo_array((weights, (sources, targets)), (6, 6)).asformat(form)
            time_matrix = rng.choice([scipy.sparse.csr_matrix, np.array])(time_matrix)
        found = mc.solve(matrix, objective, time=time_matrix)
        check(found, rows, objective, [list(entries).index(edge) for edge in found.edges])
        assert mc.verify(matrix, found, time=time_matrix)
        assert not found or isinstance(found.value, float) == (form == "float")
        assert all(type(node) is int for node in found.cycle)


@pytest.mark.filterwarnings("ignore:the matrix has repeated")
def test_duplicate_sparse_entries_are_parallel_edges():
    weights = scipy.sparse.coo_matrix(([3, 4], ([0, 0], [0, 0])))
    times = scipy.sparse.coo_matrix(([1, 2], ([0, 0], [0, 0])))
    found = mc.min_ratio_cycle(weights, time=times)
    assert found.value == 2
    assert mc.verify(weights, found, time=times)


def test_a_dense_zero_is_an_edge():
    assert mc.min_mean_cycle(np.array([[5, 0], [0, 7]]), absent=None).value == 0
    assert mc.min_mean_cycle(np.array([[math.inf, 0], [1, math.inf]]).T).value == 0.5


@pytest.mark.parametrize(
    "graph",
    [[], (), nx.Graph(), np.zeros((0, 0)), scipy.sparse.csr_array((3, 3)), (np.zeros(0, int),) * 3],
)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_edges(graph, objective):
    found = mc.solve(graph, objective)
    assert found.status == "acyclic"
    assert mc.verify(graph, found)
