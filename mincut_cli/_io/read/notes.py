"""What the readers tell the user: of limits, and of all that they changed."""

import re

from mincut_cli._errors import InputError, Message, warning
from mincut_cli._io.numbers import counted
from mincut_cli._io.read.types import Counts, GraphInfo
from mincut_cli._native.layouts import Loaded

MAX_VERTICES = 2**31 - 1

_NUMBER = re.compile(r"[-+−]?(\d[\d.,'\s]*|[.,]\d+)([eE][-+]?\d+)?")
_MOST_LISTED = 6
_KEPT = {
    None: Message("each pair counts once ({duplicates:sum} adds them up)"),
    "sum": "their weights are added up",
    "max": "each pair has its greatest weight",
    "min": "each pair has its least weight",
}


def shown(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:60] + "...")


def listed(words: list[str]) -> str:
    if len(words) > _MOST_LISTED:
        words = [*words[: _MOST_LISTED - 1], f"{len(words) - _MOST_LISTED + 1} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def is_number(field: str) -> bool:
    return field.isdigit() or bool(_NUMBER.fullmatch(field))


def whole_numbers(fields: list[str]) -> list[int] | None:
    if all(field.isascii() and field.isdigit() and len(field) < 40 for field in fields):
        return [int(field) for field in fields]
    return None


def check_vertex_count(n: int, line: int | None) -> None:
    if n > MAX_VERTICES:
        raise InputError(f"{n:,} vertices are past the limit of {MAX_VERTICES:,}", None, line)
    if n < 2:
        raise InputError(f"the graph has {counted(n, 'vertex', 'vertices')}; a cut needs two")


def miscount_note(promised: int, found: int) -> str:
    return warning(f"the header promises {counted(promised, 'edge')}, but there are {found:,}")


def rounding_note(count: int, decimals: int) -> str:
    return warning(
        f"rounded {counted(count, 'weight')} to {counted(decimals, 'decimal place')}, "
        "the most that the integer range holds; cuts that nearly tie may be misjudged"
    )


def info_of(loaded: Loaded, file: str | None, format: str) -> GraphInfo:
    sizes = loaded.decimals, loaded.graph.m, Counts(*loaded.counts)
    return GraphInfo(file, format, loaded.names, *sizes, vertex_weights=loaded.vertex_weights)


def with_changes_noted(info: GraphInfo, duplicates: str | None) -> GraphInfo:
    check_vertex_count(len(info.names), None)
    counts, notes = info.counts, list(info.notes)
    if counts.merged is None:
        unknown = "repeated edges are not counted in a stream, so m is unknown; {}"
        notes.append(Message(unknown, _KEPT[duplicates]))
    elif counts.merged:
        merged = counted(counts.merged, "repeated edge")
        notes.append(Message("merged {}; {}", merged, _KEPT[duplicates]))
    if counts.loops:
        notes.append(f"dropped {counted(counts.loops, 'loop')}")
    if counts.zero_weights:
        notes.append(f"dropped {counted(counts.zero_weights, 'edge')} of weight 0")
    if counts.rounded:
        notes.append(rounding_note(counts.rounded, info.decimals))
    return info._replace(notes=tuple(notes))


def foreign(kind: str, remedy: str = "save the graph as an edge list or as CSV") -> InputError:
    return InputError(f"this is {kind}, which allmincuts does not read; {remedy}")
