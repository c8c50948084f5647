"""The parts of a partition as hypergraphs of their own."""

from collections.abc import Iterator

import numpy as np

from ._native import Graph
from ._values import Floats, Ints


def restricted(graph: Graph, parts: Ints) -> Iterator[tuple[Ints, Ints, Floats]]:
    """For each part that has a vertex: those vertices, the index of its pins, and its edges' weights.

    Vertices and edges keep their order, and are numbered from 0 within the part.
    """
    edges, pins, weights = graph.arrays()
    vertices, order = np.argsort(parts, kind="stable"), np.argsort(parts[pins], kind="stable")
    ends = np.cumsum(np.bincount(parts))
    pin_ends = np.cumsum(np.bincount(parts[pins], minlength=len(ends)))
    for members, own in zip(
        np.split(vertices, ends[:-1]), np.split(order, pin_ends[:-1]), strict=True
    ):
        if len(members):
            touched, numbers = np.unique(edges[own], return_inverse=True)
            yield (
                members,
                np.stack([np.searchsorted(members, pins[own]), numbers]),
                weights[touched],
            )
