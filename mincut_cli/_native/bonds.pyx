"""The bonds up to a weight: their profile, their number, and each in turn."""

from cython.operator cimport dereference
from libc.stdint cimport uint32_t, uint64_t
from libcpp.memory cimport unique_ptr
from libcpp.utility cimport move
from libcpp.vector cimport vector

from mincut_cli._native.answers cimport CutEdge, Edges, Style
from mincut_cli._native.core cimport (Array, Cactus, Context, Graph, NativeCactus, NativeContext,
                                      NativeGraph, NativePartition, Partition, Vertex, Vertices,
                                      Weight, Weights, translate)
from mincut_cli._native.names cimport Names
from mincut_cli._native.sink cimport Sink, to_stream


cdef extern from "bonds/profile.hpp" namespace "mincut::bonds" nogil:
    cdef cppclass LinkTree:
        Vertex n()

    cdef cppclass Skeleton:
        Vertex nodes()

    cdef cppclass Terminals:
        Vertex u
        Vertex v

    cdef cppclass NativeStructure "mincut::bonds::Structure":
        NativeStructure(NativeContext&, NativeGraph&, NativePartition&, Weight,
                        Terminals) except +translate
        LinkTree tree
        Skeleton skeleton

    cdef cppclass Count:
        size_t words()
        uint64_t word(size_t)

    cdef cppclass Objective:
        const Array[Weight]* values
        bint ratio

    cdef cppclass ProfileRow:
        Weight weight
        Count count
        Vertex balance

    cdef cppclass Profile:
        vector[ProfileRow] rows
        NativeCactus best
        Array[CutEdge] critical
        Array[Weight] lightest

    Profile find_profile(NativeContext&, NativeStructure&, Objective,
                         const NativeGraph*) except +translate

cdef extern from "bonds/counting.hpp" namespace "mincut::bonds" nogil:
    Count count_bonds(NativeContext&, NativeStructure&, Vertex) except +translate

cdef extern from "bonds/listing.hpp" namespace "mincut::bonds" nogil:
    cdef cppclass Links "mincut::Span<mincut::bonds::Link>":
        pass

    cdef cppclass NativeBatch "mincut::bonds::Batch":
        Array[Weight] weight
        Array[Vertex] smaller_size
        size_t size()
        Links operator[](size_t)

    cdef cppclass BondIndex:
        BondIndex(NativeContext&, LinkTree&, NativeGraph&) except +translate
        void smaller_side(Links, Array[Vertex]&) except +translate
        void crossing(Links, Array[CutEdge]&) except +translate

    cdef cppclass NativeListing "mincut::bonds::Listing":
        NativeListing(NativeStructure&, Vertex) except +translate
        NativeBatch next(NativeContext&, uint64_t) except +translate

cdef extern from "io/write/cut_files.hpp" namespace "mincut" nogil:
    void write_bonds(NativeContext&, Sink, Style&, NativeBatch&, BondIndex&, bint,
                     bint) except +translate


cdef object to_int(Count& count):
    value = 0
    for i in reversed(range(count.words())):
        value = value << 64 | count.word(i)
    return value


cdef class Structure:
    cdef unique_ptr[NativeStructure] native
    cdef Graph graph

    def __cinit__(self, Context context not None, Graph graph not None, Partition classes not None,
                  Weight limit, separating=None):
        cdef Terminals terminals
        self.graph = graph
        if separating is not None:
            terminals.u, terminals.v = separating
        with nogil:
            self.native.reset(new NativeStructure(context.native, graph.native, classes.native,
                                                  limit, terminals))

    @property
    def skeleton_nodes(self):
        return self.native.get().skeleton.nodes()

    cdef Vertex least_size(self, min_size) except 0:
        return max(1, min(min_size, self.native.get().tree.n()))

    def profile(self, Context context not None, Weights values, bint ratio, bint with_critical):
        cdef const NativeGraph* graph = &self.graph.native if with_critical else NULL
        cdef Edges critical = Edges.__new__(Edges)
        cdef Objective objective
        cdef Profile found
        cdef Cactus best = Cactus.__new__(Cactus)
        cdef Weights lightest = Weights.__new__(Weights)
        objective.ratio = ratio
        if values is not None:
            objective.values = &values.native
        with nogil:
            found = find_profile(context.native, dereference(self.native), objective, graph)
        best.native = move(found.best)
        critical.native = move(found.critical)
        lightest.native = move(found.lightest)
        rows = [(found.rows[i].weight, to_int(found.rows[i].count), found.rows[i].balance)
                for i in range(found.rows.size())]
        return rows, best, (critical, lightest) if with_critical else None

    def count(self, Context context not None, min_size):
        cdef Vertex least_size = self.least_size(min_size)
        cdef Count total
        with nogil:
            total = count_bonds(context.native, dereference(self.native), least_size)
        return to_int(total)


cdef class Listing:
    cdef Structure structure
    cdef unique_ptr[NativeListing] native
    cdef unique_ptr[BondIndex] index

    def __cinit__(self, Context context not None, Structure structure not None, min_size):
        self.structure = structure
        self.native.reset(new NativeListing(dereference(structure.native),
                                            structure.least_size(min_size)))
        with nogil:
            self.index.reset(new BondIndex(context.native, structure.native.get().tree,
                                           structure.graph.native))

    def next(self, Context context not None, limit=None):
        cdef Batch batch = Batch.__new__(Batch)
        cdef uint32_t most = <uint32_t>-1
        if limit is not None and limit < most:
            most = limit
        batch.listing = self
        with nogil:
            batch.native = self.native.get().next(context.native, most)
        return batch


cdef class Batch:
    cdef Listing listing
    cdef NativeBatch native

    def __len__(self):
        return self.native.size()

    def __getitem__(self, size_t place):
        cdef Bond bond = Bond.__new__(Bond)
        if place >= self.native.size():
            raise IndexError(place)
        bond.batch, bond.place = self, place
        return bond

    def write(self, Context context not None, stream, Names names not None, int decimals,
              bint edges, bint json, bint csv):
        cdef Style style = Style(&names.native, decimals, csv)
        with nogil:
            write_bonds(context.native, Sink(to_stream, <void*>stream), style, self.native,
                        dereference(self.listing.index), edges, json)


cdef class Bond:
    cdef Batch batch
    cdef size_t place

    @property
    def weight(self):
        return self.batch.native.weight[self.place]

    @property
    def sizes(self):
        size = self.batch.native.smaller_size[self.place]
        return self.batch.listing.structure.native.get().tree.n() - size, size

    def smaller_side(self, context):
        cdef Vertices side = Vertices.__new__(Vertices)
        with nogil:
            self.batch.listing.index.get().smaller_side(self.batch.native[self.place], side.native)
        return side

    def edges(self, context, graph):
        cdef Edges result = Edges.__new__(Edges)
        self.batch.listing.index.get().crossing(self.batch.native[self.place], result.native)
        return result
