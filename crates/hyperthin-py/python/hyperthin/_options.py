"""Checks the options that Rust would refuse less clearly, and shows progress."""

import importlib.util
import numbers
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

Show = Callable[[str, int, int], object]
Progress = bool | Show
Size = int | float | str


@dataclass(frozen=True)
class Settings:
    epsilon: float
    size: str | None
    objective: str
    seed: int
    verify: bool
    method: str = "auto"
    constants: str = "measured"
    faults: int = 0
    certify: bool = False
    effort: int = 1
    pins: str | None = None


def whole(name: str, value: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if not 0 <= int(value) < 2**64:
        raise ValueError(f"{name} must be from 0 to 2**64 - 1, not {value}")
    return int(value)


def target(epsilon: float | None, size: Size | None) -> tuple[float, str | None]:
    if size is None:
        if not isinstance(epsilon, numbers.Real | None):
            raise TypeError(f"epsilon must be a number, not {epsilon!r}")
        return 0.3 if epsilon is None else float(epsilon), None
    if epsilon is not None:
        raise ValueError("give epsilon or size, not both")
    return 0.0, amount("size", size)


def pin_budget(pins: Size | None, epsilon: float | None, size: Size | None) -> str | None:
    if pins is not None and (epsilon, size) != (None, None):
        raise ValueError("give only one of epsilon, size and pins")
    return None if pins is None else amount("pins", pins)


def amount(name: str, size: Size) -> str:
    """A count or a share, as the command line spells it."""
    if not isinstance(size, float):
        return size if isinstance(size, str) else str(whole(name, size))
    if not 0 < size <= 1:
        raise ValueError(f"a float {name} is a share above 0 and at most 1, not {size}")
    return f"{100 * size:.12g}%"


def objective_for(objective: str | None, splitting: str | None) -> str:
    if splitting is None:
        return "spectral" if objective is None else objective
    if objective not in (None, "cut"):
        raise ValueError("a splitting function defines only cuts; leave out objective")
    return "cut"


@contextmanager
def _line() -> Iterator[Show]:
    def show(stage: str, done: int, total: int) -> None:
        line = f"{stage} {done / total:.0%}" if total else stage
        print(f"\r{line:<50}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print(f"\r{'':<50}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def _bar() -> Iterator[Show]:
    tqdm = importlib.import_module("tqdm.auto").tqdm
    with tqdm(total=1, leave=False, bar_format="{l_bar}{bar}| {elapsed}<{remaining}") as bar:

        def show(stage: str, done: int, total: int) -> None:
            if total and (total != bar.total or done < bar.n):
                bar.reset(total)
            bar.set_description(stage, refresh=bar.desc != f"{stage}: ")
            bar.update(done - bar.n if total else 0)

        yield show


@contextmanager
def shown(progress: Progress) -> Iterator[Show | None]:
    """The function to call with progress, if any. `True` shows it, with tqdm if that is there."""
    if progress is True:
        with _bar() if importlib.util.find_spec("tqdm") else _line() as show:
            yield show
    elif progress and not callable(progress):
        raise TypeError(f"progress must be a bool or a function, not {progress!r}")
    else:
        yield progress or None
