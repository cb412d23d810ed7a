"""Paths beside rustworkx, SciPy and networkx, and gaining loops beside NumPy."""

import argparse
import contextlib
import gc
import math
import multiprocessing
import signal
from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
import rustworkx
import scipy.sparse
from scipy.sparse import csgraph
from workloads import Native, Workload, medians, seconds, show

import meancycle as mc

# Each has about a million edges at this size.
GRAPHS = {"two_out": 500_000, "battery": 100, "control": 100, "prices": 100, "terrain": 150}
FOUND_A_CYCLE = (rustworkx.NegativeCycle, csgraph.NegativeCycleError, nx.NetworkXUnbounded)
CURRENCIES = 40

Call = Callable[[], object]


def seconds_within(limit: float, call: Call) -> float:
    """In a process of its own, which ends after `limit` seconds. It is then an infinity."""
    taken = multiprocessing.Value("d", math.inf, lock=False)

    def until_a_cycle() -> None:
        with contextlib.suppress(*FOUND_A_CYCLE):
            call()

    def run() -> None:
        signal.setitimer(signal.ITIMER_VIRTUAL, limit)
        taken.value = seconds(until_a_cycle)

    gc.freeze()  # Or a collection in the child would copy all the peers' graphs.
    child = multiprocessing.get_context("fork").Process(target=run)
    child.start()
    child.join()
    gc.unfreeze()
    assert child.exitcode in (0, -signal.SIGVTALRM)
    return taken.value


def on_the_brink(work: Workload) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Costs with no negative cycle, though 1 less on each edge makes one. No edges are parallel."""
    sources, targets, weights, _ = work.rows.T
    costs = weights * (1000 if work.objective.startswith("min") else -1000)
    order = np.lexsort((costs, targets, sources))
    _, first = np.unique(sources[order] << 32 | targets[order], return_index=True)
    sources, targets, costs = (column[order[first]] for column in (sources, targets, costs))
    return sources, targets, costs - math.floor(mc.min_mean_cycle((sources, targets, costs)).value)


def compare_paths(name: str, arrays: tuple[np.ndarray, ...], patience: float) -> None:
    sources, targets, costs = arrays
    count = int(max(sources.max(), targets.max())) + 1
    rows = list(zip(sources.tolist(), targets.tolist(), costs.astype(float).tolist(), strict=True))
    quick, plain = rustworkx.PyDiGraph(), nx.DiGraph()
    quick.extend_from_weighted_edge_list(rows)
    plain.add_weighted_edges_from(rows)
    matrix = scipy.sparse.csr_array((costs.astype(float), (sources, targets)), (count, count))
    source = mc.min_mean_cycle(arrays).cycle[0]
    lengths = (sources, targets, 1 - costs)  # A schedule at period 1 then has the same constraints.

    # SciPy has no other call, and a schedule is what the peers' test for a cycle computes.
    by_scipy = partial(csgraph.bellman_ford, matrix, indices=source)
    tests = [
        partial(rustworkx.negative_edge_cycle, quick, float),
        by_scipy,
        partial(nx.negative_edge_cycle, plain),
    ]
    distances = [
        partial(rustworkx.bellman_ford_shortest_path_lengths, quick, source, float),
        by_scipy,
        partial(nx.single_source_bellman_ford_path_length, plain, source),
    ]
    questions: list[tuple[str, Call, list[Call]]] = [
        ("find_negative_cycle", partial(mc.find_negative_cycle, arrays), tests),
        ("shortest_paths", lambda: mc.shortest_paths(arrays, source).distance, distances),
        ("schedule", lambda: mc.schedule(lengths, 1).start, tests),
    ]
    for question, ours, peers in questions:
        taken = seconds_within(0, ours)
        ratios = [seconds_within(patience * taken, peer) / taken for peer in peers]
        cells = (f"{ratio:.1f}" if ratio < math.inf else f"> {patience:g}" for ratio in ratios)
        show(name, len(costs), question, f"{taken * 1e3:.0f}", *cells)


def paths(native: Native, arguments: argparse.Namespace) -> None:
    show("Graph", "Edges", "Call", "meancycle, ms", "Speed-up over rustworkx", "SciPy", "networkx")
    for name, size in GRAPHS.items():
        sources, targets, costs = on_the_brink(native.generate(name, size))
        for less, label in enumerate(["no cycle", "a cycle"]):
            arrays = (sources, targets, costs - less)
            assert (mc.find_negative_cycle(arrays) is not None) == bool(less)
            compare_paths(f"{name}, {label}", arrays, arguments.patience)


def loops_by_numpy(rates: np.ndarray) -> list[list[int]]:
    """The loops from 0 of at most four legs that gain, best first. The diagonal must be 0."""
    out, back, between = rates[0, 1:], rates[1:, 0], rates[1:, 1:]
    two = out[:, None] * between
    longest = two[:, :, None] * (between * back)
    others = np.arange(len(between))
    longest[others, :, others] = 0
    found, means = [], []
    for products in (out * back, two * back, longest):
        gains = products > 1
        found += [[0, *rest] for rest in (np.argwhere(gains) + 1).tolist()]
        means.append(products[gains] ** (1 / (products.ndim + 1)))
    return [found[k] for k in np.argsort(-np.concatenate(means)).tolist()]


def loops_by_meancycle(rates: np.ndarray) -> list[list[int]]:
    found = mc.best_cycles(
        rates, count=None, through=0, max_length=4, bound=1, product=True, absent=0
    )
    return [loop.cycle for loop in found.cycles]


def beside_numpy(rates: np.ndarray) -> None:
    found = loops_by_meancycle(rates)
    assert found == loops_by_numpy(rates)
    theirs, ours = medians(
        lambda: (seconds(loops_by_numpy, rates), seconds(loops_by_meancycle, rates)), turns=101
    )
    show(len(found), f"{theirs * 1e3:.2f}", f"{ours * 1e3:.2f}", f"{theirs / ours:.2f}")


def loops(native: Native, _: argparse.Namespace) -> None:
    show("Gaining loops", "NumPy, ms", "meancycle, ms", "Speed-up")
    numbers = np.random.default_rng(native.seed)
    prices = np.exp(numbers.normal(0, 2, CURRENCIES))
    noise = np.exp(numbers.normal(0, 0.001, (CURRENCIES, CURRENCIES)))
    for spread in (0.0016, 0.0012, 0.0009):
        rates = prices[:, None] / prices * noise * (1 - spread)
        np.fill_diagonal(rates, 0)
        beside_numpy(rates)
