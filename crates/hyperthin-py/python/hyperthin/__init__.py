"""Keeps a small reweighted subset of a hypergraph's edges, and says how near its cuts stay.

Every function takes a list of edges, a file path, a SciPy incidence matrix (vertices by edges), a
2-by-pins index array, an XGI or HyperNetX hypergraph, or a `Sparsifier`.
"""

from ._results import Distortion, Sparsifier
from ._solve import classify, cluster, cut, energy, resistance
from ._sparsify import sparsify, verify

__all__ = [
    "Distortion",
    "Sparsifier",
    "classify",
    "cluster",
    "cut",
    "energy",
    "resistance",
    "sparsify",
    "verify",
]
