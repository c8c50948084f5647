"""Times the Python package. Usage: time_package.py call FILE SIZE VERIFY | dask FILE..."""

import json
import sys
import time
import timeit
from pathlib import Path

import distributed
import hyperthin
import hyperthin.dask
import numpy as np


def call(path: str, size: str, verify: str) -> dict[str, float]:
    edges = [line.split() for line in Path(path).read_text().splitlines()]
    index = np.array([(int(v), e) for e, edge in enumerate(edges) for v in edge]).T.copy()

    def run() -> None:
        hyperthin.sparsify(index, size=size, verify=verify == "true")

    return {"seconds": min(timeit.repeat(run, number=1, repeat=5))}


def on_workers(*paths: str) -> dict[str, float]:
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster),
    ):
        start = time.perf_counter()
        result = hyperthin.dask.sparsify(paths, 0.3)
        seconds = time.perf_counter() - start
    return {"kept": len(result), "error": result.error or 0, "seconds": seconds}


if __name__ == "__main__":
    task, *arguments = sys.argv[1:]
    print(json.dumps(call(*arguments) if task == "call" else on_workers(*arguments)))
