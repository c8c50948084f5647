"""Times the Python package on tables of orders and products.

Usage: time_tables.py write FILE ROWS integers|texts
       time_tables.py frame FILE pandas|polars|pyarrow unchecked|default RUNS
       time_tables.py shuffle FOLDER BYTES WORKER_BYTES
"""

import importlib
import json
import os
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hyperthin
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

RANK = 5
ROWS_A_FILE = 250_000
# Of the shuffled set: the hexadecimal digits of an order's id, and the number of products.
ID_DIGITS, PRODUCTS = 64, 1000

Report = dict[str, float]


def write(path: str, rows: str, names: str) -> Report:
    orders = 10**6 + np.arange(int(rows)) // RANK
    columns = {"order": orders, "product": np.random.default_rng(0).integers(0, 5000, len(orders))}
    table = pa.table(columns)
    if names == "texts":
        texts = {
            name: pc.binary_join_element_wise(name, table[name].cast(pa.string()), "-")
            for name in columns
        }
        table = pa.table(texts)
    pq.write_table(table, path)
    return {}


def frame(path: str, library: str, run: str, runs: str) -> Report:
    read = pq.read_table if library == "pyarrow" else importlib.import_module(library).read_parquet
    table, seconds = read(path), []
    options: dict[str, Any] = {"size": "5%", "verify": False} if run == "unchecked" else {}
    for _ in range(int(runs)):
        start = time.perf_counter()
        result = hyperthin.sparsify(table, **options)
        seconds.append(time.perf_counter() - start)
    return {"seconds": min(seconds), "kept": len(result)}


def write_shuffled(folder: Path, least_bytes: int) -> int:
    """Every file has rows of orders from all over the set. The ids do not compress."""
    rng, orders = np.random.default_rng(0), least_bytes // ID_DIGITS // RANK
    digits = np.frombuffer(rng.bytes(orders * ID_DIGITS // 2).hex().encode(), f"S{ID_DIGITS}")
    rows = rng.permutation(orders * RANK) // RANK
    folder.mkdir()
    for start in range(0, len(rows), ROWS_A_FILE):
        ids = pa.array(digits[rows[start : start + ROWS_A_FILE]]).cast(pa.string())
        table = pa.table({"order": ids, "product": rng.integers(0, PRODUCTS, len(ids))})
        pq.write_table(table, folder / f"{start:012}.parquet", use_dictionary=["product"])
    return len(rows)


def peak_bytes() -> int:
    """Not `ru_maxrss`, which a process inherits from its parent on Linux."""
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def shuffle(path: str, least_bytes: str, worker_bytes: str) -> Report:
    import distributed
    import hyperthin.dask

    folder, limit = Path(path), int(worker_bytes)
    rows = write_shuffled(folder, int(least_bytes))
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            memory_limit=limit,
            host="127.0.0.1",
            dashboard_address=None,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        workers, start = set(client.run(os.getpid).values()), time.perf_counter()
        calm = hyperthin.dask.sparsify(folder, 0.3)
        seconds, peak = time.perf_counter() - start, max(client.run(peak_bytes).values())
        if set(client.run(os.getpid).values()) != workers:
            raise RuntimeError("a worker died unasked")
        threading.Timer(seconds / 3, os.kill, (min(workers), signal.SIGKILL)).start()
        start = time.perf_counter()
        disturbed = hyperthin.dask.sparsify(folder, 0.3)
        disturbed_seconds = time.perf_counter() - start
        if set(client.run(os.getpid).values()) == workers:
            raise RuntimeError("no worker was killed")
    for field in ("indices", "weights"):
        if not np.array_equal(getattr(calm, field), getattr(disturbed, field)):
            raise RuntimeError(f"losing a worker changed the {field}")
    return {
        "rows": rows,
        "size_over_limits": sum(file.stat().st_size for file in folder.iterdir()) / (2 * limit),
        "edges": calm.input_edges,
        "kept": len(calm),
        "error": calm.error or 0,
        "verified": hyperthin.verify(folder, calm, seed=1).error,
        "seconds": seconds,
        "disturbed_seconds": disturbed_seconds,
        "peak_over_limit": peak / limit,
    }


if __name__ == "__main__":
    tasks: dict[str, Callable[..., Report]] = {"write": write, "frame": frame, "shuffle": shuffle}
    print(json.dumps(tasks[sys.argv[1]](*sys.argv[2:])))
