"""Turns the clusterings that Python programs hold into a native one."""

import numbers
import os
from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from mincut_cli._api.frames import Frame, as_frame, is_missing
from mincut_cli._api.graphs import Array
from mincut_cli._api.names import names_array, written_names
from mincut_cli._core.cluster import absent_note, given_clusters
from mincut_cli._core.run import Run
from mincut_cli._errors import InputError
from mincut_cli._io.read import vertex_tables
from mincut_cli._io.read.choice import FIRST_ROWS
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.types import Clusters
from mincut_cli._io.read.vertex_tables import ClusterLayout
from mincut_cli._native.core import Vertices
from mincut_cli._native.names import Names

_NONE = 2**32 - 1
# As in a file; see means_missing in csrc/io/read/edges.cpp.
_MISSING = {"NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "None", "NULL", "null", "\\N"}
_NO_CLUSTER = {-1, "", "-1", "-1.0", *_MISSING}


class Given(NamedTuple):
    native: Clusters
    labels: Array  # what the caller calls each cluster
    absent: Array  # and each vertex that the graph lacks


def _array(values: Collection[Any]) -> Array:
    if all(isinstance(x, numbers.Integral) and abs(int(x)) < 2**63 for x in values):
        return np.fromiter(values, np.int64, len(values))
    return np.fromiter(values, object, len(values))


def _given(cluster_of: Any, labels: Array, absent: Mapping[Any, int]) -> Given:
    native = Clusters(
        Vertices(np.ascontiguousarray(cluster_of, np.uint32)),
        Names.range(len(labels), 0),
        Names.range(len(absent), 0),
        Vertices(np.fromiter(absent.values(), np.uint32)),
        (absent_note(len(absent), next(iter(absent))),) if absent else (),
    )
    return Given(native, labels, _array(absent.keys()))


def _noting(given: Given, notes: Iterable[str]) -> Given:
    return given._replace(native=given.native._replace(notes=(*notes, *given.native.notes)))


def _from_pairs(pairs: Iterable[tuple[Any, Any]], names: Array) -> Given:
    place = dict.fromkeys(names.tolist())
    if len(place) < len(names):
        raise InputError("two vertices have one name; give a label for each vertex, in order")
    number: dict[Any, int] = {}
    found: dict[Any, int] = {}
    unassigned: dict[Any, None] = {}
    for name, label in pairs:
        if label not in number and (is_missing(label) or label in _NO_CLUSTER):
            unassigned[name] = None
            continue
        cluster = number.setdefault(label, len(number))
        if found.setdefault(name, cluster) != cluster:
            raise InputError(f"the vertex {name!r} is in two clusters")
    if (found or unassigned) and place.keys().isdisjoint(chain(found, unassigned)):
        member, vertex = next(iter(found or unassigned)), next(iter(place))
        raise InputError(vertex_tables.no_match(repr(member), repr(vertex)))
    cluster_of = [found.pop(name, _NONE) for name in place]
    return _given(cluster_of, _array(number.keys()), found)


def _from_labels(labels: Any, n: int) -> Given:
    if len(labels) != n:
        raise InputError(f"expected a cluster for each of {n} vertices, but got {len(labels)}")
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iu":
        cluster_of, listed = np.full(n, _NONE, np.uint32), labels != -1
        distinct, cluster_of[listed] = np.unique(labels[listed], return_inverse=True)
        return _given(cluster_of, distinct, {})
    return _from_pairs(enumerate(labels), np.arange(n))


def _is_group(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _from_groups(groups: list[tuple[Any, Any]], names: Array) -> Given:
    if not all(_is_group(group) for _, group in groups):
        raise TypeError("a clustering goes from vertices to labels, or from labels to vertices")
    return _from_pairs(((v, label) for label, group in groups for v in group), names)


def _from_frame(frame: Frame, names: Array, columns: tuple[str, ...] | None) -> Given:
    if len(frame.labels) < 2 or not frame.size:
        raise InputError("a table of clusters needs rows, each with a vertex and its cluster")
    if len(frame.labels) == 2:  # perhaps a row for each cluster, with its members
        for members, labels in ((1, 0), (0, 1)):
            if isinstance(frame.take(members, 1)[0], list | set | np.ndarray):
                rows = zip(frame.column(labels).tolist(), frame.column(members), strict=True)
                return _from_groups([*rows], names)
    sample = frame.sample(FIRST_ROWS)
    known = {cell for row in sample.rows for cell in row}.intersection(map(str, names.tolist()))
    pair, notes = vertex_tables.choose_vertex_columns(
        sample, known, vertex_tables.CLUSTERS, frame.positions(columns)
    )
    rows = zip(*(frame.column(i).tolist() for i in pair), strict=True)
    return _noting(_from_pairs(rows, names), notes)


def _from_mapping(mapping: Any, names: Array) -> Given:
    """From each vertex to its label, or from each label to its vertices."""
    items = [*mapping.items()]
    if any(_is_group(value) and not isinstance(value, tuple | frozenset) for _, value in items):
        return _from_groups(items, names)
    # Tuples are labels, unless they are disjoint sets of vertices.
    if all(isinstance(value, tuple | frozenset) for _, value in items):
        members, known = [v for _, value in items for v in value], {*names.tolist()}
        if len({*members}) == len(members) > len(items) and known.issuperset(members):
            return _from_groups(items, names)
    return _from_pairs(items, names)


def _from_igraph(clustering: Any, names: Array) -> Given:
    """A clustering or a cover, by the names in its own graph, whose order may be another."""
    vertices, membership = clustering.graph.vs, clustering.membership
    key = next((key for key in ("name", "_nx_name") if key in vertices.attributes()), None)
    own, wanted = vertices[key] if key else None, names.tolist()
    if membership and _is_group(membership[0]):
        if own is None and len(membership) != len(wanted):
            raise InputError(f"the cover has {len(membership)} vertices, not {len(wanted)}")
        members = zip(own or wanted, membership, strict=True)
        return _from_pairs(((v, label) for v, labels in members for label in labels), names)
    if own is not None and own != wanted:
        return _from_pairs(zip(own, membership, strict=True), names)
    indices = range(len(wanted))
    is_shuffled = own is None and wanted != [*indices] and {*wanted} == {*indices}
    note = "the clustering's graph has no names, so its vertex i was taken as names[i], not as i"
    return _noting(_from_labels(membership, len(wanted)), [note] * is_shuffled)


def to_given(
    clusters: Any,
    names: Names,
    labels: Array | None,
    options: ReadOptions,
    run: Run,
    layout: ClusterLayout = ClusterLayout(),
) -> Given:
    """`names` and `labels` are those of the graph."""
    if clusters is None or isinstance(clusters, str | os.PathLike):
        path = None if clusters is None else os.fsdecode(clusters)
        names = names if path is None else written_names(names, labels)
        read = given_clusters(path, names, options, run, layout)
        return Given(read, names_array(read.labels), names_array(read.absent))
    frame = as_frame(clusters, of_vertices=True)
    if layout.format or (layout.columns and not frame):
        raise TypeError("cluster_format applies to a file, and cluster_columns to a file or table")
    if frame:
        return _from_frame(frame, names_array(names, labels), layout.columns)
    if hasattr(clusters, "items"):
        return _from_mapping(clusters, names_array(names, labels))
    if hasattr(clusters, "membership") and hasattr(getattr(clusters, "graph", None), "vs"):
        return _from_igraph(clusters, names_array(names, labels))
    if hasattr(clusters, "membership") and hasattr(clusters, "names"):  # an earlier result
        pairs = zip(clusters.names.tolist(), clusters.membership.tolist(), strict=True)
        return _from_pairs(pairs, names_array(names, labels))
    clusters = getattr(clusters, "membership", clusters)
    if not isinstance(clusters, np.ndarray):
        clusters = clusters.to_pylist() if hasattr(clusters, "to_pylist") else list(clusters)
    if len(clusters) and not _is_group(clusters[0]):
        return _from_labels(clusters, len(names))
    return _from_groups([*enumerate(clusters)], names_array(names, labels))
