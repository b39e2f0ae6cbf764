"""``allmincuts cluster``: cut clusters until each is well connected."""

from collections import Counter
from typing import Any

import click

from mincut_cli._cli import options
from mincut_cli._cli.options import FILE, OUTPUT, Section
from mincut_cli._cli.reporter import Reporter
from mincut_cli._cli.signals import SIGNALS
from mincut_cli._cli.summary import (
    aligned,
    columns_of,
    counted,
    rounded_seconds,
    to_json,
)
from mincut_cli._core import cluster
from mincut_cli._core.inputs import GraphInput, read_whole, within_memory
from mincut_cli._core.recluster import METHODS
from mincut_cli._core.threshold import FORMS
from mincut_cli._io.output import Outputs
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.types import Clusters
from mincut_cli._io.read.vertex_tables import CLUSTER_FORMATS, parse_cluster_layout
from mincut_cli._system.interrupts import exiting_at_once

_CLUSTERS, _MODIFIER = Section("Clusters"), Section("Connectivity Modifier")


def _counts(result: cluster.Clustering, given: Clusters, cut: bool) -> dict[str, Any]:
    counts = {"given_clusters": len(given.labels), "given_vertices": result.given_vertices}
    if not cut:
        return counts | {"well_connected": sum(result.well_connected)}
    tally = Counter(result.fates())
    return counts | {
        "kept_whole": tally["extant"],
        "split": tally["reduced"] + tally["split"],
        "lost": tally["degraded"],
        "fates": {fate: tally[fate] for fate in ("extant", "reduced", "split", "degraded")},
        "clusters": len(result),
        "kept_vertices": sum(result.size),
    }


def _to_lines(summary: dict[str, Any], fates: bool) -> str:
    def clusters(count: str, vertices: str) -> str:
        members = counted(summary[vertices], "vertex", "vertices")
        return f"{counted(summary[count], 'cluster')} with {members}"

    rows = {
        "graph": f"{summary['n']} vertices, {counted(summary['m'], 'edge')}",
        "given": clusters("given_clusters", "given_vertices"),
    }
    if "well_connected" in summary:
        rows["of these"] = f"{summary['well_connected']} well connected"
    else:
        rows["of these"] = "{kept_whole} kept whole, {split} split, {lost} lost".format_map(summary)
        if fates:
            rows["of these"] = ", ".join(f"{n} {fate}" for fate, n in summary["fates"].items())
        rows["result"] = clusters("clusters", "kept_vertices")
    return aligned(rows, summary)


@options.command(
    "allmincuts cluster network.tsv --clusters leiden.tsv -o connected.tsv",
    "allmincuts cluster network.tsv --recluster leiden-cpm --min-size 11 -o modified.tsv",
    "allmincuts cluster graph.metis --threshold 3 --min-size 10 -o cores.csv",
    "allmincuts cluster network.tsv --clusters leiden.tsv --stats-only",
)
@click.argument("graph", type=FILE)
@_CLUSTERS(
    "--clusters FILE",
    "A vertex and its cluster on each line. Default: what --recluster finds, or one cluster.",
)
@_CLUSTERS("--cluster-columns V,C", "The columns of --clusters, by name or from 1.")
@_CLUSTERS(
    "--cluster-format F",
    "Do not detect: table, lists (a cluster a line), partition (a label a line).",
    choices=CLUSTER_FORMATS,
)
@_CLUSTERS(
    "--threshold T",
    f"What lambda must exceed in a piece of n vertices: {FORMS}. Default: log10.",
    default="log10",
)
@_CLUSTERS("--min-size K", "Drop pieces of fewer vertices. Default: 2.", default=2)
@_CLUSTERS("--drop-trees", "Drop given clusters that are trees.")
@_MODIFIER(
    "--recluster METHOD",
    f"Cluster both sides of each cut again, with igraph: {', '.join(METHODS)}.",
    choices=METHODS,
)
@_MODIFIER("--resolution R", "Default: 0.01 for leiden-cpm, 1 for leiden-modularity.", type=float)
@_MODIFIER("--prune", "Repeat cuts that remove a single vertex without clustering again.")
@_MODIFIER("--cluster-seed N", "For the method's random numbers. Default: 0.", default=0)
@OUTPUT(
    "-o, --output FILE",
    "The cluster of each vertex kept: CSV if named .csv, otherwise TSV.",
    "path",
)
@OUTPUT("--no-output-header", "Write -o without its header.")
@OUTPUT(
    "--history FILE",
    "The tree of pieces: each one's parent, n, m, lambda, and what was done to it.",
)
@OUTPUT("--stats FILE", "Each cluster's n, m, lambda, conductance and original cluster.")
@OUTPUT("--stats-only", "Cut nothing: report on the given clusters, to --stats or standard output.")
@OUTPUT("--json", "Print the summary as JSON.", "as_json")
@options.reading
@options.solver
@options.running
def command(
    graph: str,
    clusters: str | None,
    cluster_columns: str | None,
    cluster_format: str | None,
    threshold: str,
    min_size: int,
    drop_trees: bool,
    recluster: str | None,
    resolution: float | None,
    prune: bool,
    cluster_seed: int,
    path: str | None,
    no_output_header: bool,
    history: str | None,
    stats: str | None,
    stats_only: bool,
    as_json: bool,
    read_options: ReadOptions,
    run: Reporter,
) -> None:
    """Cut clusters along their minimum cuts until every piece is well connected.

    A piece of n vertices is well connected if its lambda exceeds T(n). Otherwise it falls into
    its components; or is cut along its most balanced minimum cut, if that leaves a third on each
    side; or sheds the smaller sides of all its minimum cuts, each of the largest ones whole.

    With --recluster, a connected piece is always cut along its most balanced minimum cut, and each
    side is clustered again. That is the Connectivity Modifier.
    """
    goal = cluster.parse_goal(
        threshold,
        min_size,
        stats_only,
        recluster=recluster,
        resolution=resolution,
        cluster_seed=cluster_seed,
        prune=prune,
        drop_trees=drop_trees,
        history=history is not None,
    )
    layout = parse_cluster_layout(cluster_columns, cluster_format)
    if clusters is None and any(layout):
        raise click.UsageError("--cluster-columns and --cluster-format need --clusters FILE")
    if graph == clusters == "-":
        raise click.UsageError("only one of GRAPH and --clusters can be standard input")
    if path is None and stats is None and history is None and not stats_only:
        raise click.UsageError("give -o FILE for the clusters, or -o - for standard output")
    if stats is None and stats_only and not as_json:
        stats = "-"
    inputs = [graph] if clusters is None else [graph, clusters]
    with Outputs(inputs) as outputs, within_memory(graph, run):
        members = None if path is None else outputs.add(path)
        statistics = None if stats is None else outputs.add(stats)
        pieces = None if history is None else outputs.add(history)
        found = read_whole(GraphInput(graph, read_options), run, "cluster")
        given = None
        if clusters is not None or goal.method is None:
            given = cluster.given_clusters(clusters, found.info.names, read_options, run, layout)
        # igraph cannot be unwound in time, and no output has been opened yet.
        with exiting_at_once(SIGNALS if goal.method else ()):
            given = given or cluster.first_clusters(found, goal, run)
            result = cluster.find_clusters(found, given, goal, run)
        if members is not None:
            cluster.write_members(run, result, members, found.info, given, not no_output_header)
        if statistics is not None:
            cluster.write_statistics(run, result, statistics, found, goal.reclusters)
        if pieces is not None:
            cluster.write_history(run, result, pieces, found.info)

    summary = {
        "file": graph,
        "format": found.info.format,
        "n": found.graph.n,
        "m": found.graph.m,
        "columns": columns_of(found.info),
        **_counts(result, given, goal.cut),
        "seconds": rounded_seconds(run.seconds),
    }
    run.summary(to_json(summary) if as_json else _to_lines(summary, goal.reclusters), outputs)
