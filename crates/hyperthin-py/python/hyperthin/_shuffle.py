"""Moves the pieces that each shard has for each bucket to that bucket.

Where all workers see the client's temporary folder, the pieces go to files there, once. They
outlive a lost worker and need no buffers. Elsewhere Dask's own shuffle moves them for each reading.
"""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import dask.config
import numpy as np

from ._tasks import total

Pieces = list[bytes]
# Given what a task should do with a shard's number and its pieces, delays that task for each shard.
Scatter = Callable[[Callable[[int, Pieces], Any]], list[Any]]
# For each bucket: a function that fetches its pieces, and its argument, which may be delayed.
Buckets = Callable[[], list[tuple[Callable[[Any], Pieces], Any]]]


def current_client() -> Any:
    try:
        return sys.modules["distributed"].default_client()
    except (KeyError, ValueError):
        return None


def is_shared(folder: str) -> bool:
    client = current_client()
    return client is None or set(client.run(os.path.isdir, folder).values()) == {True}


@contextmanager
def shuffled(scatter: Scatter, count: int) -> Iterator[Buckets]:
    parent = dask.config.get("temporary-directory", None)
    if parent is not None:
        os.makedirs(parent, exist_ok=True)
    with tempfile.TemporaryDirectory(
        "", "hyperthin-", parent, ignore_cleanup_errors=True
    ) as folder:
        if is_shared(folder):
            shards = total(scatter(partial(_store, folder)))
            yield lambda: [(partial(_fetch, folder, shards), bucket) for bucket in range(count)]
        else:
            yield partial(_through_dask, scatter, count)


def _store(folder: str, shard: int, pieces: Pieces) -> int:
    """The file begins with the place of each piece, and of its own end."""
    places = 8 * (len(pieces) + 1) + np.cumsum([0, *map(len, pieces)])
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
        file.writelines([places.astype("<i8").tobytes(), *pieces])
    os.replace(file.name, Path(folder, str(shard)))
    return 1


def _fetch(folder: str, shards: int, bucket: int) -> Pieces:
    pieces = []
    for shard in range(shards):
        with Path(folder, str(shard)).open("rb") as file:
            file.seek(8 * bucket)
            start, end = np.frombuffer(file.read(16), "<i8").tolist()
            file.seek(start)
            pieces.append(file.read(end - start))
    return pieces


def _through_dask(scatter: Scatter, count: int) -> list[tuple[Callable[[Any], Pieces], Any]]:
    import dask.dataframe

    frame = dask.dataframe.from_delayed(scatter(_to_frame), _to_frame(0, []), verify_meta=False)
    buckets = frame.set_index("bucket", divisions=list(range(count + 1))).to_delayed()
    return [(_from_frame, bucket) for bucket in buckets]


def _to_frame(_: int, pieces: Pieces) -> Any:
    import pandas
    import pyarrow

    column = pandas.array(pieces, dtype=pandas.ArrowDtype(pyarrow.large_binary()))
    return pandas.DataFrame({"bucket": np.arange(len(pieces)), "piece": column})


def _from_frame(bucket: Any) -> Pieces:
    return list(bucket["piece"])
