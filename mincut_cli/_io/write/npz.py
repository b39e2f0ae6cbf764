"""The cactus as an archive of NumPy arrays.

NumPy itself is not loaded: under a tight limit on memory its BLAS ends the process, which would
leave the temporary files of the run behind. The format is that of numpy.lib.format, version 1.0.
"""

import struct
import sys
import zipfile
from typing import IO, NamedTuple

from mincut_cli._io.forward import Forward
from mincut_cli._io.numbers import decimal_text, reduced
from mincut_cli._native.layouts import Document

KIND = "allmincuts-cactus"
_HEADER_BYTES = 118  # after the 10 before them, the data is aligned as NumPy would have it
_CHUNK = 1 << 22  # so that a compressor copies little at a time, and Ctrl-C is seen


class _Array(NamedTuple):
    type: str
    shape: tuple[int, ...]
    data: bytes | memoryview


def _scalar(value: float) -> _Array:
    if isinstance(value, int):
        return _Array("<i8", (), struct.pack("<q", value))
    return _Array("<f8", (), struct.pack("<d", value))


def _unsigned(data: bytes | memoryview, *row: int) -> _Array:
    values = memoryview(data)
    order = "|" if values.itemsize == 1 else "<" if sys.byteorder == "little" else ">"
    shape = (len(values) // row[0], *row) if row else (len(values),)
    return _Array(f"{order}u{values.itemsize}", shape, values.cast("B") if values else b"")


def write_npz(stream: IO[bytes], document: Document) -> None:
    cactus, names, decimals, _ = document
    scaled_lambda, decimals = reduced(cactus.lambda_, decimals)
    arrays = {
        "format": _Array(f"<U{len(KIND)}", (), KIND.encode("utf-32-le")),
        "version": _scalar(1),
        "lambda": _scalar(float(decimal_text(scaled_lambda, decimals))),
        "scaled_lambda": _scalar(scaled_lambda),
        "decimals": _scalar(decimals),
        "num_cuts": _scalar(cactus.count_cuts() or -1),
        "num_nodes": _scalar(cactus.nodes),
        "node_of": _unsigned(cactus.node_of),
        "tree_edges": _unsigned(cactus.tree_edges, 2),
        "cycle_start": _unsigned(cactus.cycle_start),
        "cycle_nodes": _unsigned(cactus.cycle_nodes),
    }
    if names.is_text:
        text, start = names.to_utf8()
        arrays["name_bytes"], arrays["name_start"] = _unsigned(text), _unsigned(start)
    else:
        arrays["names"] = _unsigned(names.to_ids())

    with zipfile.ZipFile(Forward(stream), "w") as archive:
        for key, (type, shape, data) in arrays.items():
            entry = zipfile.ZipInfo(f"{key}.npy")  # dated 1980, so that the bytes repeat
            entry.create_system, entry.file_size = 3, len(data)
            header = f"{{'descr': '{type}', 'fortran_order': False, 'shape': {shape}, }}"
            with archive.open(entry, "w") as member:
                member.write(b"\x93NUMPY\x01\x00" + struct.pack("<H", _HEADER_BYTES))
                member.write(header.ljust(_HEADER_BYTES - 1).encode() + b"\n")
                for at in range(0, len(data), _CHUNK):
                    member.write(data[at : at + _CHUNK])
