"""Partitions INPUT with Mt-KaHyPar, and prints its time, its peak memory and its scores on ORIGINAL.

Usage: partition.py ORIGINAL.hgr INPUT.hgr PARTS THREADS SEED [cut|km1|soed] [MAP]

With a MAP, INPUT is a coarsening of ORIGINAL, and its partition is lifted.
"""

import json
import resource
import sys
import time
from pathlib import Path

import mtkahypar

IMBALANCE = 0.03


def main(original: str, source: str, parts: str, threads: str, seed: str, *options: str) -> None:
    objective, *maps = options or ["cut"]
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
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)

    whole = library.hypergraph_from_file(original, context, mtkahypar.FileFormat.HMETIS)
    nodes = list(whole.nodes())
    if maps:
        nodes = [int(line.split()[1]) - 1 for line in Path(maps[0]).read_text().splitlines()]
    blocks = [partition.block_id(node) for node in nodes]
    scored = whole.create_partitioned_hypergraph(context, int(parts), blocks)
    scores = {"cut": scored.cut(), "km1": scored.km1(), "soed": scored.soed()}
    print(json.dumps({"seconds": seconds, "mebibytes": mebibytes, **scores}))


if __name__ == "__main__":
    main(*sys.argv[1:])
