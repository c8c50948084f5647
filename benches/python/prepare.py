"""Turns a published list of hyperedges into an input of the benchmarks.

Usage: prepare.py INPUT OUTPUT [LABELS]

INPUT has one hyperedge a line: integer ids between blanks or commas, with `->` between a tail and
a head. Repeated vertices and edges on one vertex are removed, equal edges become one with their
count as its weight, and the vertices that are left are numbered from 1 in the order of their ids.
OUTPUT is hMETIS, or arcs for directed input. Line i of LABELS has the class of the vertex with id
i. The classes of the vertices that are left go beside OUTPUT, with the extension `.labels`.
"""

import sys
from collections import Counter
from pathlib import Path


def main(source: str, target: str, labels: str | None = None) -> None:
    edges: Counter[tuple[frozenset[int], ...]] = Counter()
    for line in Path(source).read_text().replace(",", " ").splitlines():
        sides = tuple(frozenset(map(int, side.split())) for side in line.split("->"))
        if all(sides) and len(frozenset().union(*sides)) > 1:
            edges[sides] += 1
    ids = sorted({vertex for sides in edges for side in sides for vertex in side})
    numbers = {vertex: str(number) for number, vertex in enumerate(ids, 1)}
    is_directed = any(len(sides) > 1 for sides in edges)
    with open(target, "w") as file:
        if not is_directed:
            print(len(edges), len(ids), 1, file=file)
        for sides, count in edges.items():
            pins = " -> ".join(" ".join(numbers[v] for v in sorted(side)) for side in sides)
            print(f"{pins} : {count}" if is_directed else f"{count} {pins}", file=file)
    if labels:
        classes = Path(labels).read_text().splitlines()
        Path(target).with_suffix(".labels").write_text("".join(f"{classes[v - 1]}\n" for v in ids))


if __name__ == "__main__":
    main(*sys.argv[1:])
