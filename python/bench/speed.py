"""What Python costs beside C++ and beside other libraries. `scripts/python bench` runs it."""

import argparse
import math
from collections import deque
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse
from peers import loops, paths
from workloads import Native, Workload, medians, seconds, show

import meancycle as mc

FLOAT_UNIT = 0.001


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


def frames(native: Native, _: argparse.Namespace) -> None:
    show("1,000,000 rows", "factorize, ms", "Solve, ms", "DataFrame, ms", "Ratio to their sum")
    for name, size in [("two_out", 500_000), ("battery", 100), ("prices", 100)]:
        beside_factorize(name, native.generate(name, size))


def beside_factorize(name: str, work: Workload) -> None:
    columns = tuple(work.rows.T[:3].copy())
    names = np.array([f"stop {v}" for v in range(work.rows[:, :2].max() + 1)], object)
    frame = pd.DataFrame({"from": names[columns[0]], "to": names[columns[1]], "weight": columns[2]})
    assert mc.max_mean_cycle(frame).value == mc.max_mean_cycle(columns).value

    def turn() -> tuple[float, float, float]:
        factorize = seconds(pd.factorize, frame["from"]) + seconds(pd.factorize, frame["to"])
        return factorize, seconds(mc.max_mean_cycle, columns), seconds(mc.max_mean_cycle, frame)

    times = medians(turn, turns=3)
    show(name, *(f"{each * 1e3:.0f}" for each in times), f"{times[2] / sum(times[:2]):.2f}")


def main() -> None:
    tables = {table.__name__: table for table in (arrays, reading, frames, paths, loops)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("native", help="native.cpp, built as a shared library")
    parser.add_argument("--only", choices=tables, help="one table")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--patience", type=float, default=5, help="multiples of our time for a peer"
    )
    arguments = parser.parse_args()
    native = Native(arguments.native, arguments.seed)
    for name in [arguments.only] if arguments.only else tables:
        tables[name](native, arguments)
        print()


if __name__ == "__main__":
    main()
