"""Loads a saved cactus, and trusts nothing in it."""

import json
import re
from typing import NamedTuple

from mincut_cli._errors import InputError
from mincut_cli._io.read.source import SAMPLE, Source
from mincut_cli._io.read.types import GraphInfo
from mincut_cli._native import saved as native
from mincut_cli._native.core import Cactus, Context


class Saved(NamedTuple):
    info: GraphInfo
    cactus: Cactus


def holds_cactus(source: Source) -> bool:
    head = source.peek(SAMPLE)
    if head.startswith(b"PK\3\4"):
        return head[30:40] == b"format.npy"
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        head = head.decode("utf-16", "ignore").encode()
    text = head.removeprefix(b"\xef\xbb\xbf").lstrip()
    if not text.startswith(b"{") or not text[1:].lstrip().startswith(b'"'):
        return False
    return bool(re.search(rb'allmincuts-cactus|"(tree_edges|cycles)"|"nodes"\s*:\s*\[\s*\[', text))


def load_cactus(source: Source, context: Context, *, renumber: bool = True) -> Saved:
    """Read JSON or npz. Raise InputError for anything but a cactus in normal form.

    Nodes get their canonical numbers, so that answers do not depend on how the file has them,
    unless `renumber` is off.
    """
    data = source.read()
    if data.startswith(b"PK"):
        from mincut_cli._io.read.npz import read_npz

        format, (cactus, names, decimals, num_cuts) = "npz", read_npz(data)
    else:
        format = "json"
        cactus, names, decimals, num_cuts = native.parse_json(context, _as_utf8(data))
    del data
    native.validate(context, cactus, names, num_cuts, renumber)
    if cactus.lambda_ % 2 and len(cactus.cycle_nodes):
        cactus, decimals = _with_one_more_decimal(cactus), decimals + 1
    return Saved(GraphInfo(source.name, format, names, decimals), cactus)


def _as_utf8(data: bytes) -> bytes:
    """Windows tools save JSON with a byte order mark, or as UTF-16."""
    encoding = json.detect_encoding(data)
    if encoding == "utf-8" and data.isascii():
        return data
    try:
        return data.decode(encoding).encode()
    except UnicodeError:
        raise InputError(
            "this is not a saved cactus; it is neither Unicode text nor .npz"
        ) from None


def _with_one_more_decimal(cactus: Cactus) -> Cactus:
    """A cycle's edges weigh λ/2, which must be a whole number of units."""
    if cactus.lambda_ * 10 >= 2**62:
        raise InputError("half of lambda, the weight of a cycle's edge, has too many digits")
    blocks = cactus.tree_edges, cactus.cycle_start, cactus.cycle_nodes
    return Cactus(cactus.lambda_ * 10, cactus.nodes, cactus.node_of, *blocks)
