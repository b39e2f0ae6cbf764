"""Writes a cactus to a binary stream."""

from cython.operator cimport dereference
from libc.stdint cimport uint8_t
from libcpp.memory cimport unique_ptr
from libcpp.string cimport string

from mincut_cli._native.core cimport (Borrowed, Cactus, Context, NativeCactus, NativeContext,
                                      translate)
from mincut_cli._native.names cimport Names, NativeNames
from mincut_cli._native.sink cimport Sink, open_sink


cdef extern from "write/cactus_files.hpp" namespace "mincut" nogil:
    cdef cppclass Document:
        const NativeCactus* cactus
        const NativeNames* names
        int decimals
        const uint8_t* side

    void write_json(NativeContext&, Sink&, Document&) except +translate


def write_text(Context context not None, stream, str format not None, Cactus cactus not None,
               Names names not None, int decimals, side):
    cdef unique_ptr[Sink] sink = open_sink(stream)
    cdef string kind = format.encode()
    cdef Borrowed sides = Borrowed(b"" if side is None else side, 1)
    cdef Document document
    if names.native.size() != cactus.native.n():
        raise ValueError("expected a name for each vertex")
    if side is not None and sides.size != cactus.native.nodes:
        raise ValueError("expected a side for each node of the cactus")
    document.cactus, document.names = &cactus.native, &names.native
    document.decimals = decimals
    document.side = NULL
    if side is not None:
        document.side = <const uint8_t*>sides.data
    with nogil:
        if kind == b"json":
            write_json(context.native, dereference(sink), document)
        else:
            raise ValueError(f"unknown cactus format {format!r}")
