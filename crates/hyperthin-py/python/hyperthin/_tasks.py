"""Builds and runs Dask's tasks."""

import operator
import sys
import uuid
import warnings
from collections.abc import Callable
from typing import Any

from dask.delayed import delayed


def shared(value: Any) -> Any:
    """One task that holds a value for many."""
    return delayed(value, traverse=False)


def task(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Dask holds back the tasks that load data only if their name sets them apart from the rest."""
    return delayed(_run)(function, *arguments, dask_key_name=f"{name}-{uuid.uuid4().hex}")


def _run(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    finally:
        # Arrow keeps the memory that was freed, and a worker counts that against its limit.
        if arrow := sys.modules.get("pyarrow"):
            arrow.default_memory_pool().release_unused()


def total(tasks: list[Any]) -> Any:
    """Computes the sum of the tasks in a fixed tree, so that rounding never depends on timing."""

    def tree(tasks: list[Any]) -> Any:
        if len(tasks) == 1:
            return tasks[0]
        middle = len(tasks) // 2
        return delayed(operator.add)(tree(tasks[:middle]), tree(tasks[middle:]))

    with warnings.catch_warnings():
        # The names and the probes must reach the workers, and only once.
        warnings.filterwarnings("ignore", "Sending large graph")
        return tree(tasks).compute()
