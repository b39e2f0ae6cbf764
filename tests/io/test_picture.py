"""The picture: what it shows is the cactus, nothing overlaps, and its size is bounded."""

import math
import random
import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import networkx as nx
import pytest
from cli_support import EXAMPLES, ROOT, cycle_text, run
from file_support import AWKWARD, make_cactus, ring, solved, written

from mincut_cli._io.write.labels import text_width
from mincut_cli._io.write.layout import lay_out
from mincut_cli._native.answers import Cut
from mincut_cli._native.core import Context
from mincut_cli._native.layouts import Document
from mincut_cli._native.names import Names
from mincut_cli._native.writers import sketch


def balanced(cactus):
    return Cut.most_balanced(Context(), cactus, None).side_of_node


def random_blocks(rng, nodes):
    """Stars, paths, flowers and necklaces, and mixtures of them."""
    blocks, used = [], 1
    at_first, at_last = rng.choice([0, 0, 0.5, 0.95]), rng.choice([0, 0.7, 1])
    lengths = rng.choice([[1], [2], [1, 1, 2, 3, 6], [1, 2, 40]])
    while used < nodes:
        top = used - 1 if rng.random() < at_last else rng.randrange(used)
        new = min(rng.choice(lengths), nodes - used)
        blocks.append([0 if rng.random() < at_first else top, *range(used, used + new)])
        used += new
    return blocks


def random_cactus(seed, nodes):
    rng = random.Random(seed)
    extra = [int(nodes * rng.random() ** 4) for _ in range(nodes)]
    return make_cactus(2, [*range(nodes), *extra], random_blocks(rng, nodes))


def drawn(cactus, names=None):
    root = ElementTree.fromstring(written("svg", cactus, names, side=balanced(cactus)))
    return root, lambda kind: root.findall(f".//*[@class='{kind}']")


def test_a_sketch_is_a_cactus_with_every_node_and_the_cut():
    for seed in range(60):
        cactus = random_cactus(seed, random.Random(seed).choice([40, 300, 3000]))
        side = balanced(cactus)
        items, blocks, _ = sketch(
            Context(), Document(cactus, Names.range(cactus.n, 0), 0, side), 60
        )
        nodes, vertices, sides, _ = zip(*items, strict=True)
        assert (sum(nodes), sum(vertices)) == (cactus.nodes, cactus.n)
        on_side = sum(side[x] for x in cactus.node_of)
        assert sum(size for size, on in zip(vertices, sides, strict=True) if on) == on_side
        assert nx.is_tree(nx.Graph((x, -1 - b) for b, block in enumerate(blocks) for x in block))
        assert {x for block in blocks for x in block} == set(range(len(items)))
        [crossed] = [block for block in blocks if len({sides[x] for x in block}) == 2]
        for x, y in pairwise([*crossed, crossed[0]]):
            assert sides[x] == sides[y] or nodes[x] == nodes[y] == 1
        assert len(items) <= 300


def test_no_disc_overlaps_another_or_an_edge():
    for seed in range(40):
        rng = random.Random(seed)
        nodes = rng.randint(2, 45)
        radii = [rng.choice([4, 6, 6, 12, 25, 70]) for _ in range(nodes)]
        places, routes, _ = lay_out(radii, random_blocks(rng, nodes) if seed else [])
        for x, y in combinations(range(nodes), 2):
            assert abs(places[x] - places[y]) > radii[x] + radii[y], seed
        for ends, route in routes.items():
            points = [z for arc in route for z in arc.points()]
            for x in set(range(nodes)) - set(ends):
                assert min(abs(z - places[x]) for z in points) > radii[x], seed


def test_a_cycle_is_a_circle():
    _, find = drawn(ring(9))
    circles = [node.find("{*}circle") for node in find("node")]
    centres = [complex(float(c.get("cx")), float(c.get("cy"))) for c in circles]
    distances = [abs(z - sum(centres) / 9) for z in centres]
    assert math.isclose(min(distances), max(distances), abs_tol=0.3)
    assert (len(find("cycle")), len(find("cut"))) == (1, 2)


def test_small_graphs_show_names_in_nodes_sized_by_vertices():
    for seed in range(18):
        cactus = solved(seed)
        _, find = drawn(cactus)
        nodes = sorted(
            (
                float(node.find("{*}circle").get("r")),
                " ".join(t.text for t in node.findall("{*}text")).split(),
            )
            for node in find("node")
        )
        assert sorted(int(x) for _, names in nodes for x in names) == list(range(1, cactus.n + 1))
        for (r, fewer), (s, more) in pairwise(nodes):
            assert r == s or len(fewer) <= len(more)


def test_awkward_names_stay_text():
    root, find = drawn(ring(len(AWKWARD)), AWKWARD)
    shown = {node.findtext("{*}text") for node in find("node")}
    assert shown >= {*AWKWARD[:6], "two␊lines", "␀␛", "日本語", "x" * 13 + "…"}
    tags = {element.tag.split("}")[1] for element in root.iter()}
    assert tags == {"svg", "title", "g", "path", "circle", "text"}


N = 100000
HUGE = {
    "cycle": lambda: ring(N),
    "path": lambda: make_cactus(1, range(N), list(pairwise(range(N)))),
    "star": lambda: make_cactus(1, range(N), [[0, x] for x in range(1, N)]),
    "flower": lambda: make_cactus(2, range(N + 1), [[0, x, x + 1] for x in range(1, N, 2)]),
    "necklace": lambda: make_cactus(2, range(N + 1), [range(x, x + 5) for x in range(0, N, 4)]),
    "components": lambda: make_cactus(0, range(N), []),
    "mixed": lambda: random_cactus(5, N),
}


@pytest.mark.parametrize("shape", HUGE)
def test_a_huge_cactus_is_folded_into_counts(shape):
    cactus = HUGE[shape]()
    root, find = drawn(cactus)
    folded = [int(re.sub(r"\D", "", fold.findtext("{*}text"))) for fold in find("fold")]
    assert len(find("node")) + sum(folded) == cactus.nodes
    assert len(find("node")) + len(folded) <= 200
    assert int(root.get("width")) < 1800 and int(root.get("height")) < 1300


def test_the_picture_of_the_readme_is_current(tmp_path):
    run(EXAMPLES / "cables.txt", "-o", tmp_path / "cactus.svg")
    assert (tmp_path / "cactus.svg").read_bytes() == (ROOT / "docs/cactus.svg").read_bytes()


def test_the_entries_of_a_legend_keep_their_distance(tmp_path):
    run("-", "-o", tmp_path / "c.svg", input=cycle_text(30_000))
    entries = list(ElementTree.parse(tmp_path / "c.svg").getroot()[-1])
    starts = [float(re.search(r"[\d.]+", entry.get("transform"))[0]) for entry in entries]
    assert len(entries) >= 4
    for entry, (start, following) in zip(entries, pairwise(starts), strict=False):
        words = entry[-1]
        width = text_width(words.text, float(words.get("font-size")))
        assert start + float(words.get("x")) + width + 20 < following
