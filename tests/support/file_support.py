"""Cacti as files, for the tests of the formats."""

import io
import json
from array import array
from itertools import accumulate

from graphs import native, random_graph
from solver_support import find_cactus

from mincut_cli._io.read.saved import load_cactus
from mincut_cli._io.read.source import Source
from mincut_cli._io.write import write_cactus
from mincut_cli._native.core import Cactus, Context
from mincut_cli._native.layouts import Document
from mincut_cli._native.names import Names

AWKWARD = [
    *('say "hi"', "<b>&amp;</b>", "]]>", "back\\", '\\"', "\\N", "two\nlines", "a\r\tb", "a,b"),
    *("\x00\x1b", "\ufffe\uffff", "\ufffd", "日本語", "🙂", "=1+1", " ", "", "007", "x" * 20000),
]


def solved(seed, least=2, most=12):
    n, edges = random_graph(seed, least, most)
    return find_cactus(native(n, edges), Context())


def make_cactus(lambda_, node_of, blocks, nodes=None):
    cycles = [block for block in blocks if len(block) > 2]
    return Cactus(
        lambda_,
        nodes or max(node_of) + 1,
        array("I", node_of),
        array("I", [x for block in blocks if len(block) == 2 for x in block]),
        array("Q", accumulate(map(len, cycles), initial=0)),
        array("I", [x for cycle in cycles for x in cycle]),
    )


def ring(n, lambda_=2):
    return make_cactus(lambda_, range(n), [range(n)])


def members(cactus, names=None):
    """For each node, its vertices, or their entries in `names`."""
    nodes = [[] for _ in range(cactus.nodes)]
    for v, x in enumerate(cactus.node_of):
        nodes[x].append(v if names is None else names[v])
    return nodes


def written(format, cactus, names=None, decimals=0, side=None, context=None):
    """The file's bytes. `names` is a list, and 1..n by default."""
    if names is None:
        names = Names.range(cactus.n, 1)
    elif isinstance(names[0], str):
        names = Names.of_strings(names)
    else:
        names = Names.of_ids(array("Q", names))
    stream = io.BytesIO()
    write_cactus(context or Context(), stream, format, Document(cactus, names, decimals, side))
    return stream.getvalue()


def loaded(folder, data, **settings):
    """Load bytes, text, or a value to be saved as JSON."""
    data = data if isinstance(data, str | bytes) else json.dumps(data)
    path = folder / "saved"
    path.unlink(missing_ok=True)  # truncating makes some file systems wait for the disk
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    with Source(str(path)) as source:
        return load_cactus(source, Context(), **settings)
