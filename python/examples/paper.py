"""Replays two experiments of O. Madani, "Polynomial Value Iteration Algorithms for Deterministic
MDPs", UAI 2002. With more samples and larger sizes, it takes minutes."""

from math import log2
from statistics import mean

import meancycle as mc

SAMPLES = 20


def first_formation(graph: mc.EdgeList, best: mc.Result) -> int:
    """The first iteration of value iteration whose policy has a cycle of the optimal mean."""
    return next(
        step.number
        for step in mc.value_iteration(graph)
        if any(cycle.value == best.value for cycle in step.cycles)
    )


print("Figure 4: the optimal cycle can take a quadratic number of iterations to form")
print("   k  vertices  iterations  (k - 1)^2 + 3")
for k in (4, 8, 16, 32):
    graph = mc.generate("worst_case", k=k)
    formed = first_formation(graph, mc.max_mean_cycle(graph))
    print(f"{k:4}  {len(graph.nodes):8}  {formed:10}  {(k - 1) ** 2 + 3:13}")

print("\nFigure 6: on random graphs it is short, and forms early")
print("   n  cycle length  iterations  iterations / (log2 n)^2")
for n in (25, 100, 400, 1600):
    graphs = [mc.generate("two_out", vertices=n, seed=seed) for seed in range(SAMPLES)]
    optima = [mc.max_mean_cycle(graph) for graph in graphs]
    length = mean(len(best.cycle) for best in optima)
    iterations = mean(map(first_formation, graphs, optima))
    print(f"{n:4}  {length:12.2f}  {iterations:10.2f}  {iterations / log2(n) ** 2:23.3f}")
