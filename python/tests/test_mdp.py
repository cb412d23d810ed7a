import math
import re
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import scipy.sparse

import meancycle as mc


def random_mdp(rng):
    states, actions = rng.randint(1, 4), rng.randint(1, 3)
    moves = [[rng.randint(-1, states - 1) for _ in range(actions)] for _ in range(states)]
    rewards = [[rng.choice([-math.inf, -2, -1, 0, 0, 0, 1]) for _ in row] for row in moves]
    return moves, rewards


def every_policy(rewards):
    return product(*([a for a, r in enumerate(row) if r != -math.inf] or [-1] for row in rewards))


def run(moves, rewards, policy, state):
    """The rewards before the walk repeats, and those that it then repeats."""
    seen, paid = [], []
    while state not in seen:
        seen.append(state)
        action = -1 if state == -1 else policy[state]
        paid.append(0 if action == -1 else rewards[state][action])
        state = -1 if action == -1 else moves[state][action]
    return paid[: seen.index(state)], paid[seen.index(state) :]


def test_gains_and_totals_agree_with_every_policy(rng):
    for _ in range(300):
        moves, rewards = random_mdp(rng)
        found = mc.solve_mdp(moves, rewards)
        assert found and found.value is None and tuple(found.action) in every_policy(rewards)
        for state in range(len(moves)):
            runs = [run(moves, rewards, policy, state) for policy in every_policy(rewards)]
            before, loop = run(moves, rewards, found.action, state)
            gain = max(Fraction(sum(each), len(each)) for _, each in runs)
            assert found.gain[state] == gain == Fraction(sum(loop), len(loop))
            totals = [sum(first) for first, each in runs if not any(each)]
            if gain == 0 and totals:
                assert (sum(before), any(loop)) == (max(totals), False)


def test_discounted_values_agree_with_every_policy(rng):
    def worth(before, loop):
        def discounted(paid):
            return sum(reward * 0.9**step for step, reward in enumerate(paid))

        return discounted(before) + 0.9 ** len(before) * discounted(loop) / (1 - 0.9 ** len(loop))

    for _ in range(100):
        moves, rewards = random_mdp(rng)
        found = mc.solve_mdp(np.array(moves), np.array(rewards), discount=0.9)
        for state in range(len(moves)):
            best = max(worth(*run(moves, rewards, each, state)) for each in every_policy(rewards))
            assert found.value[state] == pytest.approx(best)
            assert worth(*run(moves, rewards, found.action, state)) == pytest.approx(best)


@pytest.mark.parametrize("goal", [1, 0.1])
def test_it_walks_to_the_goal_though_idling_is_free(goal):
    moves = np.array([[0, 1], [1, 2], [2, 3], [3, 3]])
    found = mc.solve_mdp(moves, [[0, 0], [0, 0], [0, goal], [0, 0]])
    assert found.action[:3].tolist() == [1, 1, 1]
    assert found.gain.dtype == (object if goal == 1 else float) and not found.gain.any()


def test_every_form_of_the_arrays_gives_one_answer():
    moves, rewards = np.array([[1, 0], [2, 0], [2, 1]]), np.array([[1, 0], [2, 6], [3, 1]])
    expected = mc.solve_mdp(moves, rewards)
    assert (expected.action.tolist(), expected.gain.tolist()) == ([0, 1, 1], [3.5] * 3)
    chances = np.eye(3, dtype=int)[moves]
    by_action, paid = chances.swapaxes(0, 1), chances * rewards[:, :, None]
    for given in [
        (moves.astype(float), rewards),
        (chances, rewards),
        (chances.tolist(), paid),
        (by_action, paid.swapaxes(0, 1)),
        ([scipy.sparse.csr_array(matrix) for matrix in by_action], rewards),
    ]:
        assert mc.solve_mdp(*given) == expected
    assert mc.solve_mdp(moves, [1, 2, 10**30]).gain[0] == 10**30
    assert mc.solve_mdp(moves, np.ma.masked_equal(rewards, 6)).gain[0] == 3


def test_doubtful_probabilities_get_a_warning():
    with pytest.warns(mc.InputWarning, match="as many actions as states"):
        mc.solve_mdp(np.eye(2)[[[0, 1], [0, 1]]], np.ones((2, 2)))
    with pytest.warns(mc.InputWarning, match="no outcome"):
        mc.solve_mdp([[[1], [0]]], [[1, 2]])


@pytest.mark.parametrize(
    ("arguments", "error", "text"),
    [
        (([[0.5, 0.5], [0.5, 0.5]], [1, 1]), ValueError, "deterministic"),
        ((np.ones((2, 1, 2)), [1, 1]), ValueError, "deterministic"),
        (([[0, 1]], [[1, 1]]), ValueError, "next_state[0, 1] is 1"),
        (([[-2]], [[1]]), ValueError, "next_state[0, 0] is -2"),
        (([[math.nan]], [[1]]), ValueError, "next_state[0, 0] is nan"),
        (([0], [1]), ValueError, "states by actions"),
        (([[0, 0]], [[1, 2, 3]]), ValueError, "shape (1, 3)"),
        (([[0, 0]], [[1, math.nan]]), ValueError, "state 0, action 1: the reward is not a number"),
        (([[0]], [[math.inf]]), ValueError, "state 0, action 0"),
        (([[0]], [["1"]]), TypeError, "state 0, action 0"),
        (([["a"]], [[1]]), TypeError, "next_state"),
        (([[0]], [[1]], 1), ValueError, "leave it out"),
        (([[0]], [[1]], -0.1), ValueError, "discount"),
    ],
)
def test_bad_input_is_named(arguments, error, text):
    with pytest.raises(error, match=re.escape(text)):
        mc.solve_mdp(*arguments)
