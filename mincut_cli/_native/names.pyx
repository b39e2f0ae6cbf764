"""What the input calls each vertex."""

from array import array
from itertools import accumulate

from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.utility cimport move

from mincut_cli._native.core cimport (Array, Borrowed, Context, NativeContext, Offset, Vertex,
                                      Vertices, assign, no_vertex, translate)


cdef extern from "graph/names.hpp" namespace "mincut" nogil:
    cdef cppclass NameIndex:
        NameIndex(NativeContext&, NativeNames&) except +translate
        Vertex find(string)


cdef class Names:
    @staticmethod
    def range(Vertex size, uint64_t base):
        cdef Names result = Names.__new__(Names)
        result.native = NativeNames.range(size, base)
        return result

    @staticmethod
    def of_ids(ids):
        cdef Array[Offset] values
        cdef Names result = Names.__new__(Names)
        assign[Offset](values, ids)
        result.native = NativeNames.of_ids(move(values))
        return result

    @staticmethod
    def of_utf8(text, starts):
        cdef Borrowed letters = Borrowed(text, 1)
        cdef Array[char] data
        cdef Array[Offset] start
        cdef Names result = Names.__new__(Names)
        data.append(<const char*>letters.data, letters.size)
        assign[Offset](start, starts)
        result.native = NativeNames.of_text(move(data), move(start))
        return result

    @staticmethod
    def of_strings(strings):
        encoded = [name.encode() for name in strings]
        starts = array("Q", accumulate(map(len, encoded), initial=0))
        return Names.of_utf8(b"".join(encoded), starts)

    def __len__(self):
        return self.native.size()

    def __sizeof__(self):  # Dask places and spills results by their size
        return self.native.bytes()

    def __getitem__(self, Py_ssize_t v):
        if not 0 <= v < <Py_ssize_t>self.native.size():
            raise IndexError("no such vertex")
        return self.native.text(v).decode() if self.native.is_text() else self.native.id(v)

    @property
    def is_text(self):
        return self.native.is_text()

    @property
    def base(self):
        return self.native.id(0) if self.native.is_range() else None

    def to_list(self):
        return [self[v] for v in range(self.native.size())]

    def to_ids(self):
        if self.native.is_text():
            raise TypeError("these names are text")
        cdef bytearray result = bytearray(self.native.size() * sizeof(uint64_t))
        cdef uint64_t* ids = <uint64_t*><char*>result
        cdef Vertex v
        for v in range(self.native.size()):
            ids[v] = self.native.id(v)
        return memoryview(result).cast("Q")

    def to_utf8(self):
        cdef bytearray starts = bytearray((self.native.size() + 1) * sizeof(Offset))
        cdef Offset* start = <Offset*><char*>starts
        cdef string text
        cdef Vertex v
        for v in range(self.native.size()):
            text.append(self.native.text(v))
            start[v + 1] = text.size()
        return <bytes>text, memoryview(starts).cast("Q")

    def select(self, Context context not None, Vertices vertices not None):
        cdef Names result = Names.__new__(Names)
        with nogil:
            result.native = self.native.select(context.native, vertices.native)
        return result

    def find(self, Context context not None, strings):
        cdef NameIndex* index = new NameIndex(context.native, self.native)
        try:
            found = [index.find(name.encode("utf-8", "surrogatepass")) for name in strings]
        finally:
            del index
        return [None if v == no_vertex else v for v in found]
