"""A saved cactus as an input: whatever is legal loads, and nothing else does."""

import io
import json
import random
import zipfile

import numpy as np
import pytest
from cli_support import ROOT, run, summary
from file_support import AWKWARD, loaded, make_cactus, members, ring, solved, written
from oracle import blocks_of, family_of

from mincut_cli._errors import InputError

DATA = ROOT / "tests/data"
GOOD = {
    "format": "allmincuts-cactus",
    "version": 1,
    "lambda": 2,
    "num_cuts": 4,
    "nodes": [[1, 2], [3], [4], [5]],
    "tree_edges": [[0, 3]],
    "cycles": [[0, 1, 2]],
}


def as_json(saved):
    return written("json", saved.cactus, saved.info.names.to_list(), saved.info.decimals)


def npz_with(save=np.savez, **changes):
    good = make_cactus(2, [0, 0, 1, 2, 3], [[0, 3], [0, 1, 2]])
    arrays = dict(np.load(io.BytesIO(written("npz", good)))) | changes
    stream = io.BytesIO()
    save(stream, **{key: value for key, value in arrays.items() if value is not None})
    return stream.getvalue()


@pytest.mark.parametrize("format", ["json", "npz"])
def test_round_trip(tmp_path, format):
    for seed in range(150):
        cactus = solved(seed, 2, len(AWKWARD)) if seed else make_cactus(0, [0, 1, 0], [])
        ids = sorted(random.Random(seed).sample(range(2**62), cactus.n))
        texts = ["9", "10", *sorted(AWKWARD, key=str.encode)][: cactus.n]
        names, decimals = [None, ids, texts][seed % 3], seed % 4
        saved = loaded(tmp_path, written(format, cactus, names, decimals))
        assert saved.info.format == format
        for again in ("json", "graphml"):
            rewritten = written(
                again, saved.cactus, saved.info.names.to_list(), saved.info.decimals
            )
            assert rewritten == written(again, cactus, names, decimals)


@pytest.mark.parametrize("format", ["json", "npz"])
def test_version_1_stays_readable_and_is_what_we_write(tmp_path, format):
    fixture = DATA / f"version-1.{format}"
    assert (
        "valid, with 9 cuts of weight 0.3" in run("verify", DATA / "version-1.csv", fixture).stdout
    )
    answer = summary(fixture, "--balanced")
    assert (answer["lambda"], answer["num_cuts"], answer["cut"]["sizes"]) == (0.3, 9, [4, 4])
    run(DATA / "version-1.csv", "-o", tmp_path / fixture.name)
    assert (tmp_path / fixture.name).read_bytes() == fixture.read_bytes()


def test_any_numbering_becomes_the_canonical_one(tmp_path):
    for seed in range(200):
        rng, cactus = random.Random(seed), solved(seed, 2, 30)
        canonical = written("json", cactus)
        document = json.loads(canonical)
        order = rng.sample(range(cactus.nodes), cactus.nodes)
        document["nodes"] = [document["nodes"][x][::-1] for x in order]
        for key in ("tree_edges", "cycles"):
            blocks = [[order.index(x) for x in block[1:] + block[:1]] for block in document[key]]
            document[key] = [b[:: rng.choice([1, -1])] for b in rng.sample(blocks, len(blocks))]
        assert as_json(loaded(tmp_path, document)) == canonical
        kept = loaded(tmp_path, document, renumber=False).cactus
        assert blocks_of(kept) == document["tree_edges"] + document["cycles"]


LAYOUTS = {
    "sorted keys": json.dumps(GOOD, sort_keys=True),
    "tight": json.dumps(GOOD, separators=(",", ":")),
    "tabs and CRLF": "\r\n " + json.dumps(GOOD, indent="\t").replace("\n", "\r\n") + "\r\n",
    "byte order mark": json.dumps(GOOD).encode("utf-8-sig"),
    "UTF-16": json.dumps(GOOD).encode("utf-16"),
    "other keys": json.dumps({"x": {"nodes": [{}, [], None, True, -1.5e-9, '"]']}, "": 0} | GOOD),
    "deep": json.dumps({"x": 0} | GOOD).replace("0", "[" * 10**5 + "]" * 10**5, 1),
    "escaped key": json.dumps(GOOD).replace("nodes", "n\\u006fdes"),
    "reals": json.dumps(GOOD | {"lambda": 2.0, "cycles": [[0.0, 1.0, 2.0]]}).replace(
        "[4]", "[4e0]"
    ),
    "exponents": json.dumps(GOOD).replace(": 2,", ": 0.02" + "0" * 40 + "E+2,"),
    "quoted integers": json.dumps(GOOD | {"nodes": [["1", 2], ["3"], [4], [5]]}),
    "numpy.savez": npz_with(),
    "numpy.savez_compressed": npz_with(np.savez_compressed),
    "other dtypes": npz_with(node_of=np.array([0, 0, 1, 2, 3], ">i8"), extra=np.arange(3)),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout):
    assert json.loads(as_json(loaded(tmp_path, LAYOUTS[layout]))) == GOOD


def test_escaped_names(tmp_path):
    names = [*AWKWARD, "/\b\f\x7f\x80\u07ff\u0800\U0010ffff", -5]
    document = json.loads(written("json", ring(len(names)))) | {"nodes": [[x] for x in names]}
    saved = loaded(tmp_path, json.dumps(document).replace("/", "\\/"), renumber=False)
    assert members(saved.cactus, saved.info.names) == [[str(name)] for name in names]


@pytest.mark.parametrize("kind", ["consecutive", "gaps", "wide", "mixed", "two sides"])
def test_many_names_come_in_the_order_of_the_graph_readers(tmp_path, kind):
    rng, n = random.Random(1), 10_000
    limit = {"consecutive": n, "wide": 2**62}.get(kind, 5 * n)
    names = sorted(rng.sample(range(7, 7 + limit), n))
    if kind == "mixed":  # a saved cactus may hold names, such as "", that no edge list can
        names += sorted(["", "\0", "a\0", "x" * 70_000, "007", "-1", *(f"v{i}" for i in names)])
    elif kind == "two sides":
        names = [f"{'LR'[i % 2]}{i // 2}" for i in names]
    listed = rng.sample(names, len(names))
    document = json.loads(written("json", ring(len(names)))) | {"nodes": [[x] for x in listed]}
    saved = loaded(tmp_path, document, renumber=False)
    assert [*map(str, saved.info.names.to_list())] == [*map(str, names)]
    assert [listed[x] for x in saved.cactus.node_of] == names


BAD_JSON = [
    ({"format": "other"}, "not a saved cactus"),
    ({"version": 2, "nodes": {}}, "not version 2; upgrade"),
    ({"lambda": -2}, '"lambda" must be'),
    ({"lambda": "2"}, '"lambda" must be'),
    ({"lambda": 1e300}, '"lambda" must be'),
    ({"lambda": float("nan")}, "invalid JSON"),
    ({"lambda": 2**62}, "at most 18 digits"),
    ({"lambda": 2**62 - 1}, "too many digits"),
    ({"lambda": 0}, "no tree edges or cycles"),
    ({"lambda": 0, "nodes": [[1, 2], []], "tree_edges": [], "cycles": []}, "node 1 is empty"),
    ({"lambda": 0, "tree_edges": [], "cycles": []}, "num_cuts is 4, but should be null"),
    ({"num_cuts": 5}, "num_cuts is 5, but should be 4"),
    ({"num_cuts": None}, "num_cuts is null"),
    ({"num_cuts": -1}, '"num_cuts" must be'),
    ({"nodes": [1, 2]}, "array of arrays"),
    ({"nodes": []}, "at least two nodes"),
    ({"nodes": [[1, 2], [3], [4], [2]]}, "vertex 2 is listed twice"),
    ({"nodes": [["\n"], [3], [4], ["\n"]]}, 'vertex "\\n" is listed twice'),
    ({"nodes": [[1, 2], [3], [4], []]}, "node 3 is empty"),
    ({"nodes": [[], [3], [4], [5]]}, "not in normal form"),
    ({"nodes": [[1.5], [3], [4], [5]]}, "an integer or a string"),
    ({"nodes": [[None], [3], [4], [5]]}, "an integer or a string"),
    ({"nodes": [["\ud800"], [3], [4], [5]]}, "surrogate"),
    ({"tree_edges": [[0, 4]]}, "no node 4"),
    ({"tree_edges": [[0, 2**40]]}, "by its position"),
    ({"tree_edges": [[0, 1, 3]]}, "two ends"),
    ({"tree_edges": [[0, 1]]}, "connected cactus"),
    ({"tree_edges": [[3, 3]]}, "connected cactus"),
    ({"tree_edges": []}, "connected cactus"),
    ({"cycles": [[0, 1, 1]]}, "connected cactus"),
    ({"cycles": [[0, 1], [1, 2]]}, "cycle 0 has fewer than three"),
]
TEXT_NAMES = {"name_bytes": np.frombuffer("abcdé".encode(), "u1"), "names": None}
BAD_NPZ = [
    ({"format": None}, "not a saved cactus"),
    ({"version": 2}, "not version 2; upgrade"),
    ({"node_of": None}, 'no "node_of"'),
    ({"node_of": np.array([{}], object)}, "pickles"),
    ({"node_of": [0, 0, 1, 2, -1]}, "out of range"),
    ({"node_of": [0, 0, 1, 2, 3.0]}, "integers"),
    ({"node_of": [0, 1, 2, 3]}, "one name for each vertex"),
    ({"num_nodes": 2**31 - 1}, "connected cactus"),
    ({"decimals": 10**9}, '"decimals" must be'),
    ({"lambda": 3.0}, '"lambda" is not'),
    ({"tree_edges": [0, 3]}, "rows of two"),
    ({"cycle_start": []}, "do not span"),
    ({"cycle_start": [0, 2**60, 3]}, "fewer than three"),
    (TEXT_NAMES | {"name_start": [0, 1, 2, 3, 5, 6]}, "splits a character"),
    (TEXT_NAMES | {"name_start": [0, 1, 2, 9, 4, 6]}, "do not ascend"),
    (TEXT_NAMES | {"name_start": [1, 1, 2, 3, 4, 6]}, "do not ascend"),
    (TEXT_NAMES | {"name_start": [0, 1, 2, 3, 4, 7]}, "do not ascend"),
    (TEXT_NAMES | {"name_start": []}, "do not ascend"),
    ({"name_bytes": [97, 98, 99, 100, 255], "name_start": range(6)}, "not UTF-8"),
]
BAD = [
    *((json.dumps(GOOD | change), cause) for change, cause in BAD_JSON),
    *((npz_with(**change), cause) for change, cause in BAD_NPZ),
    (json.dumps({k: v for k, v in GOOD.items() if k != "cycles"}), 'no "cycles"'),
    (json.dumps(GOOD)[:-1] + ', "lambda": 3}', '"lambda" appears twice'),
    (json.dumps(GOOD) * 2, "more text follows"),
    (json.dumps(GOOD)[:-9], "cut short"),
    (npz_with()[:-9], "cut short"),
    (b'{"format": "\xff"}', "not a saved cactus"),
    ("3 2\n2\n1 3\n2\n", "not a saved cactus"),
]


@pytest.mark.parametrize(("data", "cause"), BAD, ids=[cause for _, cause in BAD])
def test_refusals(tmp_path, data, cause):
    with pytest.raises(InputError) as error:
        loaded(tmp_path, data)
    assert cause in error.value.cause
    assert error.value.file == str(tmp_path / "saved")


def test_a_syntax_error_names_its_line(tmp_path):
    (tmp_path / "c.json").write_bytes(written("json", ring(3)).replace(b"[2],", b"[2,],"))
    assert run("c.json", cwd=tmp_path, status=1).stderr.startswith("c.json:4: invalid JSON")


def test_an_announced_shape_allocates_nothing(tmp_path):
    stream = io.BytesIO(npz_with(node_of=None))
    with zipfile.ZipFile(stream, "a") as archive, archive.open("node_of.npy", "w") as member:
        header = {"descr": "<u4", "fortran_order": False, "shape": (10**17,)}
        np.lib.format.write_array_header_1_0(member, header)
    with pytest.raises(InputError, match="size that it announces"):
        loaded(tmp_path, stream.getvalue())


def damaged(rng, data, alphabet):
    at = rng.randrange(len(data))
    patch = bytes(rng.choices(alphabet, k=rng.choice([0, 1, 1, 1, 2])))
    return data[:at] + patch + data[at + rng.choice([len(patch), 1]) :]


def test_damaged_json_is_refused_or_read_as_python_reads_it(tmp_path):
    rng, accepted = random.Random(0), 0
    files = [written("json", solved(seed)) for seed in range(40)]
    files += [written("json", ring(9), AWKWARD[:9])] * 10
    for _ in range(3000):
        data = damaged(rng, rng.choice(files), b'0123456789[]{},:"\\ -.eu\0\xff')
        try:
            saved = loaded(tmp_path, data, renumber=False)
        except InputError:
            continue
        accepted += 1
        document = json.loads(data)
        assert blocks_of(saved.cactus) == document["tree_edges"] + document["cycles"]
        assert len(family_of(saved.cactus)) == document["num_cuts"]
        assert list(map(len, members(saved.cactus))) == list(map(len, document["nodes"]))
    assert accepted > 50


def test_damaged_npz_is_refused_or_unharmed(tmp_path):
    rng, data = random.Random(0), written("npz", ring(9), AWKWARD[:9])
    expected = as_json(loaded(tmp_path, data))
    for _ in range(1000):
        try:
            saved = loaded(tmp_path, damaged(rng, data, range(256)))
        except InputError:
            continue
        assert as_json(saved) == expected


@pytest.mark.parametrize(
    "text", ["% bip unweighted\n1 1\n1 2\n2 1\n2 2\n10 2\n", "L1 R1\nL1 R2\nL2 R1\nL2 R2\nL10 R2\n"]
)
def test_two_sided_names_keep_their_order(tmp_path, text):
    saved = tmp_path / "c.json"
    first = run("-", "-o", saved, "--cut", "-", input=text).stdout
    assert first == "L1\t0\nR1\t0\nL2\t0\nR2\t0\nL10\t1\n" == run(saved, "--cut", "-").stdout
    assert run(saved, "-o", "-").stdout == saved.read_text()
