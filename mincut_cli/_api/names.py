"""The vertices' names, between the native form and the caller's own labels."""

from collections import Counter

import numpy as np

from mincut_cli._api.graphs import Array
from mincut_cli._errors import InputError
from mincut_cli._native.names import Names


def _frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def names_array(names: Names, labels: Array | None = None) -> Array:
    """Read-only. With `labels`, the names are positions in it."""
    if names.is_text:
        return _frozen(np.array(names.to_list(), object))
    ids = np.asarray(names.to_ids())
    if labels is not None:
        return _frozen(labels[ids])
    return _frozen(ids.view(np.int64) if ids.max(initial=0) < 2**63 else ids)


def written_names(names: Names, labels: Array | None) -> Names:
    """What a file calls the vertices."""
    if labels is None:
        return names
    written = [*map(str, names_array(names, labels).tolist())]
    [(name, count)] = Counter(written).most_common(1)
    if count > 1:
        raise InputError(f"two vertices would both be written as {name!r} in a file")
    return Names.of_strings(written)
