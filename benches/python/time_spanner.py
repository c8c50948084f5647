"""Times `networkx.spanner`. Usage: time_spanner.py EDGES STRETCH SEEDS

EDGES has one `u v length` a line. Prints the least time and the mean size over the seeds.
"""

import json
import statistics
import sys
import time

import networkx


def main(path: str, stretch: str, seeds: str) -> None:
    graph = networkx.read_weighted_edgelist(path, nodetype=int)
    seconds: list[float] = []
    sizes: list[int] = []
    for seed in range(int(seeds)):
        start = time.perf_counter()
        spanner = networkx.spanner(graph, float(stretch), weight="weight", seed=seed)
        seconds.append(time.perf_counter() - start)
        sizes.append(spanner.number_of_edges())
    print(json.dumps({"seconds": min(seconds), "edges": statistics.fmean(sizes)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
