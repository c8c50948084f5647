"""Tests of the Python package. `cargo xtask test` builds it and runs them."""

import random
import re
import signal

import pytest


@pytest.fixture(autouse=True)
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored, and a test of it would run for hours."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture
def edges():
    """Two dense clusters of named vertices, and a few edges between them."""
    rng = random.Random(1)
    names = [[f"{side}{i}" for i in range(15)] for side in "ab"]
    inside = [rng.sample(rng.choice(names), rng.randint(3, 5)) for _ in range(2000)]
    return inside + [[rng.choice(side) for side in names] for _ in range(8)]


@pytest.fixture
def bridged():
    """Two groups of 20 numbered vertices and one bridge, so that the cut between them is 1."""
    rng = random.Random(0)
    groups = [range(20), range(20, 40)]
    return [rng.sample(rng.choice(groups), 4) for _ in range(3000)] + [[0, 20]]


@pytest.fixture
def baskets(bridged):
    return [[f"p{vertex}" for vertex in edge] for edge in bridged]


@pytest.fixture
def rows(baskets):
    """Pairs of an order and a product."""
    return [(1000 + order, name) for order, basket in enumerate(baskets) for name in basket]


@pytest.fixture
def side():
    return [f"p{vertex}" for vertex in range(20)]


@pytest.fixture
def manual_blocks(pytestconfig):
    def blocks(page):
        text = (pytestconfig.rootpath / page).read_text()
        return re.findall(r"```python\n(.*?)```", text, re.DOTALL)

    return blocks


@pytest.fixture
def in_process():
    import dask

    with dask.config.set(scheduler="synchronous"):
        yield
