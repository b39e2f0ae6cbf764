"""Reads a cactus saved as NumPy arrays, without pickles."""

import io
import math
import tokenize
import zipfile
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mincut_cli._errors import InputError
from mincut_cli._io.numbers import decimal_text
from mincut_cli._io.write.npz import KIND
from mincut_cli._native.core import Cactus
from mincut_cli._native.names import Names

_MOST_DECIMALS = 9999
# What zipfile and NumPy's header parser raise for bytes that they cannot read.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OverflowError, RuntimeError),
    *(ValueError, TypeError, SyntaxError, tokenize.TokenError),
)


def read_npz(data: bytes) -> tuple[Cactus, Names, int, int]:
    """The cactus, its names, its decimals and its num_cuts, all still to be validated."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _read_members(archive)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"the .npz file is damaged or cut short ({error})") from None


def _read_members(archive: zipfile.ZipFile) -> tuple[Cactus, Names, int, int]:
    def scalar(key: str, least: int = 0, most: int = 2**63 - 1) -> int:
        array = _array(archive, key)
        if array.shape or array.dtype.kind not in "iu" or not least <= int(array) <= most:
            raise InputError(f'"{key}" must be one integer from {least} to {most}')
        return int(array)

    def integers(key: str, dtype: type[np.unsignedinteger[Any]], *row: int) -> NDArray[Any]:
        array = _array(archive, key)
        if array.size:
            if array.dtype.kind not in "iu" or array.ndim == 0 or array.shape[1:] != row:
                shape = "rows of two integers" if row else "a flat array of integers"
                raise InputError(f'"{key}" must be {shape}')
            if int(array.min()) < 0 or int(array.max()) > np.iinfo(dtype).max:
                raise InputError(f'"{key}" holds a number that is out of range')
        return np.ascontiguousarray(array.ravel(), dtype)

    members = archive.namelist()
    if "format.npy" not in members or _array(archive, "format").tolist() != KIND:
        raise InputError(f'this archive is not a saved cactus; its "format" is not "{KIND}"')
    if (version := scalar("version")) != 1:
        raise InputError(
            f"this release reads version 1 of the cactus format, not version {version}; "
            "upgrade allmincuts"
        )
    scaled_lambda, decimals = scalar("scaled_lambda"), scalar("decimals", 0, _MOST_DECIMALS)
    if _array(archive, "lambda").tolist() != float(decimal_text(scaled_lambda, decimals)):
        raise InputError('"lambda" is not "scaled_lambda" / 10^"decimals"')
    cactus = Cactus(
        scaled_lambda,
        scalar("num_nodes", 0, 2**31 - 1),
        integers("node_of", np.uint32),
        integers("tree_edges", np.uint32, 2),
        integers("cycle_start", np.uint64),
        integers("cycle_nodes", np.uint32),
    )
    if "name_bytes.npy" in members:
        names = _text_names(integers("name_bytes", np.uint8), integers("name_start", np.uint64))
    else:
        names = Names.of_ids(integers("names", np.uint64))
    return cactus, names, decimals, scalar("num_cuts", -1)


def _array(archive: zipfile.ZipFile, key: str) -> NDArray[Any]:
    """Unlike numpy.load, this allocates for the bytes that are there, not the shape announced."""
    try:
        entry = archive.getinfo(f"{key}.npy")
    except KeyError:
        raise InputError(f'the cactus has no "{key}"') from None
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f'"{key}" is compressed in a way that NumPy does not use')
    with archive.open(entry) as member:
        if np.lib.format.read_magic(member) == (1, 0):
            shape, by_column, dtype = np.lib.format.read_array_header_1_0(member)
        else:
            shape, by_column, dtype = np.lib.format.read_array_header_2_0(member)
        if dtype.kind not in "iufU":
            raise InputError(f'"{key}" holds neither numbers nor text; pickles are never loaded')
        size = math.prod(shape) * dtype.itemsize
        data = member.read(max(size, 0) + 1)
    if len(data) != size:
        raise InputError(f'"{key}" does not have the size that it announces')
    return np.frombuffer(data, dtype).reshape(shape, order="F" if by_column else "C")


def _text_names(text: NDArray[np.uint8], start: NDArray[np.uint64]) -> Names:
    if not len(start) or start[0] != 0 or start[-1] != len(text) or np.any(start[1:] < start[:-1]):
        raise InputError("the offsets of the names do not ascend through their text")
    try:
        str(text.data, "utf-8")
    except UnicodeDecodeError:
        raise InputError('"name_bytes" is not UTF-8') from None
    if np.any(text[start[start < len(text)]] >> 6 == 0b10):
        raise InputError('"name_start" splits a character')
    return Names.of_utf8(text, start)
