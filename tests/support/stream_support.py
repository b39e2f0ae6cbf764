"""Streams small graphs as if they were large, and writes them in many ways."""

import gzip
import io
import random
from itertools import combinations

from graphs import random_graph

from mincut_cli._core.inputs import GraphInput
from mincut_cli._core.min_cuts import find_min_cuts, solve_stream
from mincut_cli._core.run import Run
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.source import Source
from mincut_cli._io.write import write_cactus
from mincut_cli._native.core import Context
from mincut_cli._native.layouts import Document
from mincut_cli._stream.passes import Stream
from mincut_cli._stream.reading import read_within_budget
from mincut_cli._stream.settings import Settings
from mincut_cli._stream.shards import read_shards
from mincut_cli._system.budget import Budget


class Recorder(Run):
    """Notes the name of each phase."""

    def __init__(self, threads):
        super().__init__(Context(threads, grain=3))
        self.phases = []

    def on_phase_done(self, phase):
        self.phases.append(phase.name)


def settings_for(seed=0, **changes):
    """The threads, and how often the reducer stops to certify, vary with the seed."""
    rng = random.Random(seed)
    run = Recorder(rng.choice([1, 1, 2, 3]))
    chosen = {"always": True, "first_batch": rng.choice([1, 2, 5, 20]), "fixed_bytes": 1 << 22}
    return Settings(run, Budget(1, 1 << 40), **chosen | changes)


def solved(found, settings):
    if isinstance(found, Stream):
        return solve_stream(found, settings.monitor)
    given = GraphInput(found, largest_component=settings.largest_component)
    return find_min_cuts(given, settings.monitor)


def streamed(paths, settings, **options):
    options = ReadOptions(**{"block_size": 16} | options)
    if isinstance(paths, list):
        return solved(read_shards(tuple(map(str, paths)), options, settings), settings)
    with Source(str(paths)) as source:
        return solved(read_within_budget(source, options, settings), settings)


def in_memory(path, largest=False, **options):
    return find_min_cuts(GraphInput(str(path), ReadOptions(**options), largest), Run(Context()))


def answers(solution):
    """The cactus, the most balanced cut and the critical edges, as their files hold them."""
    context, stream, info = Context(), io.BytesIO(), solution.info
    write_cactus(context, stream, "json", Document(solution.cactus, info.names, info.decimals))
    cut = solution.most_balanced_cut(Run(context))
    cut.write_partition(context, stream, *(info.kept or (None, len(info.names))))
    solution.critical_edges(context).write(context, stream, info.names, info.decimals, False)
    return stream.getvalue()


def assert_same(found, expected):
    """What a stream may not know is either None or right."""
    assert answers(found) == answers(expected)
    assert found.info.m in (None, expected.info.m)
    assert found.info.counts.merged in (None, expected.info.counts.merged)
    assert found.info.counts[1:] == expected.info.counts[1:]
    if found.has_degrees:
        assert found.degrees(Context()).values == expected.degrees(Context()).values


def lines_of(edges, rng, duplicates=None, weighted=True):
    """Rows (u, v, w) in some order, with repeats that the rule merges back into `edges`."""
    rows = []
    for (u, v), w in edges.items():
        weights = [w]
        while rng.random() < 0.4:
            if duplicates == "sum" and weights[0] > 1:
                weights.append(rng.randint(1, weights[0] - 1))
                weights[0] -= weights[-1]
            elif duplicates != "sum":
                other = {None: w, "max": rng.randint(1, w), "min": rng.randint(w, 3 * w)}
                weights.append(other[duplicates])
        if not weighted and duplicates == "sum":
            weights = [1] * w
        rows += [(*rng.sample((u, v), 2), weight) for weight in weights]
        if rng.random() < 0.05:
            rows += [(u, u, 7)] + [(u, v, 0)] * weighted
    rng.shuffle(rows)
    return sorted(rows, reverse=rng.random() < 0.5) if rng.random() < 0.4 else rows


def table(rows, name=str, weight=str):
    """Tab-separated text; without `weight`, of two columns."""
    cells = ([name(u), name(v), *([weight(w)] if weight else [])] for u, v, w in rows)
    return "".join("\t".join(row) + "\n" for row in cells)


def social_rows(n, links, least, seed=0):
    """Preferential attachment, in which each tenth vertex has only `least` edges and is a cut."""
    rng, rows = random.Random(seed), []
    core = [v for v in range(n) if v % 10 != 9]
    for v in range(1, n):
        earlier = v - v // 10
        wanted = min(earlier, least if v % 10 == 9 else links)
        chosen = set()
        while len(chosen) < wanted:
            chosen.add(core[int(earlier * rng.random() ** 2)])
        rows += [(v, u, 1) for u in chosen]
    rng.shuffle(rows)
    return rows


NAMES = {
    "from 5": lambda v: str(v + 5),
    "gaps": lambda v: str(7 * v + v % 3),
    "64 bits": lambda v: str(v * 0x9E3779B97F4A7C15 % 2**64),
    "small and large": lambda v: str(v << 40 * (v % 5 == 4)),
    "text": lambda v: f"vértice {v}",
    "text and integers": lambda v: f"v{v}" if v % 7 == 3 else str(v),
}
WEIGHTS = {
    "whole": str,
    "cents": lambda w: f"{w // 100}.{w % 100:02}",
    "rounded": lambda w: repr(w / 7 * 1e-3 ** (w % 3)),
    "tiny": lambda w: f"{w}e-350",
}


def saved(folder, text, name="g.tsv", packed=False):
    path = folder / (name + ".gz" * packed)
    path.write_bytes(gzip.compress(text.encode(), 1) if packed else text.encode())
    return path


def blown_up(seed):
    """A graph with many cuts in which some vertices are cliques, so that there is much to drop."""
    rng = random.Random(seed)
    n, edges = random_graph(seed, 4, 10)
    if max(edges.values()) > 3:
        edges = dict.fromkeys(edges, 1)
    members = []
    for _ in range(n):
        first = sum(map(len, members))
        members.append(range(first, first + rng.choice([1, 1, 7, 10])))
    grown = {pair: 1 for clique in members for pair in combinations(clique, 2)}
    for (u, v), w in edges.items():
        for _ in range(w):
            pair = tuple(sorted((rng.choice(members[u]), rng.choice(members[v]))))
            grown[pair] = grown.get(pair, 0) + 1
    return sum(map(len, members)), grown


def several_components(seed):
    """The largest often has a far higher λ than any other."""
    rng, edges, n = random.Random(seed), {}, 0
    for part in range(rng.randint(2, 4)):
        size, more = random_graph(seed * 4 + part, 2, 9)
        scale = rng.choice([1, 1, 50])
        edges |= {(u + n, v + n): w * scale for (u, v), w in more.items()}
        n += size
    name = rng.sample(range(n + 1), n)
    return n + 1, {tuple(sorted((name[u], name[v]))): w for (u, v), w in edges.items()}
