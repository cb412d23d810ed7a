"""The benchmark's graphs, and its clock."""

import ctypes
import time
from collections.abc import Callable
from typing import Any, NamedTuple, get_args

import networkx as nx
import numpy as np

import meancycle as mc

OBJECTIVES = get_args(mc.Objective)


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
        self.library.build_and_solve.restype = ctypes.c_double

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
    """Of processor time."""
    start = time.process_time()
    call(*arguments)
    return time.process_time() - start


def medians(turn: Callable[[], tuple[float, ...]], turns: int) -> list[float]:
    """Each turn times every contender once, so that a noisy spell falls on all of them."""
    return np.median([turn() for _ in range(turns)], axis=0).tolist()


def show(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
