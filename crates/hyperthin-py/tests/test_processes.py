"""Forks and exits. Each runs in a process of its own, which a hang or a crash cannot outlive."""

import os
import subprocess
import sys

import pytest

FORK = """
import itertools, multiprocessing, pickle, threading, hyperthin
edges = list(itertools.combinations(range(24), 3))
def work(seed):
    return pickle.loads(pickle.dumps(hyperthin.sparsify(edges, seed=seed))).indices.tolist()
expected = [work(1), work(2)]
threading.Thread(target=lambda: [work(0) for _ in range(99)], daemon=True).start()
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(work, [1, 2]).get(120) == expected, len(expected[0]) < 200)
"""

EXIT = """
import itertools, sys, threading, time, hyperthin
edges = list(itertools.combinations(range(40), 3))
started = threading.Event()
def work():
    hyperthin.sparsify(edges, 0.1, effort=100, progress=lambda *_: started.set())
for _ in range(4):
    threading.Thread(target=work, daemon=True).start()
started.wait()
class Slow:
    def __del__(self, sleep=time.sleep, seconds=float(sys.argv[1])):
        sleep(seconds)
slow = Slow()
"""


def run(program, *arguments):
    words = [sys.executable, "-c", program, *arguments]
    return subprocess.run(words, capture_output=True, text=True, timeout=300, check=False)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the system cannot fork")
def test_a_forked_worker_gives_what_its_parent_does():
    done = run(FORK)
    assert (done.returncode, done.stdout) == (0, "True True\n"), done.stderr


@pytest.mark.parametrize("seconds", [0, 0.02, 0.04, 0.06, 0.3])
def test_python_exits_quietly_while_daemon_threads_are_in_calls(seconds):
    done = run(EXIT, str(seconds))
    assert (done.returncode, done.stderr) == (0, "")
