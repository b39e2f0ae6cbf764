"""Reads a file within a budget: into memory if it is sure to fit, and otherwise as a stream."""

import os

from mincut_cli._io.read.edges import EdgePlan
from mincut_cli._io.read.formats import Plan, read_with
from mincut_cli._io.read.metis import MetisPlan
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.source import SAMPLE, Source
from mincut_cli._io.read.types import InputGraph
from mincut_cli._stream.edges import EdgePasses, load_or_stream
from mincut_cli._stream.metis import stream_metis
from mincut_cli._stream.passes import Stream
from mincut_cli._stream.settings import Settings

_MOST_COMPRESSION = 12  # of an edge list, as far as matters beside the other margins


def read_within_budget(
    source: Source, options: ReadOptions, settings: Settings
) -> InputGraph | Stream:
    """The source must stay open for as long as a stream is used."""
    context = settings.monitor.context

    def load(plan: Plan) -> InputGraph | Stream:
        if isinstance(plan, MetisPlan) and not _metis_fits(source, plan, settings):
            return stream_metis(source, plan, options, settings)
        if isinstance(plan, EdgePlan) and not _edges_fit(source, plan, options, settings):
            passes = EdgePasses(context, options, settings.spare_bytes())
            _, oddities = passes.first_pass(source, plan)
            passes.stream.set_spooling(True)  # the first line may yet prove to be an edge
            plan = plan.settled(source, passes.stream, options)
            return load_or_stream(passes, plan, source.name, oddities, settings)
        return plan.load(source, context, options)

    return read_with(source, options, load)


def _metis_fits(source: Source, plan: MetisPlan, settings: Settings) -> bool:
    # A wrong header, or one that is no header at all, cannot outweigh the text.
    header, most = plan.header, 1 << 62 if source.size is None else source.size
    weighted = header.edge_weights and not header.ignore_weights
    return settings.fits(min(header.n, most), min(header.m, most // 2), weighted)


def _edges_fit(source: Source, plan: EdgePlan, options: ReadOptions, settings: Settings) -> bool:
    m = plan.batches.rows if plan.batches else _estimate_edges(source, plan)
    weighted = plan.dialect.weight is not None or "sum" in (options.duplicates, plan.duplicates)
    return m is not None and settings.fits(plan.n or m // 2, m, weighted)


def _estimate_edges(source: Source, plan: EdgePlan) -> int | None:
    size = source.size
    if size is None and source.name != "-" and os.path.isfile(source.name):
        size = os.path.getsize(source.name) * _MOST_COMPRESSION
    if size is None:
        return None
    head = source.peek(SAMPLE)
    if plan.dialect.lists:  # an edge for each name
        return size * len(head.replace(b",", b" ").split()) // len(head)
    return size * (max(head.count(b"\n"), head.count(b"\r")) + 1) // len(head)
