"""Tests with the real tools that read and write our files. `cargo xtask test` runs them."""

import json
import os
import random
import subprocess

import pytest


@pytest.fixture
def hyperthin():
    """Runs the binary and returns its JSON report."""

    def run(*arguments):
        command = [os.environ["HYPERTHIN_BINARY"], *map(str, arguments), "--json"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def clusters(tmp_path):
    """A list of two dense clusters with named vertices and real weights."""
    rng = random.Random(1)
    names = [[f"{side}{i}" for i in range(20)] for side in "ab"]
    edges = [rng.sample(rng.choice(names), rng.randint(2, 4)) for _ in range(3000)]
    edges += [[rng.choice(side) for side in names] for _ in range(10)]
    path = tmp_path / "clusters.txt"
    path.write_text("".join(f"{' '.join(e)} : {rng.uniform(0.5, 2):.3f}\n" for e in edges))
    return path


@pytest.fixture
def read_list():
    """Reads a list with plain names, independently of hyperthin, as {vertex set: weight}."""

    def read(path):
        edges = {}
        for line in path.read_text().splitlines():
            names, _, weight = line.partition(" : ")
            edge = frozenset(names.split())
            edges[edge] = edges.get(edge, 0) + float(weight or 1)
        return edges

    return read
