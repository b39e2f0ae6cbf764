# What stream.pyx calls in csrc.
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from mincut_cli._native.core cimport (Array, NativeContext, NativeGraph, NativePartition, Vertex,
                                      Weight, translate)
from mincut_cli._native.names cimport NativeNames
from mincut_cli._native.readers cimport (Duplicates, EdgeRules, NativeLoaded, NativeMetisHeader,
                                         NativeSink, NativeText, Removed)


cdef extern from "stream/statistics.hpp" namespace "mincut" nogil:
    # Cython converts an external integer type by its real size.
    ctypedef unsigned long long Wide "__uint128_t"

    cdef struct StreamStatistics:
        uint64_t loops, zero_weights, cut_short, rounded, merged, pairs, least_digits, most_digits
        int least_exponent, most_exponent, magnitude
        Wide total, merged_total

    cdef cppclass NativeDegrees "mincut::Degrees":
        void reset(Vertex) except +translate
        Array[Weight] weighted(NativeContext&, Array[Vertex]&) except +translate
        uint64_t edges_among(NativeContext&, Array[Vertex]&) except +translate

    cdef cppclass DegreeSample:
        uint64_t threshold
        unordered_map[uint64_t, double] degrees

cdef extern from "io/text/decimal.hpp":
    """
    static auto bind_total(__uint128_t (*call)(PyObject*, int), PyObject* function) {
        return [=](int decimals) { return call(function, decimals); };
    }
    """
    cdef cppclass TotalAt "std::function<__uint128_t(int)>":
        pass

    TotalAt bind_total(Wide (*)(object, int) except? 0, object)
    int native_choose_decimals "mincut::choose_decimals"(int, int, uint64_t, int, TotalAt) except *

cdef extern from "stream/reducer.hpp" namespace "mincut" nogil:
    cdef cppclass NativeConsumer "mincut::EdgeConsumer":
        pass

    cdef cppclass ReducerOptions:
        Duplicates repeats
        Weight least, ignore_below, most
        size_t budget_bytes, first_batch

    cdef cppclass NativeReduced "mincut::Reduced":
        NativePartition classes
        NativeGraph edges

    cdef cppclass NativeReducer "mincut::Reducer"(NativeConsumer):
        NativeReducer(NativeContext&, Vertex, ReducerOptions&) except +translate
        void observe_degree(Weight)
        Weight bound()
        Weight least_degree()
        bint out_of_memory()
        NativeReduced finish(bint) except +translate

    Array[Vertex] keep_largest_component(NativeContext&, NativePartition&, NativeGraph&,
                                         Vertex&) except +translate
    Array[Vertex] gather(NativeContext&, Array[Vertex]&, Array[Vertex]&) except +translate

cdef extern from "graph/contract.hpp" namespace "mincut" nogil:
    NativeGraph contract(NativeContext&, NativeGraph&, NativePartition&) except +translate

cdef extern from "stream/edge_stream.hpp" namespace "mincut" nogil:
    cdef struct SpoolOptions:
        string folder
        size_t in_memory

    cdef cppclass NativeEdgeStream "mincut::EdgeStream"(NativeSink):
        NativeEdgeStream(NativeContext&, size_t, SpoolOptions) except +translate
        bint spooling, has_table
        uint64_t text_bytes
        int decimals
        NativeConsumer* consumer
        StreamStatistics statistics
        DegreeSample sample
        bint out_of_memory()
        void add_names(NativeNames&) except +translate
        NativeLoaded number(EdgeRules&) except +translate
        StreamStatistics replay() except +translate

    void refuse_conflict(Removed&, NativeNames&) except +translate
    void check_total_weight(Wide) except +translate

cdef extern from "stream/metis_stream.hpp" namespace "mincut" nogil:
    cdef cppclass NativeMetisStream "mincut::MetisStream":
        NativeMetisStream(NativeContext&, NativeMetisHeader&, Duplicates,
                          SpoolOptions) except +translate
        int decimals
        NativeReducer* reducer
        NativeDegrees* degrees
        Weight* vertex_weights
        StreamStatistics run(NativeText*, bint) except +translate
        void check(NativeText*) except +translate

cdef extern from "stream/distinct.hpp" namespace "mincut" nogil:
    cdef cppclass NativeDistinct "mincut::Distinct"(NativeConsumer):
        NativeDistinct(NativeContext&, uint64_t, size_t, SpoolOptions&) except +translate
        StreamStatistics replay(Duplicates, NativeConsumer&, NativeDegrees*,
                                Removed&) except +translate

cdef extern from "stream/edges.hpp" namespace "mincut" nogil:
    cdef cppclass Edges:
        void resize(size_t, bint) except +translate
        void truncate(size_t)
        NativeGraph to_graph(NativeContext&, Vertex, Duplicates, Removed&) except +translate

    cdef cppclass EdgeCollector(NativeConsumer):
        EdgeCollector(Edges&) except +translate

cdef extern from "stream/merge.hpp" namespace "mincut" nogil:
    cdef cppclass ReducedPiece:
        ReducedPiece(NativePartition*, NativeGraph*)
    void merge_pieces(NativeContext&, vector[ReducedPiece]&, NativeReducer&) except +translate
