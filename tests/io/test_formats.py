"""Each format, opened with its real reader."""

import io
import json
import os
import random
import shutil
import subprocess
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from xml.etree import ElementTree

import igraph
import jsonschema
import networkx as nx
import numpy as np
import pydot
import pytest
from cli_support import ROOT
from file_support import AWKWARD, make_cactus, members, ring, solved, written
from oracle import blocks_of, family_of

from mincut_cli._io.numbers import decimal_text
from mincut_cli._io.write import FORMATS, format_of, write_cactus
from mincut_cli._native.core import Context
from mincut_cli._native.layouts import Document
from mincut_cli._native.names import Names

SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "docs/cactus.schema.json").read_text()))
COMPONENTS = make_cactus(0, [0, 1, 0, 2], [])
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def weighted_edges(cactus):
    edges = {}
    for block in blocks_of(cactus):
        for x, y in pairwise([*block, block[0]]):
            edges[min(x, y), max(x, y)] = cactus.lambda_ / (1 if len(block) == 2 else 2)
    return edges


def test_json_holds_the_cactus_and_fits_the_schema():
    SCHEMA.check_schema(SCHEMA.schema)
    for cactus in [COMPONENTS, *map(solved, range(100))]:
        document = json.loads(written("json", cactus))
        SCHEMA.validate(document)
        assert document["lambda"] == cactus.lambda_
        assert document["num_cuts"] == (len(family_of(cactus)) if cactus.lambda_ else None)
        assert document["nodes"] == members(cactus, range(1, cactus.n + 1))
        assert document["tree_edges"] + document["cycles"] == blocks_of(cactus)


@pytest.mark.parametrize(
    "change",
    [{"version": 2}, {"cycles": [[0, 1]]}, {"tree_edges": [[0, 1, 2]]}, {"num_cuts": None}],
)
def test_schema_refuses(change):
    assert not SCHEMA.is_valid(json.loads(written("json", ring(3))) | change)


def test_names_are_numbers_only_if_every_reader_holds_them_exactly():
    def names_in(names):
        return [name for [name] in json.loads(written("json", ring(len(names)), names))["nodes"]]

    rng = random.Random(1)
    borders = [10**power + step for power in range(20) for step in (-1, 0, 1)]
    ids = [*borders, *(rng.getrandbits(rng.randint(1, 64)) for _ in range(5000)), 2**64 - 1]
    small = [*range(20000), *(i for i in ids if i < 2**53), 2**53 - 1]
    assert names_in(small) == small
    assert names_in(ids) == list(map(str, ids))
    assert names_in([0, 1, 2**53]) == ["0", "1", str(2**53)]
    assert names_in(["0", "1", "2"]) == [0, 1, 2]
    assert names_in(["0", "1", "02"]) == ["0", "1", "02"]
    assert names_in(AWKWARD) == AWKWARD


@pytest.mark.parametrize("weight", [1, 7, 10, 30, 1200, 123456789012345678, 2**62 - 1])
def test_lambda_is_exact(weight):
    for decimals in (0, 1, 2, 3, 18, 19, 40):
        text = written("json", make_cactus(weight, [0, 1], [[0, 1]]), decimals=decimals)
        spelled = json.loads(text, parse_float=str, parse_int=str)["lambda"]
        assert Fraction(Decimal(spelled)) == Fraction(weight, 10**decimals)
        assert spelled == decimal_text(weight, decimals)
        assert not ("." in spelled and spelled.endswith("0"))


def test_graphml_in_networkx_and_igraph(tmp_path):
    for cactus in [COMPONENTS, *map(solved, range(60))]:
        path = tmp_path / "cactus.graphml"
        path.write_bytes(written("graphml", cactus))
        positions = [",".join(map(str, node)) for node in members(cactus)]
        names = members(cactus, range(1, cactus.n + 1))

        graph = nx.read_graphml(path, node_type=int)
        assert list(graph) == list(range(cactus.nodes))
        assert [text or "" for _, text in graph.nodes("containedVertices")] == positions
        assert [json.loads(text) for _, text in graph.nodes("names")] == names
        assert [size for _, size in graph.nodes("size")] == list(map(len, names))
        assert {(x, y): w for x, y, w in graph.edges(data="weight")} == weighted_edges(cactus)

        graph = igraph.Graph.Read_GraphML(str(path))
        assert graph.vs["containedVertices"] == positions
        assert {edge.tuple: edge["weight"] for edge in graph.es} == weighted_edges(cactus)


def test_graphml_keeps_the_key_ids_of_viecut():
    root = ElementTree.fromstring(written("graphml", ring(3, lambda_=30), decimals=2))
    assert [e.text for e in root.findall(".//{*}node/{*}data[@key='containedVertices']")] == list(
        "012"
    )
    assert [e.text for e in root.findall(".//{*}edge/{*}data[@key='weight']")] == ["0.15"] * 3


def test_graphml_keeps_awkward_names(tmp_path):
    path = tmp_path / "cactus.graphml"
    path.write_bytes(written("graphml", ring(len(AWKWARD)), AWKWARD))
    by_networkx = [text for _, text in nx.read_graphml(path).nodes("names")]
    for lists in (by_networkx, igraph.Graph.Read_GraphML(str(path)).vs["names"]):
        assert [name for text in lists for name in json.loads(text)] == AWKWARD


def parse_dot(data):
    [graph] = pydot.graph_from_dot_data(data.decode())
    nodes = [node for node in graph.get_nodes() if node.get_name().isdigit()]
    names = [json.loads(node.get("names")[1:-1].replace('\\"', '"')) for node in nodes]
    return nodes, names, graph.get_edges()


@pytest.mark.filterwarnings("ignore:.*deprecated")
def test_dot_in_pydot():
    for cactus in [COMPONENTS, *map(solved, range(9))]:
        _, names, edges = parse_dot(written("dot", cactus))
        assert names == members(cactus, range(1, cactus.n + 1))
        ends = (sorted(map(int, (e.get_source(), e.get_destination()))) for e in edges)
        capacities = (float(e.get("capacity")) for e in edges)
        assert dict(zip(map(tuple, ends), capacities, strict=True)) == weighted_edges(cactus)
    assert parse_dot(written("dot", ring(len(AWKWARD)), AWKWARD))[1] == [[x] for x in AWKWARD]


@pytest.mark.filterwarnings("ignore:.*deprecated")
def test_dot_marks_the_cut():
    nodes, _, edges = parse_dot(written("dot", ring(5), side=bytes([0, 1, 1, 0, 0])))
    assert [node.get_name() for node in nodes if node.get("fillcolor")] == ["1", "2"]
    assert [edge.get_source() for edge in edges if edge.get("color")] == ["0", "2"]


def graphviz_nodes(data):
    unchecked = os.environ | {"LD_PRELOAD": ""}  # `make sanitize` is not meant for Graphviz
    done = subprocess.run(
        ["dot", "-Tjson"], input=data, env=unchecked, capture_output=True, check=True, timeout=60
    )
    assert b"rror" not in done.stderr
    return json.loads(done.stdout)["objects"]


@needs_graphviz
def test_graphviz_shows_names_as_text():
    nodes = graphviz_nodes(written("dot", ring(len(AWKWARD)), AWKWARD))
    assert [name for node in nodes for name in json.loads(node["names"])] == AWKWARD
    shown = [[step["text"] for step in node.get("_ldraw_", []) if "text" in step] for node in nodes]
    assert shown[:7] == [[name.replace("\n", "␊")] for name in AWKWARD[:7]]


@needs_graphviz
def test_graphviz_reads_a_giant_node():
    cactus = make_cactus(1, [0] * 20000 + [1], [[0, 1]])
    giant, _ = graphviz_nodes(written("dot", cactus))
    assert json.loads(giant["names"]) == list(range(1, 20001))
    assert giant["label"] == "20000 vertices"


def test_npz_in_numpy():
    for cactus in [COMPONENTS, *map(solved, range(30))]:
        arrays = np.load(io.BytesIO(written("npz", cactus, decimals=1)), allow_pickle=False)
        assert (arrays["format"], arrays["version"]) == ("allmincuts-cactus", 1)
        assert arrays["lambda"] == cactus.lambda_ / 10
        assert arrays["scaled_lambda"] * 10 == cactus.lambda_ * 10 ** int(arrays["decimals"])
        assert arrays["num_cuts"] == (len(family_of(cactus)) if cactus.lambda_ else -1)
        assert arrays["num_nodes"] == cactus.nodes
        assert arrays["node_of"].tolist() == cactus.node_of.tolist()
        assert arrays["names"].tolist() == list(range(1, cactus.n + 1))
        cycles = [arrays["cycle_nodes"][a:b].tolist() for a, b in pairwise(arrays["cycle_start"])]
        assert arrays["tree_edges"].tolist() + cycles == blocks_of(cactus)

    arrays = np.load(io.BytesIO(written("npz", ring(len(AWKWARD)), AWKWARD)))
    text = arrays["name_bytes"].tobytes()
    assert [text[a:b].decode() for a, b in pairwise(arrays["name_start"])] == AWKWARD


@pytest.mark.parametrize("format", FORMATS)
def test_bytes_do_not_depend_on_threads_or_chunks(format):
    giant = make_cactus(1, [v % 7 // 6 for v in range(3000)], [[0, 1]])
    cacti = [
        giant,
        ring(300),
        *(solved(seed, 2, 40) for seed in range(4 if format == "svg" else 50)),
    ]
    for cactus in cacti:
        expected = written(format, cactus)
        for threads, grain in ((1, 1), (3, 1), (2, 5)):
            assert written(format, cactus, context=Context(threads, grain=grain)) == expected


class Trickle(io.RawIOBase):
    """A raw stream that cannot seek, takes a little at a time, and breaks when it is full."""

    def __init__(self, room):
        self.data, self.room = bytearray(), room

    def write(self, data):
        if len(self.data) >= self.room:
            raise BrokenPipeError
        self.data += data[:1000]
        return min(len(data), 1000)


@pytest.mark.parametrize("format", FORMATS)
def test_streams_that_take_a_part_or_fail(format):
    cactus, names, context = ring(30000), Names.range(30000, 1), Context(3, grain=500)
    expected, stream = written(format, cactus), Trickle(room=10**9)
    write_cactus(context, stream, format, Document(cactus, names))
    assert stream.data == expected
    with pytest.raises(BrokenPipeError):
        write_cactus(context, Trickle(room=len(expected) // 2), format, Document(cactus, names))


def test_format_of():
    paths = ["c.json", "C.JSON.GZ", "a.b/c.graphml.zst", "c.gv", "c.npz", "c.svg", "c.gz", "json"]
    assert list(map(format_of, paths)) == [
        "json",
        "json",
        "graphml",
        "dot",
        "npz",
        "svg",
        None,
        None,
    ]
