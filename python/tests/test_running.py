"""Threads, progress, cancelling and Ctrl-C."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import meancycle as mc

EDGES = [(0, 1, Fraction(4, 7)), (1, 0, Fraction(5, 7)), (1, 1, Fraction(3, 7))]
CALLS = [
    mc.solve,
    mc.optimal_policy,
    partial(mc.optimal_discounted_policy, discount=0.5),
    mc.critical_graph,
    mc.max_plus_spectrum,
    lambda graph, **options: mc.IncrementalSolver(graph, **options).solve(),
]
PATH_CALLS = [
    mc.find_negative_cycle,
    partial(mc.shortest_paths, source=0),
    partial(mc.schedule, period=1),
    mc.best_cycles,
]

# The second thread can send the signal only if the solve, which would take hours, lets it run.
INTERRUPTED = """
import signal, sys, threading, time
import numpy as np
import meancycle as mc

def interrupt_the_solve():
    seen = 0
    while seen < 5:
        time.sleep(0.02)
        frame = sys._current_frames()[threading.main_thread().ident]
        seen = seen + 1 if frame.f_code is mc.solve.__code__ else 0
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt_the_solve, daemon=True).start()
ring = np.arange(1_000_000)
try:
    mc.solve((ring, np.roll(ring, 1), ring % 1000), solver="history-walk")
except KeyboardInterrupt:
    print(mc.solve([(0, 0, 7)]).value)
"""

# The exit lasts long enough for the thread to ask for the interpreter lock.
ABANDONED = """
import queue, threading, time
import numpy as np
import meancycle as mc

class SlowToFree:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

slow, reports, ring = SlowToFree(), queue.Queue(), np.arange(200_000)
options = {"solver": "history-walk", "progress": reports.put}
graph = (ring, np.roll(ring, 1), ring % 1000)
threading.Thread(target=mc.solve, args=[graph], kwargs=options, daemon=True).start()
while reports.get().iterations == 0:
    pass
"""


def random_arrays(rng, nodes):
    numbers = np.random.default_rng(rng.getrandbits(32))
    sources = np.arange(2 * nodes) // 2
    return sources, numbers.integers(nodes, size=2 * nodes), numbers.integers(999, size=2 * nodes)


def test_ctrl_c_stops_a_solve_and_other_threads_run_meanwhile():
    output = subprocess.check_output([sys.executable, "-c", INTERRUPTED], text=True, timeout=120)
    assert output == "7\n"


def test_python_exits_cleanly_while_a_daemon_thread_solves():
    assert subprocess.run([sys.executable, "-c", ABANDONED], timeout=120).returncode == 0


def test_threads_agree(rng):
    graph = random_arrays(rng, 140_000)
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda n: mc.max_mean_cycle(graph, threads=n), [0, 1, 2]))
    assert len({found.value for found in results}) == 1
    assert all(mc.verify(graph, found) for found in results)


def test_progress_is_in_the_callers_units(rng):
    sources, targets, weights = random_arrays(rng, 1000)
    reports = []
    graph = (sources, targets, weights * Fraction(1, 7))
    found = mc.max_mean_cycle(graph, solver="howard", progress=reports.append)
    assert reports[-1].best_value == pytest.approx(float(found.value))
    scans = [now.edge_scans for now in reports]
    assert scans == sorted(scans)
    assert scans[-1] <= found.edge_scans


def test_a_cancelled_solve_keeps_its_best_cycle(rng):
    graph = random_arrays(rng, 1000)
    found = mc.max_mean_cycle(graph, solver="howard", progress=lambda now: now.best_value is None)
    assert (found.status, bool(found), found.upper) == ("cancelled", False, None)
    assert found.value == Fraction(int(graph[2][found.edges].sum()), len(found.edges))
    assert not mc.verify(graph, found)


@pytest.mark.parametrize("call", CALLS)
def test_only_false_cancels(call):
    assert call(EDGES, progress=lambda now: False).status == "cancelled"
    assert call(EDGES, progress=lambda now: 0).status == "optimal"


def test_paths_and_processes_can_be_cancelled():
    for call in [*PATH_CALLS[1:3], lambda _, **options: mc.solve_mdp([[0]], [1], **options)]:
        answer = call(EDGES, progress=lambda now: False)
        assert (answer.status, bool(answer)) == ("cancelled", False)


@pytest.mark.parametrize("call", CALLS + PATH_CALLS)
def test_ctrl_c_is_heard_wherever_progress_is_reported(call):
    # A job that a shell starts in the background inherits an ignored SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            call(EDGES, progress=lambda now: signal.raise_signal(signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, inherited)


@pytest.mark.parametrize("call", CALLS + PATH_CALLS)
def test_the_callbacks_error_reaches_the_caller(call):
    with pytest.raises(ZeroDivisionError):
        call(EDGES, progress=lambda now: 1 / 0)
