from libc.stdint cimport uint32_t, uint64_t
from libcpp.string_view cimport string_view

from mincut_cli._native.core cimport Array, Borrowed, NativeGraph, Vertex, Weight
from mincut_cli._native.names cimport NativeNames


cdef extern from "io/read/blocks.hpp" namespace "mincut" nogil:
    cdef cppclass NativeText "mincut::TextSource":
        string_view prefix
        int file
        bint regular
        uint64_t begin, end, first_line
        size_t block_size
        bint vectorize

cdef extern from "io/read/loaded.hpp" namespace "mincut" nogil:
    cdef enum class Duplicates:
        pass

    cdef cppclass Scale:
        int decimals
        uint64_t rounded

    cdef cppclass Removed:
        uint64_t merged, loops, zero_weights

    cdef cppclass NativeLoaded "mincut::Loaded":
        NativeGraph graph
        NativeNames names
        Vertex integer_names
        Scale scale
        Removed removed
        Array[Weight] vertex_weights

cdef extern from "io/read/metis.hpp" namespace "mincut" nogil:
    cdef struct NativeMetisHeader "mincut::MetisHeader":
        Vertex n
        uint64_t m
        uint32_t leading
        int vertex_weight
        bint edge_weights, ignore_weights, ignore_count

cdef extern from "io/read/edge_list.hpp" namespace "mincut" nogil:
    cdef struct EdgeRules:
        Duplicates duplicates
        Vertex n, base
        bint bipartite

    cdef cppclass NativeSink "mincut::GraphSink":
        uint64_t size, least_id, greatest_id


cdef class Text:
    cdef NativeText native
    cdef Borrowed prefix


cdef class EdgeSink:
    cdef NativeSink* sink


cdef Duplicates to_duplicates(object name) except *
