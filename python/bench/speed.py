"""What Python costs beside C++, and the lead over networkx. `scripts/python bench` runs it."""

import argparse
import ctypes
import math
import multiprocessing
import time
from collections import deque
from collections.abc import Callable
from fractions import Fraction
from itertools import count, takewhile
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, get_args

import networkx as nx
import numpy as np
import scipy.sparse

import meancycle as mc

OBJECTIVES = get_args(mc.Objective)
FLOAT_UNIT = 0.001


class Workload(NamedTuple):
    rows: np.ndarray
    """From, to, weight and time."""
    objective: mc.Objective

    def as_networkx(self, label: Callable[[int], Any] = int) -> nx.DiGraph:
        """Of parallel edges, the last is kept."""
        graph = nx.DiGraph()
        nodes = [label(v) for v in range(self.rows[:, :2].max() + 1)]
        graph.add_nodes_from(nodes)
        graph.add_edges_from(
            (nodes[u], nodes[v], {"weight": w, "time": t}) for u, v, w, t in self.rows.tolist()
        )
        return graph


class Native:
    """native.cpp."""

    def __init__(self, path: str, seed: int) -> None:
        self.seed = seed
        self.library = ctypes.CDLL(path)
        self.library.family_name.restype = ctypes.c_char_p
        self.library.build_and_solve.restype = ctypes.c_double

    def families(self) -> list[str]:
        names = (self.library.family_name(ctypes.c_size_t(k)) for k in count())
        return [name.decode() for name in takewhile(bool, names)]

    def generate(self, name: str, size: int) -> Workload:
        edges = ctypes.c_size_t()
        goal = self.library.generate(
            name.encode(), ctypes.c_int64(size), ctypes.c_uint64(self.seed), ctypes.byref(edges)
        )
        rows = np.empty((edges.value, 4), np.int64)
        self.library.copy_generated(rows.ctypes)
        return Workload(rows, OBJECTIVES[goal])

    def run(self, work: Workload, unit: float = 0) -> tuple[float, float, float]:
        """The seconds to build and solve, the seconds to solve, and the optimum."""
        solve, value = ctypes.c_double(), ctypes.c_double()
        both = self.library.build_and_solve(
            work.rows.ctypes,
            ctypes.c_size_t(len(work.rows)),
            ctypes.c_size_t(int(work.rows[:, :2].max()) + 1),
            OBJECTIVES.index(work.objective),
            ctypes.c_double(unit),
            ctypes.byref(solve),
            ctypes.byref(value),
        )
        return both, solve.value, value.value


def seconds(call: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - start


def medians(turn: Callable[[], tuple[float, ...]], turns: int) -> list[float]:
    """Each turn times every contender once, so that a noisy spell falls on all of them."""
    return np.median([turn() for _ in range(turns)], axis=0).tolist()


def show(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def beside_native(native: Native, name: str, graph: Any, work: Workload, unit: float = 0) -> None:
    assert math.isclose(mc.max_mean_cycle(graph).value, native.run(work, unit)[2], rel_tol=1e-12)
    theirs, ours = medians(
        lambda: (native.run(work, unit)[0], seconds(mc.max_mean_cycle, graph)), turns=7
    )
    show(name, f"{theirs * 1e3:.0f}", f"{ours * 1e3:.0f}", f"{ours / theirs:.2f}")


def arrays(native: Native, _: argparse.Namespace) -> None:
    show("2,000,000 edges", "C++ build and solve, ms", "Python, ms", "Ratio")
    work = native.generate("two_out", 1_000_000)
    sources, targets, weights, _ = work.rows.T.copy()
    beside_native(native, "Arrays of int64", (sources, targets, weights), work)
    floats = (sources, targets, weights * FLOAT_UNIT)
    beside_native(native, "Arrays of float64", floats, work, FLOAT_UNIT)
    starts = np.arange(0, len(sources) + 1, 2, dtype=np.int32)
    matrix = scipy.sparse.csr_array((weights, targets.astype(np.int32), starts), (10**6, 10**6))
    beside_native(native, "A CSR matrix", matrix, work)
    shuffled = work._replace(rows=np.random.default_rng(native.seed).permutation(work.rows))
    beside_native(native, "Arrays in random order", tuple(shuffled.rows.T[:3].copy()), shuffled)


def beside_one_pass(native: Native, name: str, graph: nx.DiGraph, work: Workload) -> None:
    def turn() -> tuple[float, float, float]:
        one_pass = seconds(deque, iter(graph.edges(data="weight")), 0)
        return one_pass, native.run(work)[1], seconds(mc.solve, graph, work.objective)

    one_pass, solve, ours = medians(turn, turns=3)
    times = (f"{each * 1e3:.0f}" for each in (one_pass, solve, ours))
    show(name, *times, f"{(ours - solve) / one_pass:.2f}")


def reading(native: Native, _: argparse.Namespace) -> None:
    show("networkx graph", "One pass, ms", "C++ solve, ms", "Python, ms", "(Python - solve) / pass")
    work = native.generate("two_out", 200_000)
    for name, label in [("int", int), ("str", str), ("tuple", lambda v: divmod(v, 1000))]:
        beside_one_pass(native, f"Random, {name} nodes", work.as_networkx(label), work)
    for name in ("pipeline", "prices"):
        work = native.generate(name, 100)
        beside_one_pass(native, name, work.as_networkx(), work)


def search_for_negative_cycle(graph: nx.DiGraph, best: mc.Result, answer: Connection) -> None:
    """One step of a bisection, at a guess that the optimum beats by a thousandth of its size."""
    sign = 1 if best.objective.startswith("min") else -1
    guess = float(best.value + sign * max(abs(best.value), Fraction(1)) / 1000)
    for _, _, data in graph.edges(data=True):
        data["weight"] = sign * (data["weight"] - guess * data["time"])
    graph.add_edges_from([("start", node) for node in graph], weight=0)
    answer.send("ready")
    start = time.perf_counter()
    try:
        nx.find_negative_cycle(graph, "start")
    except nx.NetworkXError:
        answer.send((time.perf_counter() - start, " (failed)"))
    else:
        answer.send((time.perf_counter() - start, ""))


def beside_networkx(name: str, work: Workload, patience: float) -> None:
    graph = work.as_networkx()
    best = mc.solve(graph, work.objective)
    [ours] = medians(lambda: (seconds(mc.solve, graph, work.objective),), turns=3)
    receiver, sender = multiprocessing.Pipe()
    peer = multiprocessing.get_context("fork").Process(
        target=search_for_negative_cycle, args=(graph, best, sender)
    )
    peer.start()
    receiver.recv()
    theirs, note = receiver.recv() if receiver.poll(patience) else (patience, " (stopped)")
    peer.kill()
    peer.join()
    cells = (f"{theirs * 1e3:.0f}{note}", f"{ours * 1e3:.1f}", f"{theirs / ours:.1f}")
    show(name, graph.number_of_edges(), *cells)


def peer(native: Native, arguments: argparse.Namespace) -> None:
    show("Graph", "Edges", "find_negative_cycle, ms", "meancycle, ms", "Speed-up")
    beside_networkx("two_out", native.generate("two_out", 50_000), arguments.patience)
    for name in native.families():
        beside_networkx(name, native.generate(name, arguments.percent), arguments.patience)


def main() -> None:
    tables = {table.__name__: table for table in (arrays, reading, peer)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("native", help="native.cpp, built as a shared library")
    parser.add_argument("--only", choices=tables, help="one table")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--percent", type=int, default=25, help="of the families' usual sizes")
    parser.add_argument("--patience", type=float, default=3, help="seconds to wait for networkx")
    arguments = parser.parse_args()
    native = Native(arguments.native, arguments.seed)
    for name in [arguments.only] if arguments.only else tables:
        tables[name](native, arguments)
        print()


if __name__ == "__main__":
    main()
