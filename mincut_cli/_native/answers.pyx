"""The questions that a cactus answers: the best cut, crossing edges, each cut in turn, and peel."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cython.operator cimport dereference
from libc.stdint cimport uint8_t, uint64_t
from libcpp.memory cimport unique_ptr
from libcpp.utility cimport pair

from mincut_cli._native.core cimport (Array, Cactus, Context, Graph, NativeCactus, NativeContext,
                                      NativeGraph, Vertex, Vertices, Weight, Weights, translate,
                                      view)
from mincut_cli._native.names cimport Names
from mincut_cli._native.sink cimport Sink, to_stream


cdef extern from "io/write/cut_files.hpp" namespace "mincut" nogil:
    cdef cppclass NativeCut "mincut::Cut":
        Array[uint8_t] side_of_node
        Vertex size

    cdef cppclass CutFilter:
        Vertex min_size
        Vertex u
        Vertex v

    cdef cppclass Interval:
        pass

    cdef cppclass NativeCutList "mincut::CutList":
        NativeCutList(NativeContext&, NativeCactus&, CutFilter) except +translate
        uint64_t count(NativeContext&) except +translate
        bint next(NativeContext&, Interval&) except +translate
        Vertex smaller_size(Interval)
        void smaller_side(Interval, Array[Vertex]&) except +translate

    cdef cppclass NativeEdgeIndex "mincut::EdgeIndex":
        NativeEdgeIndex(NativeContext&, NativeGraph&, NativeCactus&,
                        NativeCutList&) except +translate
        void crossing(Interval, Array[CutEdge]&) except +translate

    NativeCut most_balanced_cut(NativeContext&, NativeCactus&) except +translate
    NativeCut most_balanced_cut(NativeContext&, NativeCactus&, Array[Weight]&) except +translate
    NativeCut lowest_conductance_cut(NativeContext&, NativeCactus&,
                                     Array[Weight]&) except +translate
    Array[Weight] degrees(NativeContext&, NativeGraph&) except +translate
    Array[Weight] gather(NativeContext&, Array[Weight]&, Array[Vertex]&) except +translate
    pair[Weight, Weight] side_totals(NativeContext&, NativeCactus&, NativeCut&,
                                     Array[Weight]&) except +translate
    Array[Vertex] smaller_side(NativeContext&, NativeCactus&, NativeCut&) except +translate
    Array[CutEdge] crossing_edges(NativeContext&, NativeGraph&, NativeCactus&,
                                  NativeCut&) except +translate
    Array[CutEdge] edges_between(NativeContext&, NativeGraph&, Array[Vertex]&) except +translate

    void write_sides(NativeContext&, Sink, Style&, NativeCactus&, NativeCut&) except +translate
    void write_vertices(NativeContext&, Sink, Style&, Array[Vertex]&) except +translate
    void write_edges(NativeContext&, Sink, Style&, Array[CutEdge]&,
                     const Array[Weight]*) except +translate
    void write_partition(NativeContext&, Sink, NativeCactus&, NativeCut&, const Array[Vertex]*,
                         Vertex) except +translate
    void write_cuts(NativeContext&, Sink, Style&, NativeCutList&, const NativeEdgeIndex*, bint,
                    uint64_t, Weight) except +translate

cdef extern from "query/peel.hpp" nogil:
    NativeGraph native_peel "mincut::peel"(
        NativeContext&, NativeGraph&, NativeCactus&) except +translate

cdef extern from "io/write/metis.hpp" nogil:
    void native_write_metis "mincut::write_metis"(
        NativeContext&, Sink, NativeGraph&) except +translate


cdef int require_fit(Cactus cactus, size_t n) except -1:
    if n != cactus.native.n():
        raise ValueError(f"expected {cactus.native.n()} vertices, not {n}")
    return 0


def degrees_of(Context context not None, Graph graph not None):
    cdef Weights result = Weights.__new__(Weights)
    with nogil:
        result.native = degrees(context.native, graph.native)
    return result


def weights_of(Context context not None, Weights weights not None, Vertices vertices not None):
    cdef Weights result = Weights.__new__(Weights)
    with nogil:
        result.native = gather(context.native, weights.native, vertices.native)
    return result


def peel(Context context not None, Graph graph not None, Cactus cactus not None):
    cdef Graph result = Graph.__new__(Graph)
    with nogil:
        result.native = native_peel(context.native, graph.native, cactus.native)
    return result


def write_metis(Context context not None, stream, Graph graph not None):
    with nogil:
        native_write_metis(context.native, Sink(to_stream, <void*>stream), graph.native)


cdef class Edges:
    @staticmethod
    def critical(Context context not None, Graph graph not None, Cactus cactus not None):
        cdef Edges result = Edges.__new__(Edges)
        require_fit(cactus, graph.native.n())
        with nogil:
            result.native = edges_between(context.native, graph.native, cactus.native.node_of)
        return result

    def __len__(self):
        return self.native.size()

    def records(self):
        return PyBytes_FromStringAndSize(<char*>self.native.data(),
                                         self.native.size() * sizeof(CutEdge))

    def write(self, Context context not None, stream, Names names not None, int decimals, bint csv,
              Weights cut_weights=None):
        cdef Style style = Style(&names.native, decimals, csv)
        cdef const Array[Weight]* column = NULL
        if cut_weights is not None:
            column = &cut_weights.native
        with nogil:
            write_edges(context.native, Sink(to_stream, <void*>stream), style, self.native, column)


cdef class Cut:
    cdef Cactus cactus
    cdef NativeCut native

    @staticmethod
    def most_balanced(Context context not None, Cactus cactus not None, Weights weights=None):
        cdef Cut cut = Cut.__new__(Cut)
        cut.cactus = cactus
        if weights is None:
            with nogil:
                cut.native = most_balanced_cut(context.native, cactus.native)
        else:
            require_fit(cactus, weights.native.size())
            with nogil:
                cut.native = most_balanced_cut(context.native, cactus.native, weights.native)
        return cut

    @staticmethod
    def lowest_conductance(Context context not None, Cactus cactus not None,
                           Weights degrees not None):
        cdef Cut cut = Cut.__new__(Cut)
        cut.cactus = cactus
        require_fit(cactus, degrees.native.size())
        with nogil:
            cut.native = lowest_conductance_cut(context.native, cactus.native, degrees.native)
        return cut

    @property
    def sizes(self):
        return self.cactus.native.n() - self.native.size, self.native.size

    @property
    def side_of_node(self):
        return bytes(view[uint8_t](self, self.native.side_of_node))

    def totals(self, Context context not None, Weights weights not None):
        require_fit(self.cactus, weights.native.size())
        with nogil:
            totals = side_totals(context.native, self.cactus.native, self.native, weights.native)
        return totals

    def smaller_side(self, Context context not None):
        cdef Vertices side = Vertices.__new__(Vertices)
        with nogil:
            side.native = smaller_side(context.native, self.cactus.native, self.native)
        return side

    def edges(self, Context context not None, Graph graph not None):
        cdef Edges result = Edges.__new__(Edges)
        require_fit(self.cactus, graph.native.n())
        with nogil:
            result.native = crossing_edges(context.native, graph.native, self.cactus.native,
                                           self.native)
        return result

    def write_sides(self, Context context not None, stream, Names names not None, bint csv):
        cdef Style style = Style(&names.native, 0, csv)
        require_fit(self.cactus, names.native.size())
        with nogil:
            write_sides(context.native, Sink(to_stream, <void*>stream), style, self.cactus.native,
                        self.native)

    def write_vertices(self, Context context not None, stream, Names names not None, bint csv):
        cdef Style style = Style(&names.native, 0, csv)
        cdef Vertices side = self.smaller_side(context)
        require_fit(self.cactus, names.native.size())
        with nogil:
            write_vertices(context.native, Sink(to_stream, <void*>stream), style, side.native)

    def write_partition(self, Context context not None, stream, Vertices kept, Vertex n):
        cdef const Array[Vertex]* places = NULL
        if kept is not None:
            places = &kept.native
        require_fit(self.cactus, n if kept is None else kept.native.size())
        with nogil:
            write_partition(context.native, Sink(to_stream, <void*>stream), self.cactus.native,
                            self.native, places, n)


cdef class CutList:
    cdef Cactus cactus
    cdef unique_ptr[NativeCutList] native
    cdef unique_ptr[NativeEdgeIndex] index

    def __cinit__(self, Context context not None, Cactus cactus not None, min_size=1,
                  separating=None):
        cdef CutFilter wanted
        if cactus.native.lambda_ == 0:
            raise ValueError("expected the cactus of a connected graph")
        wanted.min_size = max(1, min(min_size, cactus.native.n()))
        if separating is not None:
            wanted.u, wanted.v = separating
            if max(wanted.u, wanted.v) >= cactus.native.n():
                raise IndexError("no such vertex")
        self.cactus = cactus
        with nogil:
            self.native.reset(new NativeCutList(context.native, cactus.native, wanted))

    def count(self, Context context not None):
        cdef uint64_t cuts
        with nogil:
            cuts = self.native.get().count(context.native)
        return cuts

    def index_edges(self, Context context not None, Graph graph not None):
        cdef unique_ptr[NativeEdgeIndex] index
        if self.index:
            return
        require_fit(self.cactus, graph.native.n())
        with nogil:
            index.reset(new NativeEdgeIndex(context.native, graph.native, self.cactus.native,
                                            dereference(self.native)))
        if not self.index:
            self.index.swap(index)

    def next(self, Context context not None):
        cdef ListedCut cut = ListedCut.__new__(ListedCut)
        cut.cuts = self
        return cut if self.native.get().next(context.native, cut.interval) else None

    def write(self, Context context not None, stream, Names names not None, int decimals,
              bint json, limit, bint csv=False, Weight weight=0):
        cdef Style style = Style(&names.native, decimals, csv)
        cdef uint64_t most = <uint64_t>-1
        if limit is not None and limit < most:
            most = limit
        require_fit(self.cactus, names.native.size())
        with nogil:
            write_cuts(context.native, Sink(to_stream, <void*>stream), style,
                       dereference(self.native), self.index.get(), json, most, weight)


cdef class ListedCut:
    cdef CutList cuts
    cdef Interval interval

    @property
    def sizes(self):
        size = self.cuts.native.get().smaller_size(self.interval)
        return self.cuts.cactus.native.n() - size, size

    def smaller_side(self, Context context not None):
        cdef Vertices side = Vertices.__new__(Vertices)
        with nogil:
            self.cuts.native.get().smaller_side(self.interval, side.native)
        return side

    def edges(self, Context context not None, Graph graph not None):
        cdef Edges result = Edges.__new__(Edges)
        self.cuts.index_edges(context, graph)
        self.cuts.index.get().crossing(self.interval, result.native)
        return result
