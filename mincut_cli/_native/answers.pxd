from libcpp cimport bool as cpp_bool

from mincut_cli._native.core cimport Array, Vertex
from mincut_cli._native.names cimport NativeNames


cdef extern from "io/write/cut_files.hpp" namespace "mincut" nogil:
    cdef cppclass CutEdge:
        Vertex u, v

    cdef struct Style:
        const NativeNames* names
        int decimals
        cpp_bool csv


cdef class Edges:
    cdef Array[CutEdge] native
