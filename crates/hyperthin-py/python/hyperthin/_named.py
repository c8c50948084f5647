"""A native hypergraph with the caller's vertex names, and its conversion from and to lists."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._messages import warn
from ._native import Graph
from ._values import (
    Floats,
    Ints,
    as_list,
    edge_weights,
    is_a,
    missing_among,
    native_floats,
    native_ints,
)

Names = Sequence[Hashable]

_RECORD = (
    "is a record with labels, not a collection of vertices; for the rows of a table pass a data "
    "frame, and otherwise pass a list of each edge's vertices"
)
# Shorter lists that are drawn from a few vertices can repeat them by chance.
_LONGEST_EVEN_EDGE = 8


@dataclass(frozen=True)
class Whole:
    """The input of which a hypergraph is the largest component, and the numbers that it has there."""

    named: "Named"
    vertices: Ints
    edges: Ints


@dataclass(frozen=True)
class Named:
    graph: Graph
    names: Names
    # Whether the graph holds names and edge ids itself, with the attributes of a file.
    is_document: bool = False
    edge_ids: Names | None = None
    # What was guessed or left out while reading it.
    notes: Sequence[str] = ()
    # Whether it is a table whose rows were joined by the ids of their edges.
    joins_rows: bool = False
    whole: Whole | None = None

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {name: number for number, name in enumerate(self.names)}

    @cached_property
    def _numbers_by_spelling(self) -> dict[str, int]:
        return {str(name): number for number, name in enumerate(self.names)}

    @property
    def has_edge_ids(self) -> bool:
        return self.joins_rows or self.edge_ids is not None

    def __contains__(self, name: Hashable) -> bool:
        return name in self._numbers

    def leaves_out(self, name: Hashable) -> bool:
        return self.whole is not None and name not in self and name in self.whole.named

    def input_indices(self, indices: ArrayLike) -> Ints:
        """The positions that these edges have in the caller's input."""
        return (
            native_ints(indices) if self.whole is None else self.whole.edges[native_ints(indices)]
        )

    def largest_component(self) -> "Named":
        graph, vertices, edges = self.graph.largest_component()
        return replace(
            self,
            graph=graph,
            names=[self.names[vertex] for vertex in vertices],
            edge_ids=None if self.edge_ids is None else [self.edge_ids[edge] for edge in edges],
            whole=Whole(self, native_ints(vertices), native_ints(edges)),
        )

    def number(self, name: Hashable) -> int:
        if self.leaves_out(name):
            raise ValueError(f"the vertex {name!r} is not in the largest component")
        if name not in self:
            alike = self._numbers_by_spelling.get(str(name))
            hint = "" if alike is None else f", but one named {self.names[alike]!r}"
            raise ValueError(f"the hypergraph has no vertex named {name!r}{hint}")
        return self._numbers[name]

    def on_vertices_of(self, other: "Named") -> Graph:
        """The same edges on the other's numbering. Isolated vertices need no match.

        A name that the other lacks takes one of the same spelling, as a file may have lost its type.
        """
        if self.names == other.names:
            return self.graph
        if other.whole is not None:
            return other.graph.restrict(self.on_vertices_of(other.whole.named))
        numbers = [other._numbers.get(name, -1) for name in self.names]
        if -1 in numbers:
            used = np.bincount(self.graph.arrays()[1], minlength=len(self.names))
            for vertex in np.flatnonzero(np.array(numbers) < 0).tolist():
                name = self.names[vertex]
                alike = other._numbers_by_spelling.get(str(name)) if used[vertex] else 0
                numbers[vertex] = other.number(name) if alike is None else alike
        return self.graph.renumbered(numbers, len(other.names))

    def select(self, indices: Ints, weights: Floats) -> "Named":
        ids = None if self.edge_ids is None else [self.edge_ids[e] for e in indices.tolist()]
        graph = self.graph.select(indices, weights)
        return replace(self, graph=graph, edge_ids=ids, notes=(), whole=None)

    def edges(self, names: Names | None = None) -> list[Any]:
        """Lists of names, or `(tail, head)` pairs of them."""
        names = self.names if names is None else names
        lists, vertices, weights = self.graph.arrays()
        sides: list[list[Hashable]] = [[] for _ in range(len(weights) * (1 + self.graph.directed))]
        for side, vertex in zip(lists.tolist(), vertices.tolist(), strict=True):
            sides[side].append(names[vertex])
        return list(zip(sides[::2], sides[1::2], strict=True)) if self.graph.directed else sides

    def document(self) -> Graph:
        """The graph with its names and edge ids, as a file can hold them."""
        if self.is_document:
            return self.graph
        ids = None if self.edge_ids is None else _for_file("edge id", self.edge_ids)
        return self.graph.with_names(_for_file("vertex", self.names), ids)

    def __reduce__(self) -> tuple[Callable[..., "Named"], tuple[Any, ...]]:
        if self.is_document:
            return _from_hif, (self.graph.to_hif(), self.names, self.joins_rows)
        return from_pins, (*self.graph.arrays(), self.names, self.graph.directed, self.edge_ids)


# Makes the caller's type from the kept edges, their indices and their weights.
Rebuild = Callable[[Named, Ints, Floats], Any]
Taken = tuple[Named, Rebuild]


def _for_file(what: str, names: Names) -> list[int | str]:
    stored: list[int | str] = [
        int(name) if isinstance(name, numbers.Integral) and abs(int(name)) < 2**63 else str(name)
        for name in names
    ]
    if changed := [name for name, new in zip(names, stored, strict=True) if name != new]:
        warn(f"files hold only integers and texts, so the {what} {changed[0]!r} becomes a text")
    return stored


def _from_hif(text: bytes, names: Names | None = None, joins_rows: bool = False) -> Named:
    graph = Graph.from_hif(text)
    return Named(graph, graph.names() if names is None else names, True, joins_rows=joins_rows)


def from_pins(
    lists: ArrayLike,
    vertices: ArrayLike,
    weights: Floats,
    names: Names,
    directed: bool,
    edge_ids: Names | None = None,
) -> Named:
    arrays = native_ints(lists), native_ints(vertices), native_floats(weights)
    return Named(Graph(*arrays, len(names), directed), names, edge_ids=edge_ids)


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
    if type(side) is list:
        return side
    if isinstance(side, str | bytes) or not isinstance(side, Iterable):
        raise TypeError(f"edge {index} must hold collections of vertices, but has {side!r}")
    if _is_record(side):
        raise TypeError(f"edge {index} {_RECORD}")
    return as_list(side)


def _is_record(side: Any) -> bool:
    """A dict of vertices may hold their attributes or weights, but a row of a table is no edge."""
    if isinstance(side, Mapping):
        return any(isinstance(value, str | list | tuple | set | bool) for value in side.values())
    if is_a(side, "pandas", "Series"):
        return side.index.inferred_type not in ("integer", "empty")
    return hasattr(side, "columns") or getattr(side, "_fields", ())[:1] == ("Index",)


def _refuse_table(edges: Sequence[Any], sides: list[list[Any]], named: Named, pins: int) -> None:
    """Refuses the rows of a dense matrix, and the rows or the columns of a table."""
    if len(sides) < 2 or not all(len(side) == len(sides[0]) for side in sides):
        return
    if all(isinstance(edge, Mapping) for edge in edges) and all(s == sides[0] for s in sides):
        raise TypeError(f"each edge has the same keys, so it {_RECORD}")
    is_binary = len(sides[0]) > 2 and set(named.names) == {0, 1}
    if is_binary or (len(sides[0]) > _LONGEST_EVEN_EDGE and 2 * named.graph.pin_count < pins):
        raise ValueError(
            "these lists are equally long and mostly repeat their entries, so they seem to be no "
            "edges; for the rows of a matrix with one edge a row pass scipy.sparse.csr_array(rows) "
            "and transpose=True, for the columns of a table pass a data frame, and for edges that "
            "repeat their vertices pass a set for each"
        )


def from_edges(
    edges: Sequence[Any],
    weights: Any,
    directed: bool,
    isolated: Iterable[Hashable] = (),
    edge_ids: Names | None = None,
) -> Named:
    sides = []
    for index, edge in enumerate(edges):
        members = _members(edge, index)
        if directed and len(members) != 2:
            raise ValueError(f"directed edge {index} must be a (tail, head) pair, not {edge!r}")
        sides += [_members(side, index) for side in members] if directed else [members]
    pins = list(chain.from_iterable(sides))
    try:
        distinct = {*pins, *isolated}
    except TypeError as error:
        advice = "" if directed else "; (tail, head) pairs of lists need directed=True"
        raise TypeError(f"vertex names must be hashable: {error}{advice}") from None
    missing = missing_among(distinct)
    names = ordered(distinct.difference(missing))
    number = {name: index for index, name in enumerate(names)} | dict.fromkeys(missing, -1)
    lists = np.repeat(np.arange(len(sides)), np.fromiter(map(len, sides), np.int64, len(sides)))
    vertices = np.fromiter(map(number.__getitem__, pins), np.int64, len(pins))
    notes = []
    if missing:
        lists, vertices = lists[vertices >= 0], vertices[vertices >= 0]
        notes.append(f"missing values such as {missing[0]!r} are no vertices, and were left out")
    weights = edge_weights(weights, len(edges), edge_ids)
    named = from_pins(lists, vertices, weights, names, directed, edge_ids)
    _refuse_table(edges, sides, named, len(vertices))
    return replace(named, notes=notes)
