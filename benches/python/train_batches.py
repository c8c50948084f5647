"""Trains a hypergraph network on the parts of a partition, and prints its cost and accuracy.

Usage: train_batches.py INPUT LABELS PARTS SEED

A vertex's input is its class, if that is shown. Each step hides some training labels and learns to
predict them (Shi and others, "Masked Label Prediction"). Predictions are made batch by batch too.
"""

import json
import statistics
import sys
import time
from pathlib import Path

import hyperthin
import numpy as np
import psutil
import torch
from hyperthin.torch import Batch, HypergraphConv, batches

WIDTH, EPOCHS, RATE, HIDDEN = 128, 20, 0.01, 0.3
# The shares of the vertices for training and for validation. The rest are the test set.
TRAINING, VALIDATION = 0.5, 0.25


def main(path: str, labels_path: str, count: str, seed: str) -> None:
    classes, numbers = np.unique(Path(labels_path).read_text().split(), return_inverse=True)
    labels = torch.from_numpy(numbers)
    parts = list(batches(hyperthin.read(path), int(count), seed=int(seed)))

    torch.manual_seed(int(seed))
    draws = torch.rand(len(labels))
    is_training, is_test = draws < TRAINING, draws >= TRAINING + VALIDATION
    first, second = HypergraphConv(len(classes), WIDTH), HypergraphConv(WIDTH, WIDTH)
    last = torch.nn.Linear(WIDTH, len(classes))
    optimizer = torch.optim.Adam(torch.nn.ModuleList([first, second, last]).parameters(), RATE)

    def predict(batch: Batch, is_shown: torch.Tensor) -> torch.Tensor:
        vertices, index, weights = batch
        x = torch.eye(len(classes))[labels[vertices]] * is_shown[:, None]
        return last(second(first(x, index, weights).relu(), index, weights).relu())

    before, seconds, scores = psutil.Process().memory_info().rss / 2**20, [], []
    for _ in range(EPOCHS):
        start = time.perf_counter()
        for batch in (parts[place] for place in torch.randperm(len(parts))):
            is_known = is_training[batch.vertices]
            is_hidden = is_known & (torch.rand(len(is_known)) < HIDDEN)
            optimizer.zero_grad()
            output = predict(batch, is_known & ~is_hidden)[is_hidden]
            torch.nn.functional.cross_entropy(output, labels[batch.vertices][is_hidden]).backward()
            optimizer.step()
        seconds.append(time.perf_counter() - start)
        is_right = torch.zeros(len(labels))
        with torch.no_grad():
            for batch in parts:
                guesses = predict(batch, is_training[batch.vertices]).argmax(1)
                is_right[batch.vertices] = (guesses == labels[batch.vertices]).float()
        scores.append([float(is_right[some].mean()) for some in (~is_training & ~is_test, is_test)])
    figures = {"epoch_seconds": statistics.median(seconds), "mebibytes_before": before}
    print(json.dumps({**figures, "accuracy": max(scores, key=lambda pair: pair[0])[1]}))


if __name__ == "__main__":
    main(*sys.argv[1:])
