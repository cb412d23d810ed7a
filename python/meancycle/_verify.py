"""Checks a result against a graph, without solving."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._numbers import enclose
from ._problem import Problem, table_of
from ._read import Graph, Time, Weight
from ._result import Evidence, Result
from ._table import Table
from ._text import brief


@dataclass(frozen=True)
class Verdict:
    """True if the result is right."""

    fault: str = ""
    """Empty if the result is right."""
    edge: Any = None
    """The edge at fault, if one is."""

    def __bool__(self) -> bool:
        return not self.fault


def verify(graph: Graph, result: Result, weight: Weight = "weight", time: Time = "time") -> Verdict:
    """Whether `result` is the right answer to its objective on this graph.

    It checks the cycle and the proof in one pass, in exact arithmetic, with none of the solvers'
    code. Give it the `weight` and `time` that the solve had.
    """
    if not isinstance(result, Result):
        raise TypeError(f"expected a graph and then a Result, not {brief(result)}")
    problem = Problem(table_of(graph, result.objective, weight, time), result.objective)
    try:
        proof = _proof_for(problem.table, result._evidence)
        slots = _slots_of(problem, result)
    except (TypeError, ValueError) as fault:
        return Verdict(str(fault))
    values = (result.value or 0, result.lower or 0, result.upper or 0)
    unrounded = result._evidence.unrounded
    if unrounded is not None and problem.stored.is_exact and values == enclose(unrounded):
        values = (unrounded, unrounded, unrounded)
    vertices = problem.table.sources[problem.positions_at(slots)].astype(np.uint32)
    with problem.naming_edges():
        found = _core.verify(
            problem.graph, problem.goal, str(result.status), values, vertices, slots, proof
        )
    return verdict_of(problem, *found)


def verdict_of(problem: Problem, fault: str, slot: int | None) -> Verdict:
    if slot is None:
        return Verdict(fault)
    named = re.sub(rf"edge {slot}\b", lambda _: problem.describe(slot), fault, count=1)
    return Verdict(named, problem.edges_at(np.array([slot]))[0])


def _proof_for(table: Table, evidence: Evidence) -> _core.Proof:
    """The proof, in this table's order of nodes."""
    if evidence.nodes == table.nodes:
        return evidence.proof
    places = {node: place for place, node in enumerate(evidence.nodes)}
    for node in table.nodes:
        if node not in places:
            raise ValueError(f"the result says nothing of node {brief(node)}")

    def reordered(numbers: list[int]) -> list[int]:
        return [numbers[places[node]] for node in table.nodes] if numbers else []

    multiples, unit, levels = evidence.proof.parts()
    return _core.Proof(reordered(multiples), unit, reordered(levels))


def _slots_of(problem: Problem, result: Result) -> np.ndarray[Any, np.dtype[np.uint32]]:
    """The cycle's edges. They are looked up by name only if they have moved."""
    table, positions = problem.table, result._evidence.positions
    if (positions >= len(table.sources)).any() or table.edges_at(positions) != result.edges:
        positions = np.array(table.positions_of(result.edges), np.int64)
    if table.nodes_at(table.sources[positions]) != result.cycle:
        raise ValueError("the cycle's nodes are not where its edges start")
    slots = [problem.slot_of(position) for position in positions.tolist()]
    if None in slots:
        raise ValueError(f"{table.describe(positions[slots.index(None)])} has an infinite weight")
    return np.array(slots, np.uint32)
