"""Sparsifies, and measures a sparsifier."""

import sys
from typing import Any, Unpack

from . import _native
from ._inputs import take, take_sparsifier
from ._options import Progress, Settings, Size, objective_for, pin_budget, shown, target, whole
from ._reading import Options, Reading, readable
from ._results import Distortion, Forecast, Sparsifier, Trial, with_named_ranges


@readable
def sparsify(
    data: Any,
    epsilon: float | None = None,
    *,
    size: Size | None = None,
    pins: Size | None = None,
    weights: Any = None,
    directed: bool = False,
    method: str = "auto",
    objective: str | None = None,
    splitting: str | None = None,
    constants: str = "measured",
    faults: int = 0,
    seed: int = 0,
    verify: bool = True,
    certify: bool = False,
    effort: int = 1,
    lossless: bool = False,
    progress: Progress = False,
    verbose: bool = False,
    **reading: Unpack[Reading],
) -> Sparsifier:
    """Keeps a small reweighted subset of the edges, to meet an error or a size.

    Args:
        data: The hypergraph, in any type that the package takes.
        epsilon: The relative error to meet, between 0 and 1. The default is 0.3.
        size: In its place, the most edges to keep: a count, a share such as 0.1, or "10%".
        pins: In place of both, the most pins to keep, spelt as a size. A pin is one vertex in one edge.
        weights: One for each edge, in order, or a dict or Series by edge id. The default is those
            that `data` holds, or 1.
        directed: Whether a list holds `(tail, head)` pairs.
        method: How edges are chosen, by the command line's names.
        objective: "spectral" for every energy, "cut" for cuts only, or "linear" for the linear
            Laplacian and the degrees, whose error is always certified.
        splitting: What a split edge costs, such as "small-side", in place of its whole weight.
        constants: "paper" takes the size from the method's formula, with no search.
        faults: How many deleted edges the method "spanner" prepares for.
        seed: The same input, options and seed give the same result.
        verify: Whether to measure the error. With a size, leaving that out is much faster.
        certify: Whether the result must have a `range`, at any size. An epsilon then holds for the
            range itself, which keeps more of the large edges.
        effort: Tunes about this many times as long, for fewer edges or a smaller error. With 0 it draws
            and confirms without tuning. Above 1 it samples even where little is forecast to go.
        lossless: In place of an epsilon or a size: only merge equal edges, and drop those that no
            cut splits.
        progress: True to show it on standard error, or a function of `(stage, done, total)`.
        verbose: Whether to print each trial to standard error as it ends.
    """
    if lossless and (epsilon, size, pins, method, effort) != (None, None, None, "auto", 1):
        raise ValueError("lossless takes no epsilon, size, pins, method or effort")
    settings = Settings(
        *target(epsilon, "100%" if lossless else size),
        objective=objective_for(objective, splitting),
        seed=whole("seed", seed),
        verify=bool(verify),
        method=method,
        constants=constants,
        faults=whole("faults", faults),
        certify=bool(certify),
        effort=whole("effort", effort),
        pins=pin_budget(pins, epsilon, size),
    )
    named, rebuild = take(data, weights, directed, Options.of(reading))
    with shown(progress) as show:
        tell = _tell if verbose else None
        fields, trials, outlook = _native.sparsify(named.graph, settings, splitting, show, tell)
    selection = fields["indices"], fields["weights"]
    kept = named.select(*selection)
    if named.whole is not None:
        fields["indices"] = named.input_indices(fields["indices"])
    return Sparsifier(
        **with_named_ranges(fields),
        hypergraph=rebuild(kept, *selection),
        _named=kept,
        trials=tuple(Trial(*trial) for trial in trials),
        forecast=None if outlook is None else Forecast(*outlook),
    )


def _tell(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


@readable
def forecast(
    data: Any,
    epsilon: float | None = None,
    *,
    weights: Any = None,
    directed: bool = False,
    objective: str | None = None,
    splitting: str | None = None,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Forecast:
    """About how many edges `sparsify` would keep, from the scores alone. It takes a moment."""
    settings = Settings(
        *target(epsilon, None),
        objective=objective_for(objective, splitting),
        seed=whole("seed", seed),
        verify=True,
    )
    named, _ = take(data, weights, directed, Options.of(reading))
    return Forecast(*_native.forecast(named.graph, settings, splitting))


@readable
def verify(
    original: Any,
    sparsifier: Any,
    *,
    weights: Any = None,
    sparsifier_weights: Any = None,
    directed: bool = False,
    objective: str | None = None,
    splitting: str | None = None,
    effort: int = 1,
    seed: int = 0,
    certify: bool = False,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> Distortion:
    """Searches for the vector on which two hypergraphs differ most, matching vertices by name.

    `effort` makes the search that many times as long. `certify` computes the `range` at any size,
    and refuses input that can have none. The rest is as in `sparsify`. The arguments for reading
    apply to the original, and to a sparsifier that is a data frame or a matrix like it.
    """
    options = Options.of(reading)
    named, _ = take(original, weights, directed, options)
    sparse = take_sparsifier(sparsifier, sparsifier_weights, original, named, options)
    with shown(progress) as show:
        fields = _native.verify(
            (named.graph, sparse),
            objective_for(objective, splitting),
            splitting,
            (whole("effort", effort), whole("seed", seed), bool(certify)),
            show,
        )
    return Distortion(**with_named_ranges(fields), vertices=named.names)
