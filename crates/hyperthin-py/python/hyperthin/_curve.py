"""The measured error of each method against its size."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Unpack

from . import _native
from ._inputs import is_path, take
from ._messages import python_errors, warn
from ._options import Progress, shown, whole
from ._reading import Options, Reading, readable


class Point(NamedTuple):
    """One sparsifier. `sparsify` gives it again for this `method` and `size`.

    `error` is measured, and so a lower bound. For the objective "linear" it is the certified bound.
    `is_floor` says that the method cannot keep fewer.
    """

    method: str
    size: int
    edges: int
    error: float
    is_floor: bool


@dataclass(frozen=True, repr=False)
class Curve:
    """What `curve` found. A notebook shows it as a chart.

    Attributes:
        points: By method, and then by rising size. `pandas.DataFrame(points)` is their table.
        svg: The chart, as the text of an SVG file.
        evidence: What stands behind the errors: "measured" or "certified".
    """

    points: list[Point]
    svg: str
    evidence: str = "measured"

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        rows = (f"{p.method:<12} {p.edges:>11,} {p.error:>15.4f}" for p in self.points)
        error = f"{self.evidence.capitalize()} error"
        return "\n".join([f"{'Method':<12} {'Edges':>11} {error:>15}", *rows])


@readable
def curve(
    data: Any,
    *,
    method: str | Sequence[str] = (),
    points: int = 6,
    objective: str = "spectral",
    weights: Any = None,
    directed: bool = False,
    seed: int = 0,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> Curve:
    """Sparsifies to several sizes, and measures each error, to show what a size costs.

    Args:
        method: One or several methods. The default is all that fit the input.
        points: How many sizes to try for each, from 2 to 100.

    The rest is as in `sparsify`.
    """
    if not 2 <= whole("points", points) <= 100:
        raise ValueError(f"points must be from 2 to 100, not {points}")
    methods = [method] if isinstance(method, str) else list(method)
    named, _ = take(data, weights, directed, Options.of(reading))
    title, counts = (
        os.fspath(data) if is_path(data) else "hypergraph",
        (points, whole("seed", seed)),
    )
    with shown(progress) as show, python_errors():
        found, svg, evidence, notes = _native.curve(
            named.graph, title, methods, objective, counts, show
        )
    for note in notes:
        warn(note)
    return Curve([Point(*point) for point in found], svg, evidence)
