"""The arguments that say how input is read, which every function takes."""

import inspect
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, TypedDict, TypeVar

from ._options import whole

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Reading(TypedDict, total=False):
    format: str | None
    edge_column: Hashable | list[Hashable]
    vertex_column: Hashable
    weight_column: Hashable
    direction_column: Hashable
    list_column: Hashable
    tail_column: Hashable
    head_column: Hashable
    ignore_column: Hashable | list[Hashable]
    separator: str | None
    list_separator: str | None
    header: bool | None
    skip_lines: int
    comments: bool
    missing: str | list[str] | None
    decimal: str | None
    transpose: bool | None
    largest_component: bool | None


_DOC = """
How `data` is read:
    edge_column: The column of a table that names each row's edge, or a list of such columns.
    vertex_column: The column that names its vertex. Common headings need no argument.
    weight_column: The column with the edge's weight.
    direction_column: The column that says "tail" or "head".
    transpose: Whether to exchange the vertices and the edges of a matrix or a file.
    largest_component: Whether to keep only the connected component with the most vertices.
    format: A file's format, where its name and content do not tell.
    **reading: The command's other flags for reading: list_column, tail_column, head_column,
        ignore_column, separator, list_separator, header, skip_lines, comments, missing, decimal.
"""
_SHOWN = (
    "edge_column",
    "vertex_column",
    "weight_column",
    "direction_column",
    "transpose",
    "largest_component",
    "format",
)
_SEVERAL = ("edge_column", "ignore_column", "missing")


@dataclass(frozen=True)
class Options:
    """A checked `Reading`, as the native module takes it once all columns are texts."""

    format: str | None = None
    edge_column: tuple[Hashable, ...] = ()
    vertex_column: Hashable = None
    weight_column: Hashable = None
    direction_column: Hashable = None
    list_column: Hashable = None
    tail_column: Hashable = None
    head_column: Hashable = None
    ignore_column: tuple[Hashable, ...] = ()
    separator: str | None = None
    list_separator: str | None = None
    header: bool | None = None
    skip_lines: int = 0
    comments: bool = True
    missing: tuple[str, ...] = ()
    decimal: str | None = None
    transpose: bool | None = None
    largest_component: bool = False
    is_shard: bool = False

    @classmethod
    def of(cls, reading: Mapping[str, Any]) -> "Options":
        if unknown := reading.keys() - Reading.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        given = {name: value for name, value in reading.items() if value is not None}
        for name in given.keys() & _SEVERAL:
            is_several = isinstance(given[name], list | tuple)
            given[name] = tuple(given[name]) if is_several else (given[name],)
        options = cls(**given)
        whole("skip_lines", options.skip_lines)
        if options.decimal not in (None, "point", "comma"):
            raise ValueError(f'decimal must be "point" or "comma", not {options.decimal!r}')
        ends = options.tail_column, options.head_column
        if ends.count(None) == 1:
            raise ValueError("tail_column and head_column go together")
        ways = ends[0], options.list_column
        if sum(way is not None for way in (*ways, options.vertex_column)) > 1:
            raise ValueError("give only one of vertex_column, list_column and tail_column")
        if options.direction_column is not None and ways != (None, None):
            raise ValueError("direction_column goes with vertex_column")
        return replace(options, missing=tuple(map(str, options.missing)))

    def columns(self) -> list[Hashable]:
        found: list[Hashable] = []
        self.with_columns(lambda _, column: found.append(column))
        return found

    def with_columns(self, change: Callable[[str, Hashable], Hashable]) -> "Options":
        changes: dict[str, Any] = {}
        for name, value in vars(self).items():
            if name.endswith("_column") and name in _SEVERAL:
                changes[name] = tuple(change(name, column) for column in value)
            elif name.endswith("_column") and value is not None:
                changes[name] = change(name, value)
        return replace(self, **changes)

    def with_whole_names(self) -> "Options":
        """A cell of the `vertex_column` is one name, unless a `list_separator` is given."""
        if self.vertex_column is None or self.list_separator is not None:
            return self
        return replace(self, list_separator="none")

    def given(self) -> list[str]:
        """The arguments that differ from their defaults. Some are free to pass with any input."""
        free = (
            "format",
            "largest_component",
            "is_shard",
            *(() if self.transpose else ("transpose",)),
        )
        named = (field for field in fields(self) if field.name not in free)
        return [field.name for field in named if getattr(self, field.name) != field.default]

    def refuse_for(self, kind: str, but: tuple[str, ...] = ()) -> None:
        if unused := [name for name in self.given() if name not in but]:
            raise TypeError(f"{unused[0]} does not apply to {kind}")


def readable(function: _Function) -> _Function:
    """Has `help` show the signature without annotations, and the arguments behind `**reading`."""
    signature = inspect.signature(function)
    shown = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
    if shown[-1].name == "reading":
        keyword = inspect.Parameter.KEYWORD_ONLY
        shown[-1:-1] = [inspect.Parameter(n, keyword, default=None) for n in _SHOWN]
        function.__doc__ = inspect.cleandoc(function.__doc__ or "") + "\n" + _DOC
    vars(function)["__signature__"] = inspect.Signature(shown)
    return function
