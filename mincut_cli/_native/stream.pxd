# What stream.pyx calls in csrc.
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map

from mincut_cli._native.core cimport (Array, NativeCactus, NativeContext, NativeGraph,
                                      NativePartition, Vertex, Weight, translate)
from mincut_cli._native.names cimport NativeNames
from mincut_cli._native.readers cimport NativeDialect, NativeMetisHeader, NativeText


cdef extern from "stream/census.hpp" namespace "mincut" nogil:
    ctypedef uint64_t Wide "__uint128_t"

    cdef cppclass WeightRange:
        uint64_t least_digits, most_digits
        int least_exponent, most_exponent, magnitude

    cdef cppclass Census:
        uint64_t loops, zero_weights, cut_short, rounded, merged, pairs
        Wide total, merged_total
        WeightRange range

    cdef cppclass NativeDegrees "mincut::Degrees":
        void reset(Vertex) except +translate
        Array[Weight] weighted(NativeContext&, Array[Vertex]&) except +translate
        uint64_t edges_among(NativeContext&, Array[Vertex]&) except +translate

    cdef cppclass DegreeSample:
        uint64_t threshold
        unordered_map[uint64_t, double] degrees

cdef extern from "stream/reducer.hpp" namespace "mincut" nogil:
    cdef enum class Duplicates:
        pass

    cdef enum class Repeats:
        pass

    cdef cppclass EdgeTaker:
        pass

    cdef cppclass ReducerRules:
        Repeats repeats
        Weight least, least_offer, most
        size_t room, first_batch

    cdef cppclass NativeReduced "mincut::Reduced":
        NativePartition classes
        NativeGraph edges

    cdef cppclass NativeReducer "mincut::Reducer"(EdgeTaker):
        NativeReducer(NativeContext&, Vertex, ReducerRules&) except +translate
        void offer(Weight)
        Weight bound()
        Weight wanted_bound()
        bint gave_up()
        NativeReduced finish(bint) except +translate

    Array[Vertex] keep_largest_component(NativeContext&, NativePartition&, NativeGraph&,
                                         Vertex&) except +translate
    void lift(NativeContext&, NativePartition&, NativeCactus&) except +translate

cdef extern from "graph/contract.hpp" namespace "mincut" nogil:
    NativeGraph contract(NativeContext&, NativeGraph&, NativePartition&) except +translate

cdef extern from "stream/edge_stream.hpp" namespace "mincut" nogil:
    cdef cppclass SpoolRules:
        string folder
        size_t in_memory

    cdef cppclass Removed:
        uint64_t merged

    cdef cppclass Loaded:
        NativeNames names
        Vertex integer_names

    cdef cppclass EdgeRules:
        Vertex n, base
        bint bipartite

    cdef cppclass EdgeSummary:
        uint64_t edges, doubtful_comments, first_legacy_line

    cdef cppclass NativeEdgeStream "mincut::EdgeStream":
        NativeEdgeStream(NativeContext&, size_t, SpoolRules) except +translate
        bint spooling, has_texts, has_table
        uint64_t size, text_bytes, least_id, greatest_id
        Census census
        DegreeSample sample
        bint gave_up()
        void append(uint64_t, uint64_t) except +translate
        Loaded number(EdgeRules&) except +translate
        void replay(int, EdgeTaker*, Census&) except +translate
        EdgeSummary reread(NativeText&, NativeDialect&, int, EdgeTaker*, Census&) except +translate

    EdgeSummary parse_edges(NativeContext&, NativeText&, NativeDialect&,
                            NativeEdgeStream&) except +translate
    void refuse_conflict(Removed&, NativeNames&) except +translate
    void check_total_weight(Wide) except +translate

cdef extern from "stream/metis_stream.hpp" namespace "mincut" nogil:
    cdef cppclass NativeMetisStream "mincut::MetisStream":
        NativeMetisStream(NativeContext&, NativeMetisHeader&, Duplicates,
                          SpoolRules) except +translate
        int decimals
        NativeReducer* reducer
        NativeDegrees* degrees
        Array[Weight] vertex_weights
        void keep_vertex_weights() except +translate
        Census run(NativeText*, bint) except +translate
        bint in_doubt()
        void check_reverses(NativeText*) except +translate
        void check_counts() except +translate

cdef extern from "stream/distinct.hpp" namespace "mincut" nogil:
    cdef cppclass NativeDistinct "mincut::Distinct"(EdgeTaker):
        NativeDistinct(NativeContext&, uint64_t, size_t, SpoolRules&) except +translate
        Census replay(Duplicates, EdgeTaker&, NativeDegrees*, Removed&) except +translate

cdef extern from "stream/whole_graph.hpp" namespace "mincut" nogil:
    cdef cppclass NativeWholeGraph "mincut::WholeGraph"(EdgeTaker):
        NativeWholeGraph(size_t, bint) except +translate
        NativeGraph build(NativeContext&, Vertex, Duplicates, Removed&) except +translate

cdef extern from "stream/merge.hpp" namespace "mincut" nogil:
    cdef cppclass NativeMerger "mincut::Merger":
        void add(NativeContext&, NativeNames&, NativePartition&, NativeGraph&) except +translate
        Loaded number(NativeContext&) except +translate
        void feed(NativeContext&, NativeReducer&) except +translate
