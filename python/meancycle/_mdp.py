"""Deterministic Markov decision processes, from arrays of states by actions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._column import Column, Indices, Number, column_of, exact_value, ratios_of
from ._input.matrices import is_sparse
from ._numbers import nearest_float
from ._options import Progress, Settings, settings_of
from ._policy import discounted_problem
from ._problem import Problem
from ._record import Record
from ._result import Status
from ._table import Table
from ._text import brief, warn

END = -1


@dataclass(frozen=True, repr=False, eq=False)
class MdpSolution(Record):
    """Arrays with an entry for each state. It is false, and they are empty, if cancelled."""

    status: Status
    action: NDArray[np.int64]
    """The best action, or -1 in a state that has none."""
    gain: NDArray[Any] | None
    """Without a discount, the best long-run reward per step: Fractions, or float64 for floats."""
    value: NDArray[np.float64] | None
    """With a discount, the best discounted total of rewards."""

    def __bool__(self) -> bool:
        return self.status == Status.OPTIMAL

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MdpSolution):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))


def solve_mdp(
    next_state: ArrayLike,
    reward: ArrayLike,
    discount: Number | None = None,
    *,
    progress: Callable[[Progress], object] | None = None,
) -> MdpSolution:
    """The best action in each state of a deterministic MDP.

    `next_state[s, a]` is where action a leads from state s, and `reward[s, a]` is what it pays. The
    reward may also be one number a state. In place of the next states, transition probabilities
    of the shape (states, actions, states) or (actions, states, states) are taken if all are 0 or 1.

    A next state of -1 ends the episode: its reward is paid, and nothing after it. A reward of -inf,
    or a masked entry, forbids the action. A state with no action left is terminal.

    Without a discount the answer is exact, and has the best long-run reward per step. Where that
    is 0 and the rewards can stop, as at a terminal state, it has the best total of the ways that
    stop. With 0 <= discount < 1 it has the best discounted total, in floats.
    """
    settings = settings_of({"progress": progress})
    targets, rewards, allowed = _arrays_of(next_state, reward)
    table, actions = _table_of(targets, rewards, allowed)
    states = len(targets)
    gain = value = None
    if discount is None:
        problem = Problem(table, "max_mean")
        status, slots, gains = _average_reward(problem, settings)
        gain = np.array(gains, np.float64 if problem.stored.floating else object)[:states]
    else:
        factor = nearest_float(exact_value(discount, "the discount"))
        if factor == 1:
            raise ValueError("a discount of 1 has no finite values: leave it out for the average")
        problem = discounted_problem(table, "max_mean")
        status, slots, values = _core.discounted(problem.graph, factor, problem.goal, settings)
        value = values[:states]
    return MdpSolution(Status(status), actions[slots][:states], gain, value)


def _as_array(given: Any) -> NDArray[Any]:
    """NumPy's own reading of nested lists would round large integers."""
    if isinstance(given, list | tuple):
        if any(map(is_sparse, given)):
            return np.array([part.toarray() for part in given])
        return np.array(given, object)
    return given if isinstance(given, np.ndarray) else np.asarray(given)


def _arrays_of(next_state: Any, reward: Any) -> tuple[Indices, NDArray[Any], NDArray[np.bool_]]:
    """The next states, the rewards and which actions are allowed, all as states by actions."""
    moves, rewards = _as_array(next_state), _as_array(reward)
    if moves.ndim == 3:
        moves, rewards = _from_probabilities(moves, rewards)
    if moves.ndim != 2:
        raise ValueError(f"next_state must be states by actions, not of the shape {moves.shape}")
    if rewards.shape == moves.shape[:1]:
        rewards = rewards.repeat(moves.shape[1]).reshape(moves.shape)
    if rewards.shape != moves.shape:
        raise ValueError(f"reward has the shape {rewards.shape}, and next_state {moves.shape}")
    allowed = ~(np.ma.getmaskarray(moves) | np.ma.getmaskarray(rewards))
    if rewards.dtype.kind in "fO":
        allowed &= np.asarray(rewards) != -math.inf
    targets = np.where(allowed, _as_floats(moves, "next_state"), END)
    if (wrong := (targets != np.floor(targets)) | (targets < END) | (targets >= len(moves))).any():
        state, action = np.argwhere(wrong)[0]
        found = targets[state, action]
        raise ValueError(
            f"next_state[{state}, {action}] is {found:g}: expected a state below {len(moves)}, or "
            "-1 for the end" + "; only deterministic MDPs are solved" * bool(0 < found < 1)
        )
    return targets.astype(np.int64), np.asarray(rewards), allowed


def _as_floats(array: NDArray[Any], name: str) -> NDArray[np.float64]:
    if array.dtype.kind in "biufO":
        try:
            return np.asarray(array, np.float64)
        except (TypeError, ValueError, OverflowError):
            pass
    raise TypeError(f"{name} must be a rectangular array of numbers, not {brief(array)}")


def _from_probabilities(
    given: NDArray[Any], rewards: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    chances = _as_floats(given, "next_state")
    if (wrong := (chances != 0) & (chances != 1)).any():
        at = tuple(np.argwhere(wrong)[0].tolist())
        raise ValueError(
            f"the probability at {at} is {chances[at]:g}: only deterministic MDPs are solved, in "
            "which each is 0 or 1"
        )
    states = chances.shape[2]
    if states not in chances.shape[:2]:
        raise ValueError(f"probabilities must be (states, actions, states), not {chances.shape}")
    if chances.shape[0] != states:
        chances = chances.swapaxes(0, 1)
        rewards = rewards.swapaxes(0, 1) if rewards.ndim == 3 else rewards
    elif chances.shape[1] == states and not np.array_equal(chances, chances.swapaxes(0, 1)):
        warn(
            "there are as many actions as states, and the probabilities are read as [state, "
            "action, next]: for [action, state, next], pass probabilities.argmax(axis=2).T"
        )
    counts = chances.sum(axis=2)
    if (counts > 1).any():
        state, action = np.argwhere(counts > 1)[0]
        raise ValueError(f"state {state}, action {action}: a deterministic action has one outcome")
    if ((counts == 0) & counts.any(axis=1, keepdims=True)).any():
        warn("an action with no outcome ends the episode: to forbid it, give it a reward of -inf")
    moves = chances.argmax(axis=2)
    if rewards.shape == chances.shape:
        rewards = np.take_along_axis(rewards, moves[:, :, np.newaxis], axis=2)[:, :, 0]
    return np.where(counts == 0, END, moves), rewards


def _table_of(
    targets: Indices, rewards: NDArray[Any], allowed: NDArray[np.bool_]
) -> tuple[Table, NDArray[np.int64]]:
    """The graph, and each edge's action. A further vertex stands for the end."""
    end = len(targets)
    sources, actions = np.nonzero(allowed)
    paid = column_of(rewards[allowed])
    if isinstance(paid.values, list) or not np.isfinite(paid.values).all():
        ratios_of(paid.tolist(), "the reward", lambda e: f"state {sources[e]}, action {actions[e]}")
    idle = np.append(np.flatnonzero(~allowed.any(axis=1)), end)
    if isinstance(paid.values, list):
        weights = Column(paid.values + [0] * len(idle))
    else:
        weights = Column(np.append(paid.values, np.zeros_like(idle)), paid.unit)
    ends = np.append(np.where(targets == END, end, targets)[allowed], np.full_like(idle, end))
    table = Table(range(end + 1), np.append(sources, idle), ends, weights, numbered=True)
    return table, np.append(actions, np.full_like(idle, -1))


def _average_reward(problem: Problem, settings: Settings) -> tuple[str, Indices, list[Any]]:
    status, slots, gains, _ = _core.optimal_policy(problem.graph, problem.goal, settings)
    if status == Status.OPTIMAL and not _prefer_best_totals(
        problem, slots, gains.signs(), settings
    ):
        return Status.CANCELLED, slots[:0], []
    return status, slots, gains.tolist(None)


def _prefer_best_totals(
    problem: Problem, policy: Indices, gain_signs: Indices, settings: Settings
) -> bool:
    """Changes the policy where the gain is 0, since there idling is as good on average as a goal.

    A state can rest if it has an endless walk of rewards 0. Each state that can reach one takes a
    longest path to a rest, as no cycle on the way pays more than 0. False if cancelled.
    """
    table = problem.table
    is_level = gain_signs == 0
    level = np.flatnonzero(is_level[table.sources] & is_level[table.targets])
    if len(level) == 1:  # Only the end's own loop.
        return True
    rewards = Column(problem.stored.weights).at(level)
    free = level[rewards.among([0])]
    graph = Table(
        table.nodes,
        table.sources[free],
        table.targets[free],
        rewards.at(np.searchsorted(level, free)),
    )
    status, resting, _, _ = _core.optimal_policy(
        Problem(graph, "max_mean").graph, problem.goal, settings
    )
    if status == Status.CANCELLED:
        return False
    # Backwards from a new vertex, whose edges to the states that can rest stand for resting.
    edges, start = np.append(level, free[resting]), len(table.nodes)
    sources = np.append(table.targets[level], np.full(len(resting), start))
    costs = column_of([-reward for reward in rewards.tolist()] + [0] * len(resting))
    back = Problem(Table(range(start + 1), sources, table.sources[edges], costs), "min_mean")
    status, _, tree, _, distances = _core.shortest_paths(back.graph, start, settings)
    if status == Status.CANCELLED:
        return False
    chosen = edges[tree]
    policy[table.sources[chosen]] = chosen
    rests = free[resting][distances.signs()[table.sources[free[resting]]] == 0]
    policy[table.sources[rests]] = rests
    return True
