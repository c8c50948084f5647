"""The readings of a Dask input: one that samples, and those that measure."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ._blocks import Block, Blocks
from ._native import Stream
from ._options import Settings
from ._tasks import shared, total
from ._values import Floats, Ints

_ONES = np.array([byte.bit_count() for byte in range(256)], dtype=np.uint8)
Bits = NDArray[np.uint8]


@dataclass(frozen=True)
class Sample:
    """A running sample of some blocks, with the number of edges and the digest of each."""

    stream: bytes
    edges: list[int]
    digests: list[int]

    @classmethod
    def of(cls, memory: int, settings: Settings, number: int, block: Block) -> "Sample":
        graph = block[0]
        return cls(Stream.of(graph, number, memory, settings), [graph.edge_count], [graph.digest()])

    def __add__(self, later: "Sample") -> "Sample":
        stream = Stream.join(self.stream, later.stream)
        return Sample(stream, self.edges + later.edges, self.digests + later.digests)

    def __sizeof__(self) -> int:
        return len(self.stream)

    def within(self, number: int, indices: Ints) -> tuple[slice, Ints]:
        """Which of these rising indices lie in one block, and their positions there."""
        first = sum(self.edges[:number])
        part = slice(*np.searchsorted(indices, [first, first + self.edges[number]]).tolist())
        return part, indices[part] - first


@dataclass(frozen=True)
class Rereading:
    """What another reading of some blocks finds. The last three are only for buckets."""

    sums: Floats
    # Of the kept edges: their ids, and the positions of their first parts.
    ids: list[int | str]
    positions: list[int]
    # One bit for each part of all shards, which is set if it is the first of its edge.
    firsts: Bits

    def __add__(self, later: "Rereading") -> "Rereading":
        ids, positions = self.ids + later.ids, self.positions + later.positions
        return Rereading(self.sums + later.sums, ids, positions, self.firsts | later.firsts)

    def __sizeof__(self) -> int:
        return self.sums.nbytes + self.firsts.nbytes

    def ranks(self) -> Ints:
        """For each kept edge, how many edges begin before it."""
        byte, bit = np.divmod(np.array(self.positions, dtype=np.int64), 8)
        through = np.cumsum(_ONES[self.firsts], dtype=np.int64)[byte]
        return np.asarray(through - _ONES[self.firsts[byte] >> bit], dtype=np.int64)


def check_unchanged(block: Block, digest: int) -> None:
    if block[0].digest() != digest:
        raise ValueError(
            "the input changed between two readings; it must give the same edges in the same "
            "order each time, so write it to files first"
        )


def _reread(digest: int, kept: Ints, parts: int, block: Block, probes: bytes) -> Rereading:
    check_unchanged(block, digest)
    graph, positions = block
    sums = Stream.sums(probes, graph) if probes else np.zeros(0)
    if positions is None:
        return Rereading(sums, [], [], np.zeros(0, np.uint8))
    firsts = np.zeros(parts // 8 + 1, np.uint8)
    np.bitwise_or.at(firsts, positions // 8, (1 << positions % 8).astype(np.uint8))
    return Rereading(sums, graph.edge_ids_at(kept.tolist()), positions[kept].tolist(), firsts)


def sample(blocks: Blocks, settings: Settings) -> Sample:
    found: Sample = total(blocks.map(lambda n: partial(Sample.of, blocks.memory, settings, n)))
    return found


def reread(blocks: Blocks, first: Sample, probes: bytes, indices: Ints) -> Rereading:
    """`indices` are those of the kept edges, counted through the blocks. `probes` may be empty."""
    parts = sum(blocks.survey.edges)

    def task(number: int) -> Callable[..., Rereading]:
        return partial(_reread, first.digests[number], first.within(number, indices)[1], parts)

    found: Rereading = total(blocks.map(task, shared(probes)))
    return found
