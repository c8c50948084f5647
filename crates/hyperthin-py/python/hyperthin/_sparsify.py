from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._inputs import take
from ._options import Progress, Settings, Size, objective_for, shown, target, whole
from ._results import Distortion, Sparsifier


def sparsify(
    data: Any,
    epsilon: float | None = None,
    *,
    size: Size | None = None,
    weights: ArrayLike | None = None,
    directed: bool = False,
    format: str | None = None,
    method: str = "auto",
    objective: str | None = None,
    splitting: str | None = None,
    constants: str = "measured",
    faults: int = 0,
    seed: int = 0,
    verify: bool = True,
    certify: bool = False,
    effort: int = 1,
    progress: Progress = False,
) -> Sparsifier:
    """Keeps a small reweighted subset of the edges, to meet an error or a size.

    Args:
        data: The hypergraph, in any type that the package takes.
        epsilon: The relative error to meet, between 0 and 1. The default is 0.3.
        size: In its place, the most edges to keep: a count, a share such as 0.1, or "10%".
        weights: One for each edge. The default is those that `data` holds, or 1.
        directed: Whether a list holds `(tail, head)` pairs.
        format: A file's format, where its name and content do not tell.
        method: How edges are chosen, by the command line's names.
        objective: "spectral" for every energy, or "cut" for cuts only.
        splitting: What a split edge costs, such as "small-side", in place of its whole weight.
        constants: "paper" takes the size from the method's formula, with no search.
        faults: How many deleted edges the method "spanner" prepares for.
        seed: The same input, options and seed give the same result.
        verify: Whether to measure the error. With a size, leaving that out is much faster.
        certify: Whether the result must have a `range`, at any size. An epsilon then holds for the
            range itself, which keeps more of the large edges.
        effort: Tunes about this many times as long, for fewer edges or a smaller error.
        progress: True for a line on standard error, or a function of `(stage, done, total)`.
    """
    settings = Settings(
        *target(epsilon, size),
        objective=objective_for(objective, splitting),
        seed=whole("seed", seed),
        verify=bool(verify),
        method=method,
        constants=constants,
        faults=whole("faults", faults),
        certify=bool(certify),
        effort=whole("effort", effort),
    )
    named, rebuild = take(data, weights, directed, format)
    with shown(progress) as show:
        fields = _native.sparsify(named.graph, settings, splitting, show)
    selection = fields["indices"], fields["weights"]
    kept = replace(named, graph=named.graph.select(*selection))
    return Sparsifier(**fields, hypergraph=rebuild(kept, *selection), _named=kept)


def verify(
    original: Any,
    sparsifier: Any,
    *,
    weights: ArrayLike | None = None,
    sparsifier_weights: ArrayLike | None = None,
    directed: bool = False,
    objective: str | None = None,
    splitting: str | None = None,
    effort: int = 1,
    seed: int = 0,
    certify: bool = False,
    progress: Progress = False,
) -> Distortion:
    """Searches for the vector on which two hypergraphs differ most, matching vertices by name.

    `effort` makes the search that many times as long. `certify` computes the `range` at any size,
    and refuses input that can have none. The rest is as in `sparsify`.
    """
    named, _ = take(original, weights, directed)
    sparse, _ = take(sparsifier, sparsifier_weights, named.graph.directed)
    with shown(progress) as show:
        fields = _native.verify(
            (named.graph, sparse.on_vertices_of(named)),
            objective_for(objective, splitting),
            splitting,
            (whole("effort", effort), whole("seed", seed), bool(certify)),
            show,
        )
    return Distortion(**fields, vertices=named.names)
