"""A user's program for release 0.2.0, which makes the Python calls that its manual documents."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import scipy.sparse

import meancycle as mc

edges = [("a", "b", 4, 1), ("b", "a", 5, 2), ("b", "b", 3, 3)]
for call in (mc.max_mean_cycle, mc.min_mean_cycle, mc.max_ratio_cycle, mc.min_ratio_cycle):
    best = call(edges)
    print(best.objective, best.status, best.value, best.lower, best.upper, sorted(best.edges))

best = mc.solve(edges, "max_mean", solver="history-walk", threads=0)
p = best.potentials
print(bool(best), sorted(best.cycle), all(w - best.upper + p[v] <= p[u] for u, v, w, _ in edges))
print(pickle.loads(pickle.dumps(best)) == best, bool(mc.verify(edges, best)))
verdict = mc.verify([*edges, ("a", "a", 9)], best)
print(bool(verdict), bool(verdict.fault), verdict.edge)
print({"auto", "howard", "karp", "yto"} <= set(mc.SOLVERS))
print(mc.solve([(0, 1, 1)]).status, mc.max_ratio_cycle([(0, 0, 1, 0)]).status)
print(mc.solve(edges, progress=lambda now: False).status == mc.Status.CANCELLED)

# Numbers.
for weight in (10**30, Fraction(1, 3), Decimal("0.1"), 0.25):
    print(repr(mc.max_mean_cycle([(0, 1, weight), (1, 0, 1), (1, 1, -math.inf)]).value))
for weight in (math.nan, math.inf, "1"):
    try:
        mc.max_mean_cycle([("a", "a", weight)])
    except (TypeError, ValueError) as fault:
        print(type(fault).__name__, "edge 0" in str(fault))

# Forms of graph.
columns = (np.array([0, 1, 1]), np.array([1, 0, 1]), np.array([4, 5, 3]))
print(mc.max_mean_cycle(columns).value, mc.max_mean_cycle(([0, 1], [1, 0], [4, 6])).value)
print(mc.max_mean_cycle(((0, 1, 4), (1, 0, 5), (1, 1, 3))).value)
print(mc.max_mean_cycle([[0, 1, 4], [1, 0, 5], [1, 1, 3]]).value)
print(mc.min_mean_cycle(np.array([[0, 4], [5, 0]])).value)
print(mc.min_mean_cycle(np.ma.masked_equal([[0, 4], [5, 0]], 0)).value)
print(mc.max_ratio_cycle(np.array([[1, 4], [5, 3]]), time=np.array([[1, 1], [1, 2]])).value)
repeated = scipy.sparse.coo_matrix(([3, 4], ([0, 0], [0, 0])))
print(mc.max_mean_cycle(repeated).value, mc.max_mean_cycle(repeated).edges)

ferries = nx.MultiDiGraph()
ferries.add_edge("harbour", "island", "slow", fare=7, hours=3)
ferries.add_edge("harbour", "island", "fast", fare=9, hours=1)
ferries.add_edge("island", "harbour", "back", fare=4, hours=2)
best = mc.max_ratio_cycle(ferries, weight="fare", time="hours")
print(best.value, sorted(best.edges), bool(mc.verify(ferries, best, weight="fare", time="hours")))
print(mc.max_mean_cycle(ferries).value, mc.max_mean_cycle(ferries, weight=None).value)
print(
    mc.max_mean_cycle(ferries, lambda u, v, data: data["fare"] if data["hours"] > 1 else None).value
)
print(mc.max_mean_cycle(nx.Graph([("a", "b", {"weight": 3})])).value)

# Analysis.
solver = mc.IncrementalSolver(ferries, "max_ratio", weight="fare", time="hours")
solver.set_enabled(("harbour", "island", "fast"), False)
solver.set_weight(("island", "harbour", "back"), Fraction(9, 2))
solver.set_time(("harbour", "island", "slow"), 4)
print(solver.solve().value, bool(solver.verify()))

policy = mc.optimal_policy([*edges, ("c", "a", 0), ("c", "d", 9)], "max_mean")
print(policy.gain, policy.bias["a"] - policy.bias["c"], policy.next, policy.edge)
discounted = mc.optimal_discounted_policy(edges, 0.5, "max_mean")
print(
    {v: round(value, 9) for v, value in discounted.value.items()}, discounted.next, discounted.edge
)

tied = [*edges, ("b", "b", Fraction(9, 2))]
critical = mc.critical_graph(tied, "max_mean", max_cycles=100)
print(critical.value, sorted(critical.nodes), sorted(critical.edges), critical.has_all_cycles)
print(sorted(map(sorted, critical.cycles)), sorted(map(sorted, critical.cycle_edges)))
print([(part.nodes, part.edges, part.cyclicity) for part in critical.components])
copy = pickle.loads(pickle.dumps(critical))
print(
    copy == critical,
    copy.cycles == critical.cycles,
    mc.critical_graph(tied, max_cycles=1).has_all_cycles,
)

spectrum = mc.max_plus_spectrum(np.array([[-np.inf, 4], [5, 3]]), "max_mean", max_vectors=1)
print(spectrum.eigenvalue, spectrum.cyclicity, spectrum.nodes)
print(spectrum.eigenvectors.tolist(), spectrum.cycle_times.tolist())

# Dataflow.
channels = {
    "data": mc.Channel("decode", "play", produced=3, consumed=2),
    "room": mc.Channel("play", "decode", produced=2, consumed=3, tokens=6),
}
flow = mc.throughput({"decode": 2, "play": 3}, channels, memory_limit=10**9)
print(flow.status, flow.period, flow.throughput, flow.repetitions, flow.verified)
print(sorted(flow.critical_actors), sorted(flow.critical_channels))
print(mc.throughput({"a": [1, 4], "b": 1}, [("a", "b", [2, 0], 1)], serial=True).period)
