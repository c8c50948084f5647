"""Energies, cuts and resistances. `weights` and `directed` are as in `sparsify`."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar, Unpack

from . import _native
from ._inputs import take
from ._messages import warn
from ._options import Progress, shown, whole
from ._reading import Options, Reading, readable
from ._rows import of_vertices
from ._values import by_label, counts_up, floats, is_a, vertex_set

_Answer = TypeVar("_Answer")


def checked(answer: _Answer, converged: bool) -> _Answer:
    """The answer, with a warning unless its solve converged."""
    if not converged:
        warn("the solve did not converge", RuntimeWarning)
    return answer


@readable
def energy(
    data: Any,
    values: Any,
    *,
    weights: Any = None,
    directed: bool = False,
    **reading: Unpack[Reading],
) -> float:
    """The Laplacian energy of a vector.

    `values` is a dict or a Series from names to numbers, with 0 for those left out. An array has one
    number for each vertex, in the order of `read(data).vertices`.
    """
    named, _ = take(data, weights, directed, Options.of(reading))
    # The index 0, 1, 2, ... is no set of labels unless the vertices have those names.
    if is_a(values, "pandas", "Series") and (
        not counts_up(values.index) or all(label in named for label in values.index)
    ):
        values = by_label("values", values)
    if not isinstance(values, Mapping):
        if named.whole is not None:
            values = of_vertices("values", values, named)
        return _native.energy(named.graph, floats("values", values, len(named.names)))
    vector = [0.0] * len(named.names)
    for name, value in values.items():
        if not named.leaves_out(name):
            vector[named.number(name)] = value
    return _native.energy(named.graph, floats("values", vector, len(vector)))


@readable
def cut(
    data: Any,
    vertices: Iterable[Hashable],
    *,
    weights: Any = None,
    directed: bool = False,
    splitting: str | None = None,
    **reading: Unpack[Reading],
) -> float:
    """The weight of the edges that leave the set of these vertices."""
    named, _ = take(data, weights, directed, Options.of(reading))
    inside = [False] * len(named.names)
    for name in vertex_set(vertices, named.names):
        if not named.leaves_out(name):
            inside[named.number(name)] = True
    return _native.cut(named.graph, inside, splitting)


@readable
def resistance(
    data: Any,
    source: Hashable,
    sink: Hashable,
    *,
    weights: Any = None,
    directed: bool = False,
    tolerance: float = 1e-4,
    max_passes: int = 20_000,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> float:
    """The effective resistance between two vertices, which is infinite if there is no path.

    After `max_passes` passes over the pins it warns, and returns a value that may be too low.
    """
    limits = tolerance, whole("max_passes", max_passes)
    named, _ = take(data, weights, directed, Options.of(reading))
    ends = named.number(source), named.number(sink)
    with shown(progress) as show:
        return checked(*_native.resistance(named.graph, *ends, *limits, show))
