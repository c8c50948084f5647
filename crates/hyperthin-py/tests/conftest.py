"""Tests of the Python package. `cargo xtask test` builds it and runs them."""

import random

import pytest


@pytest.fixture
def edges():
    """Two dense clusters of named vertices, and a few edges between them."""
    rng = random.Random(1)
    names = [[f"{side}{i}" for i in range(15)] for side in "ab"]
    inside = [rng.sample(rng.choice(names), rng.randint(3, 5)) for _ in range(2000)]
    return inside + [[rng.choice(side) for side in names] for _ in range(8)]
