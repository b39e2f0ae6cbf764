"""Names, edges in arrays, and the tables of vertex weights and clusters."""

import random
from array import array
from fractions import Fraction

import numpy as np
import pytest
from read_support import edges_of, flat, save

from mincut_cli._errors import InputError
from mincut_cli._io.read.edges import graph_from_edges
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.vertex_tables import ClusterLayout, read_clusters, read_vertex_weights
from mincut_cli._native.core import Context, Vertices
from mincut_cli._native.names import Names

NONE = 2**32 - 1


@pytest.mark.parametrize(
    ("names", "values", "base"),
    [
        (Names.range(3, 5), [5, 6, 7], 5),
        (Names.of_ids(array("Q", [5, 6, 7])), [5, 6, 7], 5),
        (Names.of_ids(array("Q", [2**64 - 1, 0, 1])), [2**64 - 1, 0, 1], None),
        (Names.of_ids(array("Q", [9, 2**53, 0])), [9, 2**53, 0], None),
        (Names.of_strings(["é", "", "05"]), ["é", "", "05"], None),
    ],
)
def test_names(names, values, base):
    context = Context(2, grain=1)
    assert names.to_list() == values and names.base == base
    assert names.find(context, [*map(str, values), "8", "00"]) == [0, 1, 2, None, None]
    assert names.select(context, Vertices(array("I", [2, 0]))).to_list() == values[::-2]
    assert Names.of_utf8(*names.to_utf8()).to_list() == [*map(str, values)]


@pytest.mark.parametrize("dtype", ["int32", "uint32", "int64", "uint64"])
@pytest.mark.parametrize("spread", [1, 3, 10**6])
def test_arrays_of_edges(dtype, spread):
    rng = np.random.default_rng(spread)
    ends, weights = rng.integers(300, size=(2000, 2)) * spread + 4, rng.integers(1, 99, 2000) / 10
    wanted = {}
    for (u, v), weight in zip(ends.tolist(), weights.tolist(), strict=True):
        if u != v:
            pair = (min(u, v), max(u, v))
            wanted[pair] = wanted.get(pair, 0) + Fraction(repr(weight))
    found = graph_from_edges(ends.astype(dtype), Context(3, grain=16), weights, duplicates="sum")
    found = flat(found)
    assert edges_of(found) == wanted and found.names.to_list() == np.unique(ends).tolist()


def test_arrays_with_a_vertex_count():
    found = flat(graph_from_edges(array("i", [3, 1]), Context(), array("f", [0.1]), n=5))
    assert (found.graph.n, edges_of(found)) == (5, {(1, 3): Fraction(1, 10)})


@pytest.mark.parametrize(
    ("ends", "weights", "n", "message"),
    [
        ([0, -1], None, None, "edge 0: the vertex -1 is negative"),
        ([0, 2], None, 2, "not below 2"),
        ([0, 2**40], None, 2, "not below 2"),
        ([0, 1], [float("nan")], None, "not a number"),
        ([0, 1, 1, 2], [1, -2], None, "edge 1: the weight '-2' is negative"),
        ([], None, None, "0 vertices"),
    ],
)
def test_bad_arrays(ends, weights, n, message):
    with pytest.raises(InputError, match=message):
        graph_from_edges(array("q", ends), Context(), weights and np.array(weights), n=n)


def table(folder, reader, text, names):
    path = save(folder, "table", text)
    return reader(path, Context(2, grain=1), names, ReadOptions(block_size=5))


@pytest.mark.parametrize(
    "text",
    [
        "a 1.5\nb 2\n",
        "# c\r\nb\t2\r\na\t1.5\r\nb\t2.0\r\nz\t9",
        "town;people\na;1,5\nb;2\n",
        "Weight,Label,Id\n1.5,x,a\n2,y,b\n",
        ",name,mass\n0,a,1.5\n1,b,2\n",
    ],
)
def test_vertex_weights(tmp_path, text):
    found = table(tmp_path, read_vertex_weights, text, Names.of_strings(["a", "b"]))
    assert (found.weights.values.tolist(), found.decimals) == ([15, 20], 1)
    assert bool(found.notes) == ("z" in text or "," in text[:7])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "table: the file is empty"),
        ("7 1\n", "table: the vertex '1' has no weight, nor have 1 more"),
        ("1 1\n", "table: the vertex '2' has no weight"),
        ("1 1\n2 1\n\n1 2\n", "table:4: the vertex '1' has another weight on line 1"),
        ("1 1\n2 -1\n", "table:2: the weight '-1' is negative$"),
        ("town,lat,people\n1,50.5,\n2,51.5,\n", "no column seems to hold weights"),
        ("1\n2\n", "table:1: the line has 1 field, not 2"),
    ],
)
def test_bad_vertex_weights(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        table(tmp_path, read_vertex_weights, text, Names.range(2, 1))


def test_clusters(tmp_path):
    text = "node_id,cluster_id\n3,red\n9,blue\n1,blue\n3,red\n"
    found = table(tmp_path, read_clusters, text, Names.range(3, 1))
    assert found.labels.to_list() == ["blue", "red"]
    assert found.cluster_of.values.tolist() == [0, NONE, 1]
    assert (found.absent.to_list(), found.absent_cluster_of.values.tolist()) == ([9], [0])
    with pytest.raises(InputError, match="table:6: the vertex '9' has another cluster on line 3"):
        table(tmp_path, read_clusters, text + "9,red\n", Names.range(3, 1))


def clusters_in(folder, text, names=Names.range(6, 1), **layout):  # noqa: B008
    path, options = save(folder, "table", text), ReadOptions(block_size=5)
    found = read_clusters(path, Context(2, grain=1), names, options, ClusterLayout(**layout))
    numbers = found.cluster_of.values.tolist()
    assert {*numbers} - {NONE} == {*range(len(found.labels))} and not len(found.absent)
    return "".join(
        "-" if k == NONE else "abcdef"[[*dict.fromkeys(numbers)].index(k)] for k in numbers
    )


def table_of(form, header=""):
    return header + "".join(form.format(v=v, c=v // 4, i=v - 1) + "\n" for v in range(1, 7))


@pytest.mark.parametrize(
    "text",
    [
        table_of("{v}\t{c}"),
        table_of("{v}\t{c}a", "node_id\tcluster_id\n"),
        table_of("{c} {v}"),
        table_of("{v} {c} 0.{v}", "# node module flow\n"),
        table_of("{v},n{v},{c}", "id,name,label\n"),
        table_of("{v},{v}00,{c}", ",n_genes,leiden_0.5\n"),
        table_of("{i},{v},{c}", ",gene,zone\n"),
        table_of("{i},0.{v},z{c},{v}", "row,score,zone,gene\n"),
        table_of("{c}"),
        table_of("{c}", "leiden\n"),
        table_of("z{c}"),
        "1 2 3\n4 5 6\n",
        "6,5,4\n3,1,2\n",
        "[1, 2, 3]\n[4, 5, 6]\n",
        "{'1', '2', '3'}\n{'4', '5', '6'}\n",
        "(1, 2, 3)\n(4, 5, 6)\n",
        "1: 1 2 3\n2: 4 5 6\n3:\n",
        "Cluster 0: [1, 2, 3]\nCluster 1: [4, 5, 6]\n",
        "west,1,2,3\neast,4,5,6\n",
        "0 1 2 3\n1 4 5 6\n",
        table_of("{v},0.{v}5,{c}", "node,clustering,zone\n"),
    ],
)
def test_layouts_of_clusters(tmp_path, text):
    assert clusters_in(tmp_path, text) == "aaabbb"


@pytest.mark.parametrize("label", ["-1", "NA", "", "nan", f"{-1:.18e}"])
@pytest.mark.parametrize("delimiter", ",\t")
def test_labels_that_mean_no_cluster(tmp_path, label, delimiter):
    labels = [5, 5, label, 7, 7, label, label]
    text = "".join(f"{v}{delimiter}{x}\n" for v, x in enumerate(labels, 1))
    assert clusters_in(tmp_path, text) == "aa-cc-"
    for header in ("", "cluster\n", "# comment\r\n"):
        text = header + "".join(f"{x}\n" for x in [label, *labels[1:6]])
        assert clusters_in(tmp_path, text) == "-b-cc-"
    assert not label or clusters_in(tmp_path, f"x: 1 2\n{label}: 3 6\ny: 4 5\n") == "aa-cc-"


def test_the_layout_of_clusters_can_be_named(tmp_path):
    text = table_of("{v},{c},x", "gene,coarse,fine\n").replace("6,1,x", "6,1,y")
    with pytest.raises(InputError, match=r"cluster_columns='gene,coarse'.*'gene,fine'"):
        clusters_in(tmp_path, text)
    assert clusters_in(tmp_path, text, columns=("gene", "3")) == "aaaaab"
    assert clusters_in(tmp_path, "1 2\n3 4\n6\n", format="lists") == "aabb-d"
    assert clusters_in(tmp_path, table_of("{v},0.{v}5,", "gene,score,leiden\n")) == "------"
    assert clusters_in(tmp_path, "1\n2 3 4\n5 6\n") == "abbbcc"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n# c\n", "the file is empty"),
        ("node,cluster\n", "the table is empty"),
        ("a,1\nb,1\nc,2\n", "no member of a cluster is a vertex: they have names like 'a'"),
        ("a,1\nb,2\nc,3\n", "no member of a cluster is a vertex"),
        ("0\n0\n1\n", "there are 3 labels, one a line, for 6 vertices"),
        ("gene,score\n1,0.51\n2,0.25\n", "no column seems to hold clusters"),
        ("0 0 0 1 1 1\n", "write one label a line"),
        ("1 2 3\n3 4 5 6\n", "2: the"),
    ],
)
def test_bad_clusters(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        clusters_in(tmp_path, text)


@pytest.mark.parametrize("seed", range(4))
def test_a_buried_clustering_is_found_or_refused(tmp_path, seed):
    rng, found = random.Random(seed), 0
    for _ in range(30):
        names = rng.choice([[*map(str, range(1, 41))], sorted(f"g{v}" for v in range(40))])
        order, labels = rng.sample(range(40), 40), [rng.randrange(5) for _ in names]
        decoys = [
            (rng.choice(["", "id", "row"]), range(40)),
            ("n_genes", [rng.randrange(500, 900) for _ in names]),
            ("score", [rng.random() for _ in names]),
            ("batch", [rng.choice("xy") for _ in names]),
            ("sample", ["s"] * 40),
        ]
        columns = [
            (rng.choice(["node", "gene", "cell"]), [names[v] for v in order]),
            (rng.choice(["cluster", "leiden", "label", "zone"]), [labels[v] for v in order]),
            *rng.sample(decoys, rng.randint(1, 3)),
        ]
        rng.shuffle(columns)
        rows = zip(*([heading, *cells] for heading, cells in columns), strict=True)
        text = "".join(",".join(map(str, row)) + "\n" for row in rows)
        try:
            given = table(tmp_path, read_clusters, text, Names.of_strings(names))
        except InputError as error:
            assert "cluster_columns=" in str(error)
        else:
            assert [given.labels[k] for k in given.cluster_of.values] == labels, text
            found += 1
    assert found > 20


def test_the_columns_of_vertex_weights(tmp_path):
    names = Names.of_strings(["a", "b"])
    found = table(tmp_path, read_vertex_weights, "id,lat,town,people\n1,.5,a,7\n2,.6,b,9\n", names)
    assert found.weights.values.tolist() == [7, 9]
    path = save(tmp_path, "table", "town,people,area\na,7,1\nb,9,2\n")
    with pytest.raises(InputError, match="vertex_weight_columns='town,area'"):
        read_vertex_weights(path, Context(1), names)
    found = read_vertex_weights(path, Context(1), names, columns=("town", "area"))
    assert found.weights.values.tolist() == [1, 2]
