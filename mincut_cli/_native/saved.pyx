"""Parses, validates and verifies a saved cactus."""

from libc.stdint cimport int64_t
from libcpp.utility cimport move

from mincut_cli._native.core cimport (Array, Borrowed, Cactus, Context, Graph, NativeCactus,
                                      NativeContext, NativeGraph, Vertex, Vertices, Weight,
                                      translate)
from mincut_cli._native.names cimport Names, NativeNames


cdef extern from "io/read/saved.hpp" namespace "mincut" nogil:
    cdef cppclass SavedCactus:
        NativeCactus cactus
        NativeNames names
        int decimals
        int64_t num_cuts

    SavedCactus parse_json_cactus(NativeContext&, const char*, size_t) except +translate
    void native_validate "mincut::validate"(
        NativeContext&, NativeCactus&, NativeNames&, int64_t) except +translate
    Array[Vertex] match_vertices(
        NativeContext&, NativeNames&, NativeCactus&, NativeNames&) except +translate

cdef extern from "cactus/numbering.hpp" namespace "mincut" nogil:
    void number_canonically(NativeContext&, NativeCactus&) except +translate

cdef extern from "verify/verify.hpp" namespace "mincut" nogil:
    cdef cppclass WrongCut:
        Array[Vertex] side
        Array[Vertex] edges
        Weight weight

    WrongCut find_wrong_cut(
        NativeContext&, NativeGraph&, Array[Vertex]&, NativeCactus&, Weight) except +translate


def parse_json(Context context not None, text):
    cdef Borrowed source = Borrowed(text, 1)
    cdef SavedCactus saved
    cdef Cactus cactus = Cactus.__new__(Cactus)
    cdef Names names = Names.__new__(Names)
    with nogil:
        saved = parse_json_cactus(context.native, <const char*>source.data, source.size)
    cactus.native, names.native = move(saved.cactus), move(saved.names)
    return cactus, names, saved.decimals, saved.num_cuts


def validate(Context context not None, Cactus cactus not None, Names names not None,
             int64_t num_cuts, bint renumber):
    with nogil:
        native_validate(context.native, cactus.native, names.native, num_cuts)
        if renumber:
            number_canonically(context.native, cactus.native)


def wrong_cut(Context context not None, Graph graph not None, Names of_graph not None,
              Cactus cactus not None, Names of_cactus not None, Weight lambda_):
    cdef Array[Vertex] node_of
    cdef WrongCut cut
    cdef Vertices side = Vertices.__new__(Vertices)
    with nogil:
        node_of = match_vertices(context.native, of_graph.native, cactus.native, of_cactus.native)
        cut = find_wrong_cut(context.native, graph.native, node_of, cactus.native, lambda_)
    if cut.side.empty():
        return None
    side.native = move(cut.side)
    return side.values, [cut.edges[i] for i in range(cut.edges.size())], cut.weight
