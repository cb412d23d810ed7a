"""Checks an answer against its graph, without solving."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeAlias, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._column import Value, exact_value
from ._dataflow import Throughput
from ._input import TIME, WEIGHT, Graph, Time, Weight
from ._model import Model
from ._numbers import enclose
from ._options import GraphOptions, Objective, check_keywords, settings_of
from ._paths import Feasibility, NegativeCycle, PathEvidence, Schedule, ShortestPaths
from ._policy import Policy, unbounded_gain
from ._problem import Problem, problem_with, read_graph
from ._ranking import BestCycles
from ._result import Evidence, Result, cycles_of, geometric_mean
from ._table import Table
from ._text import brief

Answer: TypeAlias = (
    Result | Policy | NegativeCycle | ShortestPaths | Schedule | BestCycles | Throughput
)
Numbers: TypeAlias = NDArray[np.uint32]
"""Of vertices or of slots."""

_NONE = 2**32 - 1


@dataclass(frozen=True)
class Verdict:
    """True if the answer is right."""

    fault: str = ""
    """Empty if the answer is right."""
    edge: Any = None
    """The edge at fault, if one is."""

    def __bool__(self) -> bool:
        return not self.fault


def verify(
    graph: Graph,
    result: Answer,
    weight: Weight = WEIGHT,
    time: Time = TIME,
    **options: Unpack[GraphOptions],
) -> Verdict:
    """Whether `result` is a right answer for this graph. Give it the keywords that its call had.

    It checks a Result, Policy, NegativeCycle, ShortestPaths or Schedule by its proof, in exact
    arithmetic and with none of the solvers' code. Of BestCycles it checks each cycle and their
    order, but not that none is missing. For a Throughput, `graph` is (actors, channels).

    It takes O(n + m) time, and O(m log m) for a balanced schedule.
    """
    check_keywords(options, GraphOptions)
    if isinstance(result, Throughput):
        return _verify_throughput(graph, result)
    check: Callable[[Problem, Any], _core._Verdict]
    answer: Any = result
    objective: Objective
    number = None
    match result:
        case Result():
            check, objective = _check_result, result.objective
        case Policy():
            check, objective = _check_policy, result.objective
        case NegativeCycle() | ShortestPaths():
            check, objective = _check_paths, "min_mean"
        case Schedule():
            check, objective = _check_schedule, "max_ratio"
            number = None if result.is_least else result._evidence.number
        case BestCycles():
            check, objective, number = _check_ranking, result.objective, result._asked.bound
        case _:
            raise TypeError(
                "expected a graph and then a Result, Policy, NegativeCycle, ShortestPaths, "
                f"Schedule, BestCycles or Throughput, not {brief(result)}"
            )
    problem = problem_with(read_graph(graph, objective, weight, time, options), objective, number)
    try:
        with problem.naming_edges():
            return verdict_of(problem, *check(problem, answer))
    except (TypeError, ValueError) as fault:
        return Verdict(str(fault))


def verdict_of(problem: Problem, fault: str, slot: int | None) -> Verdict:
    """Puts the caller's names into the checker's words."""

    def named(found: re.Match[str]) -> str:
        number, nodes = int(found[2]), problem.table.nodes
        if found[1] == "vertex":
            return f"vertex {brief(nodes[number])}" if number < len(nodes) else found[0]
        return problem.describe(number) if number == slot else found[0]

    edge = None if slot is None else problem.edges_at(np.array([slot]))[0]
    return Verdict(re.sub(r"\b(edge|vertex) (\d+)", named, fault), edge)


def _slots_named(problem: Problem, edges: Sequence[Any]) -> Numbers:
    return problem.slots_of(np.array(problem.table.positions_of(edges), np.int64))


def _vertices_named(table: Table, nodes: Sequence[Any]) -> Numbers:
    return np.array([table.vertex_of(node) for node in nodes], np.uint32)


def _cycle_of(
    problem: Problem, answer: Any, slots: Numbers | None = None
) -> tuple[Numbers, Numbers]:
    slots = _slots_named(problem, answer.edges) if slots is None else slots
    if problem.starts_of(slots) != answer.cycle:
        raise ValueError("the cycle's vertices are not where its edges start")
    return problem.table.sources[problem.positions_at(slots)].astype(np.uint32), slots


def _unrounded(
    given: Mapping[Any, Value], nodes: Sequence[Any], numbers: _core.Numbers
) -> dict[Any, Fraction | None]:
    """The numbers that an answer gives, and for each that is a rounded one, the exact one."""
    known = dict(zip(nodes, zip(numbers.tolist(None), numbers.exact(), strict=True), strict=False))
    exact = {}
    for node, number in given.items():
        shown, own = known.get(node, (None, None))
        exact[node] = (
            own if shown == number else exact_value(number, f"the number at {brief(node)}")
        )
    return exact


def _check_result(problem: Problem, result: Result) -> "_core._Verdict":
    table, evidence = problem.table, result._evidence
    # The edges are looked up by name only if they have moved.
    positions, slots = evidence.positions, None
    if (positions < len(table.sources)).all() and table.edges_at(positions) == result.edges:
        slots = problem.slots_of(positions)
    cycle = _cycle_of(problem, result, slots)
    values = (result.value or 0, result.lower or 0, result.upper or 0)
    if evidence.logarithms is not None and table.product:
        values = evidence.logarithms
        [product] = problem.products_along(cycle[1], [len(cycle[1])])
        if result.product != product or result.value not in (
            None,
            geometric_mean(values[0], product),
        ):
            raise ValueError("the value or the product is not that of the cycle")
    unrounded = evidence.unrounded
    if unrounded is not None and problem.stored.is_exact and values == enclose(unrounded):
        values = (unrounded, unrounded, unrounded)
    proof = _proof_for(table, evidence)
    return _core.verify(problem.graph, problem.goal, str(result.status), values, *cycle, proof)


def _proof_for(table: Table, evidence: Evidence) -> _core.Proof:
    """The proof, in this table's order of vertices."""
    if evidence.nodes == table.nodes:
        return evidence.proof
    places = {node: place for place, node in enumerate(evidence.nodes)}
    for node in table.nodes:
        if node not in places:
            raise ValueError(f"the result says nothing of vertex {brief(node)}")

    def reordered(numbers: list[int]) -> list[int]:
        return [numbers[places[node]] for node in table.nodes] if numbers else []

    multiples, unit, levels = evidence.proof.parts()
    return _core.Proof(reordered(multiples), unit, reordered(levels))


def _check_policy(problem: Problem, policy: Policy) -> "_core._Verdict":
    nodes = list(policy.edge)
    finite = {v: gain for v, gain in policy.gain.items() if gain != unbounded_gain(problem)}
    if not (
        policy.gain.keys() == policy.next.keys() == set(nodes)
        and policy.bias.keys() == finite.keys()
    ):
        raise ValueError("the policy's dicts are not of the same vertices")
    nothing = _core.Numbers([], problem.form)
    known, *numbers = policy._unrounded or ([], nothing, nothing)
    gains, biases = map(_unrounded, (finite, policy.bias), (known, known), numbers)
    return _core.verify_policy(
        problem.graph,
        problem.goal,
        str(policy.status),
        _vertices_named(problem.table, nodes),
        _vertices_named(problem.table, [policy.next[node] for node in nodes]),
        _slots_named(problem, list(policy.edge.values())),
        [gains.get(node) for node in nodes],
        [biases.get(node) for node in nodes],
    )


def _claim_of(
    problem: Problem, answer: Any, number: Value | None, given: Mapping[Any, Value], tree: Numbers
) -> "_core._PathClaim":
    evidence: PathEvidence = answer._evidence
    exact = _unrounded(given, evidence.tree.nodes, evidence.by_vertex)
    _vertices_named(problem.table, list(exact))
    return (
        str(getattr(answer, "status", Feasibility.INFEASIBLE)),
        *_cycle_of(problem, answer),
        tree,
        evidence.number if number == evidence.shown else exact_value(number, "the value"),
        [exact.get(node) for node in problem.table.nodes] if exact else [],
    )


def _tree_of(problem: Problem, edges: Sequence[Any], *, leaving: bool) -> tuple[Numbers, Numbers]:
    """For each vertex, its edge of the tree and that edge's other end."""
    slots = _slots_named(problem, edges)
    positions = problem.positions_at(slots)
    ends = problem.table.sources[positions], problem.table.targets[positions]
    own, other = ends if leaving else ends[::-1]
    tree, parents = np.full((2, len(problem.table.nodes)), _NONE, np.uint32)
    tree[own], parents[own] = slots, other
    return tree, parents


def _check_paths(problem: Problem, answer: NegativeCycle | ShortestPaths) -> "_core._Verdict":
    has_paths = isinstance(answer, ShortestPaths) and answer
    distance, edge = (has_paths.distance, has_paths.edge) if has_paths else ({}, {})
    tree, parents = _tree_of(problem, list(edge.values()), leaving=False)
    source = None if answer.source is None else problem.table.vertex_of(answer.source, "source")
    claim = _claim_of(problem, answer, answer.value, distance, tree)
    return _core.verify_paths(problem.graph, source, claim, parents)


def _check_schedule(problem: Problem, answer: Schedule) -> "_core._Verdict":
    fixing = answer._evidence.tree
    edges = fixing.edges_at(np.arange(len(fixing.sources)))
    tree, _ = _tree_of(problem, edges, leaving=answer.kind == "latest")
    claim = _claim_of(problem, answer, answer.period, answer.start, tree)
    return _core.verify_schedule(problem.graph, answer.kind, answer.is_least, claim)


def _check_ranking(problem: Problem, answer: BestCycles) -> "_core._Verdict":
    cycles = [_cycle_of(problem, cycle) for cycle in answer.cycles]
    ends = list(accumulate(len(slots) for _, slots in cycles))
    none = np.zeros(0, np.uint32)
    in_order = np.concatenate([none, *(slots for _, slots in cycles)])
    shown = answer._unrounded.tolist(unbounded_gain(problem))
    values: list[Fraction | None] = answer._unrounded.exact()[: len(cycles)]
    if (
        len(values) < len(cycles)
        or cycles_of(problem, in_order, ends, shown[: len(ends)]) != answer.cycles
    ):
        values = [exact_value(cycle.value, "a cycle's value") for cycle in answer.cycles]
    if answer._asked.through is None:
        # The checker wants each to start at its lowest vertex in this graph's numbering.
        cycles = [(np.roll(v, -v.argmin()), np.roll(e, -v.argmin())) for v, e in cycles]
    vertices, slots = (np.concatenate([none, *(cycle[k] for cycle in cycles)]) for k in (0, 1))
    asked = answer._asked.in_terms_of(problem.table)
    return _core.verify_cycles(problem.graph, problem.goal, asked, vertices, slots, ends, values)


def _verify_throughput(given: Any, flow: Throughput) -> Verdict:
    if not (isinstance(given, tuple | list) and len(given) == 2):
        raise TypeError(f"a Throughput is checked against (actors, channels), not {brief(given)}")
    if (evidence := flow._evidence) is None:
        return Verdict("the answer holds no proof")
    model = Model(given[0], given[1], evidence.serial)
    if (model.actors, model.channels) != (evidence.actors, evidence.channels):
        return Verdict("the answer is of other actors or channels, or of another order of them")
    actors = {actor: k for k, actor in enumerate(model.actors)}
    channels = {channel: k for k, channel in enumerate(model.channels)}
    period = evidence.period if flow.period == model.shown(evidence.period) else flow.period
    try:
        fault = _core.verify_throughput(
            model.compiled,
            str(flow.status),
            period or 0,
            [flow.repetitions[actor] for actor in actors if flow.repetitions],
            [actors[actor] for actor in flow.critical_actors],
            [channels[channel] for channel in flow.critical_channels],
            evidence.proof,
            settings_of({}),
        )
    except KeyError as unknown:
        return Verdict(f"the answer and the model disagree about {brief(unknown.args[0])}")
    return Verdict(fault)
