"""Warnings, and the library's messages with Python's arguments in place of the command's flags."""

import re
import shlex
import sys
import warnings
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from types import FrameType

_READING = re.compile(r"^(  for .*?: )(--[a-z].*)$", re.MULTILINE)
_FLAG = re.compile(
    r"(?<!\S)--([a-z]+-column|skip-lines|format|method|vertices|edges|rank|clusters|size|epsilon"
    r"|splitting)\b"
)
_SWITCHES = {
    "header": ("header", True),
    "no_header": ("header", False),
    "no_comments": ("comments", False),
    "transpose": ("transpose", True),
}


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warns at the first line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def _arguments(flags: str, labels: Sequence[Hashable]) -> str:
    found: dict[str, list[object]] = {}
    words = iter(shlex.split(flags))
    for word in words:
        flag, is_joined, text = word.removeprefix("--").partition("=")
        name = flag.replace("-", "_")
        value: object
        if name in _SWITCHES:
            name, value = _SWITCHES[name]
        else:
            value = text = text if is_joined else next(words)
            if name == "skip_lines":
                value = int(text)
            elif name.endswith("_column") and text.isdigit() and labels:
                value = labels[int(text) - 1]
        found.setdefault(name, []).append(value)
    return ", ".join(f"{name}={all[0] if len(all) == 1 else all!r}" for name, all in found.items())


def in_python(message: str, labels: Sequence[Hashable] = ()) -> str:
    """`labels` are those of a data frame, whose columns are never given by number."""
    message = _READING.sub(lambda line: line[1] + _arguments(line[2], labels), message)
    message = message.replace("--largest-component", "largest_component=True")
    return _FLAG.sub(lambda flag: flag[1].replace("-", "_"), message)


@contextmanager
def python_errors(labels: Sequence[Hashable] = ()) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(in_python(str(error), labels)) from None
