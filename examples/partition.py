"""Partitions an hMETIS file with Mt-KaHyPar's quality preset, and prints each part, from 0.

Usage: partition.py INPUT.hgr PARTS
"""

import os
import sys

import mtkahypar

# How far a part may be above the mean size.
IMBALANCE = 0.1


def main(source: str, parts: str) -> None:
    library = mtkahypar.initialize(os.cpu_count() or 1, False)
    context = library.context_from_preset(mtkahypar.PresetType.QUALITY)
    context.set_partitioning_parameters(int(parts), IMBALANCE, mtkahypar.Objective.KM1)
    context.logging = False
    graph = library.hypergraph_from_file(source, context, mtkahypar.FileFormat.HMETIS)
    print(*graph.partition(context).get_partition(), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
