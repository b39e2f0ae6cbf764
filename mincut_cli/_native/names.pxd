from libc.stdint cimport uint64_t
from libcpp.string cimport string

from mincut_cli._native.core cimport Array, NativeContext, Offset, Vertex, translate


cdef extern from "graph/names.hpp" namespace "mincut" nogil:
    cdef cppclass NativeNames "mincut::Names":
        @staticmethod
        NativeNames range(Vertex, uint64_t)

        @staticmethod
        NativeNames of_ids(Array[Offset])

        @staticmethod
        NativeNames of_text(Array[char], Array[Offset])

        Vertex size()
        size_t bytes()
        bint is_range()
        bint is_text()
        uint64_t id(Vertex)
        string text(Vertex) except +translate
        NativeNames select(NativeContext&, Array[Vertex]&) except +translate


cdef class Names:
    cdef NativeNames native
