"""Writes a cactus to a binary stream, or cuts it down for a picture."""

from libc.stdint cimport uint8_t
from libcpp.utility cimport move
from libcpp.vector cimport vector

from mincut_cli._native.core cimport (Array, Cactus, Context, NativeCactus, NativeContext, Vertex,
                                      Vertices, translate)
from mincut_cli._native.names cimport Names, NativeNames
from mincut_cli._native.sink cimport Sink, to_stream


cdef extern from "io/write/cactus_files.hpp" namespace "mincut" nogil:
    cdef struct Document:
        const NativeCactus* cactus
        const NativeNames* names
        int decimals
        const uint8_t* side

    void write_json(NativeContext&, Sink, Document&) except +translate
    void write_graphml(NativeContext&, Sink, Document&) except +translate
    void write_dot(NativeContext&, Sink, Document&) except +translate

cdef extern from "query/sketch.hpp" namespace "mincut" nogil:
    cdef cppclass SketchItem:
        Vertex nodes, vertices
        bint on_side
        vector[Vertex] sample

    cdef cppclass Sketch:
        vector[SketchItem] items
        vector[vector[Vertex]] blocks
        Array[Vertex] item_of

    Sketch native_sketch "mincut::sketch"(
        NativeContext&, NativeCactus&, const uint8_t*, Vertex) except +translate


# The result points into `document`.
cdef Document to_document(object document) except *:
    cdef Cactus cactus = document.cactus
    cdef Names names = document.names
    cdef const uint8_t* side = NULL
    if document.side is not None:
        side = document.side
    if len(names) != cactus.n or (side and len(document.side) != cactus.nodes):
        raise ValueError("expected a name for each vertex, and a side for each node")
    return Document(&cactus.native, &names.native, document.decimals, side)


def write_text(Context context not None, stream, format, document):
    cdef Document native = to_document(document)
    cdef int kind = ("json", "graphml", "dot").index(format)
    with nogil:
        if kind == 0:
            write_json(context.native, Sink(to_stream, <void*>stream), native)
        elif kind == 1:
            write_graphml(context.native, Sink(to_stream, <void*>stream), native)
        else:
            write_dot(context.native, Sink(to_stream, <void*>stream), native)


def sketch(Context context not None, document, Vertex budget):
    cdef Document native = to_document(document)
    cdef Sketch result
    cdef Vertices item_of = Vertices.__new__(Vertices)
    with nogil:
        result = native_sketch(context.native, native.cactus[0], native.side, budget)
    items = [(x.nodes, x.vertices, x.on_side, x.sample) for x in result.items]
    item_of.native = move(result.item_of)
    return items, result.blocks, item_of.values
