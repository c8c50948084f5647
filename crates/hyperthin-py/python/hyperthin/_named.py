"""A native hypergraph with the caller's vertex names, and its conversion from and to lists."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import Graph

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Named:
    graph: Graph
    names: Sequence[Hashable]
    # Whether the graph holds the names itself, with the attributes of a file.
    is_document: bool = False

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {name: number for number, name in enumerate(self.names)}

    def number(self, name: Hashable) -> int:
        if name not in self._numbers:
            raise ValueError(f"the hypergraph has no vertex named {name!r}")
        return self._numbers[name]

    def on_vertices_of(self, other: "Named") -> Graph:
        """The same edges on the other's numbering. Isolated vertices need no match."""
        if self.names == other.names:
            return self.graph
        used = np.bincount(self.graph.arrays()[1], minlength=len(self.names)).tolist()
        numbers = [other.number(name) if used[v] else 0 for v, name in enumerate(self.names)]
        return self.graph.renumbered(numbers, len(other.names))

    def edges(self) -> list[Any]:
        """Lists of names, or `(tail, head)` pairs of them."""
        lists, vertices, weights = self.graph.arrays()
        sides: list[list[Hashable]] = [[] for _ in range(len(weights) * (1 + self.graph.directed))]
        for side, vertex in zip(lists.tolist(), vertices.tolist(), strict=True):
            sides[side].append(self.names[vertex])
        return list(zip(sides[::2], sides[1::2], strict=True)) if self.graph.directed else sides

    def document(self) -> Graph:
        if self.is_document:
            return self.graph
        names = [int(n) if isinstance(n, numbers.Integral) else str(n) for n in self.names]
        return self.graph.with_names(names)

    def __reduce__(self) -> tuple[Callable[..., "Named"], tuple[Any, ...]]:
        if self.is_document:
            return _from_hif, (self.graph.to_hif(),)
        return from_pins, (*self.graph.arrays(), self.names, self.graph.directed)


def _from_hif(text: bytes) -> Named:
    graph = Graph.from_hif(text)
    return Named(graph, graph.names(), is_document=True)


def from_pins(
    lists: ArrayLike,
    vertices: ArrayLike,
    weights: Floats,
    names: Sequence[Hashable],
    directed: bool,
) -> Named:
    lists, vertices = (np.ascontiguousarray(row, dtype=np.int64) for row in (lists, vertices))
    return Named(Graph(lists, vertices, weights, len(names), directed), names)


def floats(name: str, values: ArrayLike | None, count: int) -> Floats:
    """One number for each of `count` things, by default 1."""
    array = np.ones(count) if values is None else np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if array.shape != (count,):
        raise ValueError(f"{name} must have the shape ({count},), not {array.shape}")
    return np.ascontiguousarray(array, dtype=np.float64)


def ordered(names: Iterable[Hashable]) -> list[Hashable]:
    """Integers by value and then texts, as in a file, so that results never depend on hashing."""

    def key(name: Hashable) -> tuple[int, Any]:
        if isinstance(name, numbers.Integral):
            return 0, name
        if isinstance(name, frozenset):
            return 3, repr(ordered(name))
        return (1, name) if isinstance(name, str) else (2, repr(name))

    return sorted(names, key=key)


def _members(side: Any, index: int) -> list[Any]:
    if isinstance(side, str | bytes) or not isinstance(side, Iterable):
        raise TypeError(f"edge {index} must hold collections of vertices, but has {side!r}")
    return side.tolist() if hasattr(side, "tolist") else list(side)


def from_edges(
    edges: Sequence[Any],
    weights: ArrayLike | None,
    directed: bool,
    isolated: Iterable[Hashable] = (),
) -> Named:
    sides = []
    for index, edge in enumerate(edges):
        members = _members(edge, index)
        if directed and len(members) != 2:
            raise ValueError(f"directed edge {index} must be a (tail, head) pair, not {edge!r}")
        sides += [_members(side, index) for side in members] if directed else [members]
    pins = list(chain.from_iterable(sides))
    try:
        names = ordered({*pins, *isolated})
    except TypeError as error:
        advice = "" if directed else "; (tail, head) pairs need directed=True"
        raise TypeError(f"vertex names must be hashable: {error}{advice}") from None
    number = {name: index for index, name in enumerate(names)}
    lists = np.repeat(np.arange(len(sides)), np.fromiter(map(len, sides), np.int64, len(sides)))
    vertices = np.fromiter(map(number.__getitem__, pins), np.int64, len(pins))
    return from_pins(lists, vertices, floats("weights", weights, len(edges)), names, directed)
