"""Partitions INPUT with Mt-KaHyPar, and prints the seconds taken and its scores on ORIGINAL.

Usage: partition.py ORIGINAL.hgr INPUT.hgr PARTS THREADS SEED [cut|km1]
"""

import json
import sys
import time

import mtkahypar

IMBALANCE = 0.03


def main(
    original: str, source: str, parts: str, threads: str, seed: str, objective: str = "cut"
) -> None:
    library = mtkahypar.initialize(int(threads))
    context = library.context_from_preset(mtkahypar.PresetType.DEFAULT)
    goal = getattr(mtkahypar.Objective, objective.upper())
    context.set_partitioning_parameters(int(parts), IMBALANCE, goal)
    context.logging = False
    mtkahypar.set_seed(int(seed))

    start = time.perf_counter()
    graph = library.hypergraph_from_file(source, context, mtkahypar.FileFormat.HMETIS)
    partition = graph.partition(context)
    seconds = time.perf_counter() - start

    whole = library.hypergraph_from_file(original, context, mtkahypar.FileFormat.HMETIS)
    blocks = [partition.block_id(vertex) for vertex in whole.nodes()]
    scored = whole.create_partitioned_hypergraph(context, int(parts), blocks)
    print(json.dumps({"seconds": seconds, "cut": scored.cut(), "km1": scored.km1()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
