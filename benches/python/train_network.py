"""Trains a two-layer hypergraph network to label vertices, and prints its cost and accuracy.

Usage: train_network.py INPUT LABELS SIZE|default|whole OBJECTIVE SEED

Each vertex has a learnt vector in place of features, so all that the network knows of a hidden label
comes through the edges. The epoch is chosen by a validation set, and scored on a test set.
"""

import json
import statistics
import sys
import time
from pathlib import Path

import hyperthin
import numpy as np
import torch
from hyperthin.torch import HypergraphConv

WIDTH, EPOCHS, RATE, DECAY = 32, 60, 0.02, 5e-4
# The shares of the vertices for training and for validation. The rest are the test set.
TRAINING, VALIDATION = 0.5, 0.25


def main(path: str, labels_path: str, size: str, objective: str, seed: str) -> None:
    graph = hyperthin.read(path)
    kept: hyperthin.Hypergraph | hyperthin.Sparsifier = graph
    if size != "whole":
        most = None if size == "default" else size
        kept = hyperthin.sparsify(graph, size=most, objective=objective, seed=int(seed))
    edges = hyperthin.read(kept).edges
    pins = [(vertex - 1, number) for number, edge in enumerate(edges) for vertex in edge]
    index, weights = torch.tensor(pins).T.contiguous(), torch.from_numpy(kept.weights)
    del edges, pins
    classes, numbers = np.unique(Path(labels_path).read_text().split(), return_inverse=True)
    labels, count = torch.from_numpy(numbers), len(numbers)

    torch.manual_seed(int(seed))
    ends = [int(TRAINING * count), int((TRAINING + VALIDATION) * count)]
    training, validation, test = torch.randperm(count).tensor_split(ends)
    first, second = HypergraphConv(count, WIDTH), HypergraphConv(WIDTH, len(classes))
    parameters = [*first.parameters(), *second.parameters()]
    optimizer, x = torch.optim.Adam(parameters, RATE, weight_decay=DECAY), torch.eye(count)
    seconds, scores = [], []
    for _ in range(EPOCHS):
        start = time.perf_counter()
        optimizer.zero_grad()
        output = second(first(x, index, weights).relu(), index, weights)
        torch.nn.functional.cross_entropy(output[training], labels[training]).backward()
        optimizer.step()
        seconds.append(time.perf_counter() - start)
        is_right = (output.argmax(1) == labels).double()
        scores.append((float(is_right[validation].mean()), float(is_right[test].mean())))
    accuracy = max(scores, key=lambda pair: pair[0])[1]
    epoch = statistics.median(seconds)
    print(json.dumps({"pins": index.size(1), "epoch_seconds": epoch, "accuracy": accuracy}))


if __name__ == "__main__":
    main(*sys.argv[1:])
