"""A streamed graph gives the answers of the same graph in memory."""

import random
from itertools import combinations, pairwise
from operator import attrgetter

import pytest
from graphs import metis_text, random_graph
from oracle import brute_force, by_flows, family_of
from stream_support import (
    NAMES,
    WEIGHTS,
    assert_same,
    blown_up,
    in_memory,
    lines_of,
    saved,
    settings_for,
    several_components,
    social_rows,
    streamed,
    table,
)

from mincut_cli._errors import InputError, TooLittleMemory

RULES = (None, "sum", "max", "min")
facts = attrgetter("m", "counts", "notes")


@pytest.mark.parametrize("duplicates", RULES)
def test_edge_lists_against_brute_force(tmp_path, duplicates):
    for seed in range(150):
        n, edges = random_graph(seed)
        rng = random.Random(seed)
        weighted = max(edges.values()) > (20 if duplicates == "sum" else 1)
        text = table(lines_of(edges, rng, duplicates, weighted), weight=weighted and str)
        options = {"duplicates": duplicates, "format": "edgelist", "header": False}
        cactus = streamed(saved(tmp_path, text), settings_for(seed), **options).cactus
        assert (cactus.lambda_, family_of(cactus)) == brute_force(n, edges), seed


def test_graphs_with_dense_parts_against_flows(tmp_path):
    dropped = 0
    for seed in range(60):
        n, edges = blown_up(seed)
        expected, rule = by_flows(n, edges), RULES[seed % 3]
        rows = lines_of(edges, random.Random(seed), rule)
        for path, options in (
            (saved(tmp_path, table(rows)), {"duplicates": rule}),
            (saved(tmp_path, metis_text(n, edges), "g.metis"), {}),
        ):
            found = streamed(path, settings_for(seed), **options)
            assert (found.cactus.lambda_, family_of(found.cactus)) == expected, seed
            dropped += found.edges.m < len(edges) / 2
    assert dropped > 60


@pytest.mark.parametrize("names", NAMES)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_names_and_weights(tmp_path, names, weights):
    for seed in range(16):
        _, edges = blown_up(seed) if seed % 3 else random_graph(seed, 3, 30)
        rng, rule = random.Random(seed), RULES[seed % 4]
        path = saved(tmp_path, table(lines_of(edges, rng, rule), NAMES[names], WEIGHTS[weights]))
        # A small budget makes the passes read the file again; a larger one lets them spool it.
        budget = rng.choice([1 << 15, 1 << 22])
        settings = settings_for(
            seed, wants_degrees=True, needs_degrees=seed > 11, fixed_bytes=budget
        )
        found = streamed(path, settings, duplicates=rule, header=False)
        assert_same(found, in_memory(path, duplicates=rule, header=False))
        assert found.has_degrees or not settings.needs_degrees


@pytest.mark.parametrize("largest", [False, True])
def test_components(tmp_path, largest):
    for seed in range(80):
        n, edges = several_components(seed)
        rows = lines_of(edges, random.Random(seed))
        for path in saved(tmp_path, table(rows)), saved(tmp_path, metis_text(n, edges), "g.metis"):
            settings = settings_for(seed, largest_component=largest, wants_degrees=True)
            found, expected = streamed(path, settings), in_memory(path, largest)
            assert_same(found, expected)
            assert (found.cactus.lambda_ > 0) == largest
            assert found.info.m is None or found.info.notes == expected.info.notes


@pytest.mark.parametrize("duplicates", RULES)
def test_metis_with_repeats_loops_and_decimals(tmp_path, duplicates):
    for seed in range(60):
        n, edges = blown_up(seed)
        rng, spell = random.Random(seed), [None, *WEIGHTS.values()][seed % 5]
        rows, lines = lines_of(edges, rng, duplicates, bool(spell)), [[] for _ in range(n)]
        for u, v, w in rows:
            for a, b in {(u, v), (v, u)}:
                lines[a] += [str(b + 1), *([spell(w)] if spell else [])]
        text = f"{n} {sum(u != v for u, v, _ in rows)} {11 if spell else 10}\n"
        text += "".join(f"{v % 4} {' '.join(line)}\n" for v, line in enumerate(lines))
        # A comment long enough that the end of the compressed text is not in sight.
        path = saved(tmp_path, text + f"%{' ' * 600_000}\n" * (seed < 10), "g.metis", seed < 10)
        options = {"duplicates": duplicates, "unweighted": seed % 7 == 0, "vertex_weights": True}
        found = streamed(path, settings_for(seed, wants_degrees=True), block_size=200, **options)
        expected = in_memory(path, **options)
        assert_same(found, expected)
        assert facts(found.info) == facts(expected.info)
        assert found.info.vertex_weights.values == expected.info.vertex_weights.values


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate real symmetric\n5 5 4\n2 1 .5\n3 2 1\n3 1 1\n4 3 2\n",
        "p sp 9000000 3\na 1 2 4\na 2 8999999 4\na 8999999 1 4\n",
        "% bip unweighted\n1 1\n1 2\n2 1\n2 2\n3 2\n",
        "% sym positive\n1 2\n1 2\n2 3\n3 1\n",
        "4 4\n0 1\n1 2\n2 3\n3 0\n",
        "1 2\n2 3\n3 1\n3 4\n",
        "Source,Weight,Target\na,1.5,b\nb,1.5,c\n",
    ],
)
def test_other_formats(tmp_path, text):
    path = saved(tmp_path, text, "g.txt")
    budget = 1 << 27 if "sp" in text else 1 << 12
    settings = settings_for(largest_component=True, fixed_bytes=budget)
    settings.monitor.context = type(settings.monitor.context)(2)
    assert_same(streamed(path, settings), in_memory(path, True))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.tsv", "a b 1\nb c 2\nc a 1\nc b 3\nb a 2\n"),
        ("g.tsv", f"a b {2**61}\nb c {2**61}\nc b {2**61}\n"),
        ("g.tsv", "1 2\n2 3\n3\n"),
        ("g.tsv", "1 1\n1 1\n1 1\n"),
        ("g.metis", "3 5\n2 3\n1 3\n1 2\n"),
        ("g.metis", "3 3\n2 3\n1 3\n1 4\n"),
        ("g.metis", f"3 2 1\n2 {2**61}\n1 {2**61} 3 {2**61}\n2 {2**61}\n"),
    ],
)
def test_bad_input_gets_the_same_error(tmp_path, name, text):
    path = saved(tmp_path, text, name)
    with pytest.raises(InputError) as expected:
        in_memory(path)
    with pytest.raises(InputError) as found:
        streamed(path, settings_for())
    assert str(found.value) == str(expected.value)


def test_repeats_may_weigh_more_than_the_limit(tmp_path):
    path = saved(tmp_path, f"a b {2**61}\nb a {2**61}\nb c 5\nb a {2**61}\n")
    assert streamed(path, settings_for(), duplicates="max").cactus.lambda_ == 5


@pytest.mark.parametrize("text", ["3 2\n% c\n2\n1 3\n1\n", "3 2 1\n% c\n2 1\n1 2 3 1\n2 1\n"])
def test_metis_without_a_reverse_edge(tmp_path, text):
    with pytest.raises(InputError, match=r"g\.metis:3: .* vertex 1 .* both of its ends"):
        streamed(saved(tmp_path, text, "g.metis"), settings_for())


def test_a_conflict_deep_inside_a_class_is_found(tmp_path):
    rows = [(u, v, 2) for u, v, _ in social_rows(300, 8, 1)]
    path = saved(tmp_path, table([*rows, (1, 0, 3)]))
    with pytest.raises(InputError, match="pair '0', '1' is listed with different weights"):
        streamed(path, settings_for(fixed_bytes=1 << 16), block_size=500)


def two_cliques(size, joints):
    rows = [(u + o, v + o, 1) for o in (0, size) for u, v in combinations(range(size), 2)]
    return rows + [(i % size, size + i * 7 // size + i % 7, 1) for i in range(joints)]


def test_the_bound_falls_until_the_kept_edges_fit(tmp_path):
    rows = two_cliques(150, 3)
    random.Random(0).shuffle(rows)
    path, settings = saved(tmp_path, table(rows, weight=None)), settings_for(fixed_bytes=150_000)
    found = streamed(path, settings, block_size=500)
    assert (found.cactus.lambda_, found.edges.m) == (3, 3)
    assert_same(found, in_memory(path))


def test_a_bound_that_fell_below_lambda_is_raised_again(tmp_path):
    """Under every budget, the answer is either right or refused."""
    rows = two_cliques(60, 20)
    random.Random(0).shuffle(rows)
    path, passes = saved(tmp_path, table(rows, weight=None)), []
    for budget in range(10_000, 200_000, 2_000):
        settings = settings_for(budget, fixed_bytes=budget)
        try:
            assert_same(streamed(path, settings, block_size=500), in_memory(path))
            passes.append(settings.monitor.phases.count("stream"))
        except TooLittleMemory:
            passes.append(0)
    assert passes[0] == 0 and passes[-1] == 1 and max(passes) > 1


@pytest.mark.parametrize("duplicates", [None, "sum"])
def test_floods_of_one_pair_take_no_room(tmp_path, duplicates):
    rows = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 0, 1)] * 20_000
    path = saved(tmp_path, table(rows, weight=None))
    settings = settings_for(fixed_bytes=50_000)
    found = streamed(path, settings, block_size=999, duplicates=duplicates)
    assert (found.cactus.lambda_, found.cactus.count_cuts()) == (40_000 if duplicates else 2, 6)


@pytest.mark.parametrize("least", [1, 5])
def test_a_social_graph_keeps_only_its_fringe(tmp_path, least):
    rows = social_rows(3000, 12, least)
    rows += [(v, u, w) for u, v, w in rows[::2]]
    for seed, order in enumerate((rows, sorted(rows))):
        path = saved(tmp_path, table(order, weight=None), packed=seed == 0)
        found = streamed(path, settings_for(seed), block_size=2000)
        assert (found.cactus.lambda_, found.cactus.count_cuts()) == (least, 300)
        assert found.edges.m <= 300 * (least + 2)


def test_a_file_that_changes_between_passes_is_refused(tmp_path):
    path = saved(tmp_path, table(social_rows(200, 4, 1), NAMES["gaps"], None))
    settings = settings_for(fixed_bytes=1 << 15)
    settings.monitor.notes = lambda *_: path.write_text(path.read_text().replace("8", "9"))
    with pytest.raises(InputError, match="changed while it was being read"):
        streamed(path, settings)


@pytest.mark.parametrize("always", [False, True])
def test_shards_are_one_graph(tmp_path, always):
    for seed in range(48):
        _, edges = blown_up(seed)
        rng, rule, name = random.Random(seed), RULES[seed % 4], [*NAMES.values()][seed % 6]
        rows = lines_of(edges, rng, rule)
        cuts = [0, *sorted(rng.choices(range(len(rows)), k=rng.randint(0, 5))), len(rows)]
        header = "src\tdst\tweight\n" * (seed % 2)
        paths = [
            saved(
                tmp_path, header + table(rows[a:b], name), f"part-{a}-{b}.tsv", rng.random() < 0.5
            )
            for a, b in pairwise(cuts)
        ]
        settings = settings_for(seed, always=always, fixed_bytes=rng.choice([1 << 16, 1 << 22]))
        found = streamed(paths, settings, duplicates=rule)
        assert_same(found, in_memory(saved(tmp_path, header + table(rows, name)), duplicates=rule))
        assert always or found.info.m == len(edges)


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["1 2 5\n", "2 3\n"], "0.tsv has weights, but .*1.tsv has none"),
        (["1 2\n", "2 3\n3\n"], r"1\.tsv:2: the line has 1 field"),
        (["", "# nothing\n"], "the files have no edges"),
        (
            ["1 2\n", "p edge 2 1\ne 1 2\n"],
            r"1\.tsv: shards=True takes edge lists, and this is dimacs",
        ),
        (["left,right\n1,2\n2,3\n", "left,right\n"], r"1\.tsv:1: .* use header=True"),
        (["weight,src,dst\n1,2,3\n", "1,3,4\n"], r"1\.tsv: there is no header"),
    ],
)
def test_shards_that_do_not_agree(tmp_path, texts, message):
    paths = [saved(tmp_path, text, f"{i}.tsv") for i, text in enumerate(texts)]
    with pytest.raises(InputError, match=message):
        streamed(paths, settings_for())


def test_the_first_line_of_a_shard_is_an_edge(tmp_path):
    paths = [
        saved(tmp_path, text, f"{i}.tsv") for i, text in enumerate(["3 2\n1 2\n1 3\n", "3 4\n"])
    ]
    assert streamed(paths, settings_for(always=False)).info.m == 4


@pytest.mark.parametrize("bytes_a_vertex", [90, 120])
def test_a_class_forms_where_few_of_the_kept_edges_fit_in_a_scan(tmp_path, bytes_a_vertex):
    # In random order and with mildly skewed degrees, a tenth of the edges holds no dense part.
    n, rng = 20_000, random.Random(1)
    rows = [[int(n * rng.random() ** 1.35) for _ in range(3)] for _ in range(10 * n)]
    path = saved(tmp_path, table([(n, 0, 1), *rows], weight=None))  # λ is 1
    settings = settings_for(first_batch=0, fixed_bytes=bytes_a_vertex * n, largest_component=True)
    assert_same(streamed(path, settings, block_size=4096), in_memory(path, largest=True))
