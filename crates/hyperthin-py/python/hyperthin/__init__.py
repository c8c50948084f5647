"""Keeps a small reweighted subset of a hypergraph's edges, and says how near its cuts stay.

`sparsify` does that, and `coarsen` merges vertices where there are few edges for each.
`partition` splits the vertices into balanced parts, and `project` gives a sparse ordinary graph.
`cluster` finds communities, and `classify` labels the vertices from a few.

Every function takes a data frame, a file path, a list or dict of edges, a SciPy incidence matrix, a
2-by-pins index array, an object of NetworkX, XGI, HyperNetX or HypergraphX, or a `Sparsifier`.
`hyperthin.dask` takes input in shards, and `hyperthin.torch` has a layer and mini-batches.
"""

from ._coarsen import Coarsening, Eigenvalues, coarsen
from ._curve import Curve, Point, curve
from ._files import generate, read, write
from ._hypergraph import Hypergraph, IntegerWeights
from ._learn import classify, cluster, modularity
from ._native import VERSION as __version__
from ._partition import Partition, Score, partition, score
from ._parts import Decomposition, MinimumCut, Part, decompose, mincut
from ._project import Projection, project
from ._results import Distortion, Forecast, LinearRanges, Sparsifier, Trial
from ._solve import cut, energy, resistance
from ._sparsify import forecast, sparsify, verify

__all__ = [
    "Coarsening",
    "Curve",
    "Decomposition",
    "Distortion",
    "Eigenvalues",
    "Forecast",
    "Hypergraph",
    "IntegerWeights",
    "LinearRanges",
    "MinimumCut",
    "Part",
    "Partition",
    "Point",
    "Projection",
    "Score",
    "Sparsifier",
    "Trial",
    "__version__",
    "classify",
    "cluster",
    "coarsen",
    "curve",
    "cut",
    "decompose",
    "energy",
    "forecast",
    "generate",
    "mincut",
    "modularity",
    "partition",
    "project",
    "read",
    "resistance",
    "score",
    "sparsify",
    "verify",
    "write",
]
