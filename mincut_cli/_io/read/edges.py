"""Reads the edge formats, and holds what was read against what the header promised."""

from array import array
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Any, NamedTuple, Protocol

from mincut_cli._errors import InputError, Message, warning
from mincut_cli._io.numbers import counted
from mincut_cli._io.read.notes import (
    check_vertex_count,
    info_of,
    miscount_note,
    shown,
    with_changes_noted,
)
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.source import Place, Source, legacy_note
from mincut_cli._io.read.types import Columns, GraphInfo, InputGraph
from mincut_cli._native.core import Context, Graph
from mincut_cli._native.layouts import Dialect, EdgeBatch, TextColumn
from mincut_cli._native.names import Names
from mincut_cli._native.readers import EdgeList, EdgeSink

# So that a header alone cannot claim gigabytes.
_MOST_ISOLATED = 10_000_000


class Batches(Protocol):
    """Edges that come as columns in memory, from a file that the native parser does not read."""

    @property
    def rows(self) -> int | None: ...
    def feed(self, source: Source, take: Callable[[EdgeBatch], None], threads: int, /) -> int:
        """Returns the number of rows. It may be called again, on the same file."""


class Oddities(NamedTuple):
    """What the parser met that the user may not have meant."""

    comments: int = 0  # among the edges, and perhaps meant as names
    legacy_line: int | str = 0  # the first that is not UTF-8, if any
    lone_vertices: int = 0  # named without an edge, and handed over as loops
    integer_names: int = 0  # where others are text


class EdgePlan(NamedTuple):
    """How to read the body of an edge format."""

    dialect: Dialect
    start: Place
    format: str = "edgelist"
    duplicates: str | None = None  # unless the user says otherwise
    n: int = 0  # the vertices are 1..n, if the header says so
    base: int = 1  # or start at 0
    edge_counts: tuple[int, ...] = ()  # what the header may mean, the usual reading first
    header_line: int | None = None
    notes: tuple[str, ...] = ()
    third_column_as_weights: bool = False
    first_row: tuple[str, ...] = ()  # of an edge list, if it may be a header all the same
    sizes: tuple[int, ...] = ()  # of an edge list, if its first line is or may be "n m"
    sizes_in_doubt: bool = False
    commented_edges: int = 0  # as in SNAP's comment; some files list each edge twice
    # KONECT counts the lines, the pairs or the sum of the multiplicities of a multigraph.
    multigraph_count: int = 0
    has_multiplicities: bool = False
    matrix: str = ""  # "general" or "symmetric", if the lines are the entries of one
    header: tuple[str, ...] = ()
    columns: Columns | None = None
    may_have_remarks: bool = False  # which the parser would take as part of a name
    batches: Batches | None = None  # in place of the text from `start` on
    lone_vertices: int = 0  # among the batches
    # Fills a list with the same edges, if several threads can decode them at once.
    fill: Callable[[Source, Context, EdgeList], None] | None = None

    def send(
        self, source: Source, context: Context, options: ReadOptions, sink: EdgeSink
    ) -> tuple[int, Oddities]:
        """Hand all edges to the sink. Returns their number too."""
        if self.batches:
            edges = self.batches.feed(source, lambda x: sink.feed(context, x), context.threads)
            return edges, Oddities(lone_vertices=self.lone_vertices)
        found = source.parse(self.start, options, lambda x: sink.parse(context, x, self.dialect))
        return found[0], Oddities(*found[1:])

    def load(self, source: Source, context: Context, options: ReadOptions) -> InputGraph:
        edges, oddities = EdgeList(), Oddities()
        if self.fill:
            self.fill(source, context, edges)
        else:
            _, oddities = self.send(source, context, options, edges)
        plan = self.settled(source, edges, options)
        matrix = "" if plan.duplicates or options.unweighted else plan.matrix
        repeats = edges.count_repeated_arcs(context, plan.n) if matrix == "general" else 0
        loaded = edges.build(context, plan.duplicates, plan.n, plan.base, plan.dialect.bipartite)
        info = info_of(loaded, source.name, plan.format)
        if repeats := (info.counts.merged or 0) if matrix == "symmetric" else repeats:
            note = "the matrix repeats {}, which SciPy would add up; here a repeat counts once"
            plan = plan.noting(Message(note, counted(repeats, "entry", "entries")))
        oddities = oddities._replace(integer_names=loaded.integer_names)
        return InputGraph(plan.describe(context, info, oddities, loaded.graph), loaded.graph)

    def noting(self, *notes: str) -> "EdgePlan":
        return self._replace(notes=(*self.notes, *notes))

    def settled(self, source: Source, edges: EdgeSink, options: ReadOptions) -> "EdgePlan":
        """The plan for numbering the vertices, now that the lines are counted."""
        plan = self._replace(notes=(*source.notes, *self.notes))
        plan = _settle_size_line(plan, edges, options) if plan.sizes else plan
        plan = _settle_counts(plan, len(edges), options)
        if len(edges) < plan.commented_edges:
            note = warning(
                f"a comment announces {plan.commented_edges:,} edges, but there are "
                f"{len(edges):,}; is the file cut short?"
            )
            plan = plan.noting(note)
        if not edges and not plan.n:
            raise InputError("the file has no edges")
        return plan._replace(duplicates=options.duplicates or plan.duplicates)

    def describe(
        self, context: Context, info: GraphInfo, oddities: Oddities, graph: Graph | None
    ) -> GraphInfo:
        """The last checks, and all notes. A stream has no graph to show."""
        if self.sizes and self.sizes[0] != len(info.names):
            raise InputError(
                f"this line promises {self.sizes[0]:,} vertices, but there are "
                f"{len(info.names):,}; correct or remove it",
                None,
                self.header_line,
            )
        notes = [*self.notes, *_check_multiplicities(self, info, graph)]
        if self.dialect.bipartite:
            notes.append("named the vertices of the two sides L1, L2, ... and R1, R2, ...")
        elif info.names.is_text and graph is not None:
            notes += _doubts_about_first_row(context, self.first_row, info.names, graph)
        if self.format not in ("edgelist", "adjlist", "sif"):
            oddities = oddities._replace(comments=0)
        notes += _notes_on_text(info.names, oddities)
        if info.names.is_text:
            from mincut_cli._io.read.spelling import notes_on_spelling

            notes += notes_on_spelling(context, info.names, self.may_have_remarks)
        info = info._replace(
            notes=tuple(notes),
            counts=info.counts._replace(loops=info.counts.loops - oddities.lone_vertices),
            third_column_as_weights=self.third_column_as_weights,
            columns=self.columns,
        )
        return with_changes_noted(info, self.duplicates)


def _settle_size_line(plan: EdgePlan, edges: EdgeSink, options: ReadOptions) -> EdgePlan:
    """Take a first line of two numbers as "n m" or as an edge."""
    n, m = plan.sizes
    least, greatest = edges.id_bounds or (0, 2**64)
    base = min(least, 1)
    in_range = greatest < base + n
    if plan.sizes_in_doubt:
        counts_edges = len(edges) == m and (in_range or edges.id_bounds is None)
        # As the size line of a file that lost some lines, it must not pass for an edge.
        counts_vertices = in_range and 8 <= n <= greatest + 1 and (m == n or m > n + 1)
        if not counts_edges and not counts_vertices:
            edges.feed(Context(), EdgeBatch(1, array("Q", (n, m))))
            return plan._replace(sizes=())
        if not counts_edges or (m != n and (m <= n + 1 or not in_range)):
            cause = (
                "'{} {}' may be an edge, or the numbers of vertices and edges ({} follow); "
                "choose {header:False} or {header:True}"
            )
            raise InputError(Message(cause, n, m, f"{len(edges):,}"), None, plan.header_line)
    elif options.ignore_counts and len(edges) not in (m, 2 * m):
        plan = plan.noting(miscount_note(m, len(edges)))
    elif options.header and len(edges) != m:
        return plan._replace(sizes=())
    elif len(edges) not in (m, 2 * m):
        raise InputError(
            Message(
                "'{} {}' is too short for an edge, and as the numbers of vertices and edges it "
                "does not fit the {} below; if the file is not cut short, use {ignore_counts:True}",
                n,
                m,
                counted(len(edges), "line"),
            ),
            None,
            plan.header_line,
        )
    note = f"took line {plan.header_line} as the numbers of vertices and edges"
    notes = (*plan.notes, note)
    return plan._replace(n=n if in_range else 0, base=base, notes=notes)


def _miscount(plan: EdgePlan, promised: int, count: int) -> InputError:
    cause = "this line promises {}, but there are {}; {} use {ignore_counts:True}"
    remedy = "is it cut short? If not," if count < promised else "correct the number, or"
    message = Message(cause, counted(promised, "edge"), f"{count:,}", remedy)
    return InputError(message, None, plan.header_line)


def _check_multiplicities(plan: EdgePlan, info: GraphInfo, graph: Graph | None) -> list[str]:
    """Of a multigraph with fewer lines than its header counts."""
    if not plan.multigraph_count:
        return []
    if graph and plan.duplicates == "sum" and plan.dialect.weight and not info.counts.loops:
        total = (sum(graph.weights) // 2 if graph.weights else graph.m) // 10**info.decimals
        if total != plan.multigraph_count:
            lines = graph.m + (info.counts.merged or 0) + info.counts.zero_weights
            raise _miscount(plan, plan.multigraph_count, lines)
        return []
    return [warning("there are fewer lines than the header counts edges; is the file cut short?")]


def _settle_counts(plan: EdgePlan, count: int, options: ReadOptions) -> EdgePlan:
    if count >= plan.multigraph_count:
        plan = plan._replace(multigraph_count=0)
    elif options.ignore_counts or not plan.has_multiplicities:
        plan = plan._replace(multigraph_count=0, edge_counts=(plan.multigraph_count,))
    if plan.edge_counts and count not in plan.edge_counts:
        if not options.ignore_counts:
            raise _miscount(plan, plan.edge_counts[0], count)
        plan = plan.noting(miscount_note(plan.edge_counts[0], count))
    if plan.n:
        check_vertex_count(plan.n, plan.header_line)
    if plan.n > 2 * count + _MOST_ISOLATED:
        raise InputError(
            f"{plan.n:,} vertices with {counted(count, 'edge')} are past the limit of "
            f"{_MOST_ISOLATED:,} isolated ones; correct the number",
            None,
            plan.header_line,
        )
    return plan


def _notes_on_text(names: Names, oddities: Oddities) -> list[str]:
    notes: list[str] = []
    if integers := oddities.integer_names:
        others, example = counted(len(names) - integers, "name"), shown(str(names[integers]))
        notes.append(warning("among integer ids, took {} as text, such as {}", others, example))
    if oddities.comments:
        skipped = counted(oddities.comments, "comment")
        notes.append(f"skipped {skipped} among the edges; quote a name that starts with # or %")
    if oddities.legacy_line:
        notes.append(legacy_note(oddities.legacy_line))
    return notes


def _doubts_about_first_row(
    context: Context, row: tuple[str, ...], names: Names, graph: Graph
) -> list[str]:
    if row and graph.n > 2:
        found = [v for v in names.find(context, row) if v is not None]
        if len(found) == 2 and all(graph.offsets[v + 1] - graph.offsets[v] == 1 for v in found):
            note = "the first edge, {}, touches no other; {header:True} skips that line"
            return [Message(note, ", ".join(map(shown, row)))]
    return []


def text_column(texts: Iterable[str]) -> TextColumn:
    encoded = [text.encode("utf-8", "replace") for text in texts]
    return TextColumn(b"".join(encoded), array("q", accumulate(map(len, encoded), initial=0)))


def graph_from_edges(
    ends: Any,
    context: Context,
    weights: Any = None,
    *,
    n: int | None = None,
    duplicates: str | None = None,
) -> InputGraph:
    """The graph of a contiguous buffer u0 v0 u1 v1 ... of 4- or 8-byte integers.

    Weights are a column of an EdgeBatch; a float stands for its shortest decimal form.
    The vertices are 0..n-1, or without `n` the ids that occur, ascending.
    """
    edges, size = EdgeList(), memoryview(ends).nbytes // (2 * memoryview(ends).itemsize)
    try:
        edges.feed(context, EdgeBatch(size, ends, None, weights, negative_names=False))
    except InputError as error:
        raise InputError(Message("edge {}: {}", (error.line or 1) - 1, error.cause)) from None
    if n is not None:
        check_vertex_count(n, None)
        if edges and (edges.id_bounds or (0, n))[1] >= n:
            raise InputError(f"an edge has an end that is not below {n}")
    loaded = edges.build(context, duplicates, n or 0)
    return InputGraph(with_changes_noted(info_of(loaded, None, "edges"), duplicates), loaded.graph)
