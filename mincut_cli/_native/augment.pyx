"""The steps of an augmentation, which mincut_cli._core.augment puts in order."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t
from libcpp.memory cimport unique_ptr
from libcpp.utility cimport move
from libcpp.vector cimport vector

from mincut_cli._native.answers cimport CutEdge, Edges
from mincut_cli._native.core cimport (Array, Borrowed, Cactus, Context, Graph, NativeCactus,
                                      NativeContext, NativeGraph, Offset, Vertex, Weight, no_vertex,
                                      translate, view)
from mincut_cli._native.names cimport Names, NativeNames
from mincut_cli._native.sink cimport Sink, to_stream


cdef extern from "support/array.hpp" namespace "mincut" nogil:
    cdef cppclass Span[T]:
        const T* first
        const T* last

cdef extern from "io/write/vertex_sets.hpp" namespace "mincut" nogil:
    cdef cppclass Groups:
        Array[Vertex] start, members

    void write_vertex_sets(NativeContext&, Sink, Groups&, NativeNames&) except +translate

cdef extern from "augment/any_pair.hpp" namespace "mincut::augment" nogil:
    cdef cppclass Renumbered:
        Vertex first_unknown
        Offset dropped

    cdef cppclass Augmentation:
        Array[CutEdge] links, guess
        Groups certificate
        Offset lower_bound

    void sort_links(NativeContext&, Array[CutEdge]&) except +translate
    Array[CutEdge] edges_of(NativeContext&, NativeGraph&) except +translate
    Renumbered renumber(NativeContext&, Array[CutEdge]&, NativeNames&,
                        NativeNames&) except +translate
    NativeGraph with_links(NativeContext&, NativeGraph&, Array[CutEdge]&) except +translate
    Augmentation native_link_extreme_sets "mincut::augment::link_extreme_sets"(
        NativeContext&, NativeGraph&, NativeCactus&, Weight, Offset) except +translate
    Augmentation native_link_leaves "mincut::augment::link_leaves"(
        NativeContext&, NativeGraph&, NativeCactus&) except +translate

cdef extern from "augment/doubles.hpp" namespace "mincut::augment" nogil:
    void avoid_doubles(NativeContext&, NativeGraph&, Weight, Array[CutEdge]&) except +translate
    void exchange_doubles_unchecked(NativeContext&, NativeGraph&, Array[CutEdge]&) except +translate

cdef extern from "augment/selection.hpp" namespace "mincut::augment" nogil:
    cdef cppclass Rows:
        Array[Offset] start
        Array[Vertex] columns
        Array[Weight] demand

    cdef cppclass Part:
        Rows rows
        Array[Weight] cost
        Array[uint8_t] chosen
        void improve(Array[uint8_t], Weight) except +translate

    cdef cppclass Obstacle:
        Array[Vertex] side
        Array[CutEdge] edges, links

    cdef cppclass NativeSelection "mincut::augment::Selection":
        NativeSelection(NativeContext&, NativeGraph&, Span[Vertex], Array[CutEdge]&,
                        Weight, Offset) except +translate
        bint is_feasible()
        const Obstacle& obstacle()
        void relax(NativeContext&) except +translate
        vector[Part]& parts()
        bint complete(NativeContext&) except +translate
        Array[CutEdge] best(NativeContext&) except +translate
        Weight cost()
        Weight lower_bound()
        Vertex known_cuts()


cdef bytes copied(const void* items, size_t count, size_t item_size):
    return PyBytes_FromStringAndSize(<const char*>items, count * item_size)


cdef class Links(Edges):
    def __init__(self, bytes records not None = b""):
        self.native.append(<const CutEdge*><const char*>records, len(records) // sizeof(CutEdge))

    @staticmethod
    def edges_of(Context context not None, Graph graph not None):
        cdef Links result = Links.__new__(Links)
        with nogil:
            result.native = edges_of(context.native, graph.native)
        return result

    def merged(self, Context context not None, Links more not None):
        cdef Links result = Links.__new__(Links)
        with nogil:
            result.native.append(self.native.data(), self.native.size())
            result.native.append(more.native.data(), more.native.size())
            sort_links(context.native, result.native)
        return result

    def renumber(self, Context context not None, Names old not None, Names new not None):
        cdef Renumbered found
        with nogil:
            found = renumber(context.native, self.native, old.native, new.native)
        return found.dropped, None if found.first_unknown == no_vertex else found.first_unknown

    def count_between(self, Cactus cactus not None, item_of_node, size_t items):
        cdef Borrowed held = Borrowed(item_of_node, sizeof(Vertex))
        cdef const Vertex* item_of = <const Vertex*>held.data
        cdef vector[Offset] counts = vector[Offset](items * items)
        cdef size_t i, x, y
        for i in range(self.native.size()):
            x = item_of[cactus.native.node_of[self.native[i].u]]
            y = item_of[cactus.native.node_of[self.native[i].v]]
            counts[min(x, y) * items + max(x, y)] += 1
        return {(i // items, i % items): counts[i] for i in range(items * items) if counts[i]}

    def added_to(self, Context context not None, Graph graph not None):
        cdef Graph result = Graph.__new__(Graph)
        with nogil:
            result.native = with_links(context.native, graph.native, self.native)
        return result

    def exchange_doubles_unchecked(self, Context context not None, Graph graph not None):
        with nogil:
            exchange_doubles_unchecked(context.native, graph.native, self.native)

    def avoid_doubles(self, Context context not None, Graph graph not None, Weight target):
        with nogil:
            avoid_doubles(context.native, graph.native, target, self.native)


cdef class VertexSets:
    cdef Groups native

    def __init__(self, start, members):
        cdef Borrowed starts = Borrowed(start, sizeof(Vertex))
        cdef Borrowed vertices = Borrowed(members, sizeof(Vertex))
        self.native.start.append(<const Vertex*>starts.data, starts.size)
        self.native.members.append(<const Vertex*>vertices.data, vertices.size)

    def __len__(self):
        return self.native.start.size() - 1

    @property
    def start(self):
        return view[Vertex](self, self.native.start)

    @property
    def members(self):
        return view[Vertex](self, self.native.members)

    def write(self, Context context not None, stream, Names names not None):
        with nogil:
            write_vertex_sets(context.native, Sink(to_stream, <void*>stream), self.native,
                              names.native)


cdef tuple unpack(Augmentation& native):
    cdef Links links = Links.__new__(Links), guess = Links.__new__(Links)
    cdef VertexSets certificate = VertexSets.__new__(VertexSets)
    links.native, guess.native = move(native.links), move(native.guess)
    certificate.native = move(native.certificate)
    return links, guess, certificate, native.lower_bound


def link_extreme_sets(Context context not None, Graph graph not None, Cactus cactus not None,
                      Weight target, Offset most_links):
    cdef Augmentation found
    with nogil:
        found = native_link_extreme_sets(context.native, graph.native, cactus.native, target,
                                         most_links)
    return unpack(found)


def link_leaves(Context context not None, Graph graph not None, Cactus cactus not None):
    cdef Augmentation found
    with nogil:
        found = native_link_leaves(context.native, graph.native, cactus.native)
    return unpack(found)


cdef class Selection:
    cdef unique_ptr[NativeSelection] holder
    cdef NativeSelection* native
    cdef Context context
    cdef tuple inputs

    def __cinit__(self, Context context not None, Graph graph not None, class_of,
                  Links candidates not None, Weight target, Offset most_branches):
        cdef Borrowed held = Borrowed(class_of, sizeof(Vertex))
        cdef Span[Vertex] classes
        classes.first = <const Vertex*>held.data
        classes.last = classes.first + held.size
        self.context, self.inputs = context, (graph, candidates)
        with nogil:
            self.native = new NativeSelection(context.native, graph.native, classes,
                                              candidates.native, target, most_branches)
        self.holder.reset(self.native)

    @property
    def cost(self):
        return self.native.cost()

    @property
    def lower_bound(self):
        return self.native.lower_bound()

    @property
    def known_cuts(self):
        return self.native.known_cuts()

    def obstacle(self):
        cdef Obstacle* found = <Obstacle*>&self.native.obstacle()
        if self.native.is_feasible():
            return None
        return (copied(found.side.data(), found.side.size(), sizeof(Vertex)),
                copied(found.edges.data(), found.edges.size(), sizeof(CutEdge)),
                copied(found.links.data(), found.links.size(), sizeof(CutEdge)))

    def relax(self):
        with nogil:
            self.native.relax(self.context.native)

    def parts(self):
        cdef Part* part
        result = []
        for index in range(self.native.parts().size()):
            part = &self.native.parts()[index]
            result.append((copied(part.rows.start.data(), part.rows.start.size(), sizeof(Offset)),
                           copied(part.rows.columns.data(), part.rows.columns.size(),
                                  sizeof(Vertex)),
                           copied(part.rows.demand.data(), part.rows.demand.size(), sizeof(Weight)),
                           copied(part.cost.data(), part.cost.size(), sizeof(Weight)),
                           copied(part.chosen.data(), part.chosen.size(), 1)))
        return result

    def improve(self, size_t index, bytes chosen not None, Weight lower_bound):
        cdef Array[uint8_t] flags
        if index >= self.native.parts().size():
            raise IndexError("there is no such part")
        flags.append(<const uint8_t*><const char*>chosen, len(chosen))
        self.native.parts()[index].improve(move(flags), lower_bound)

    def complete(self):
        cdef bint learnt
        with nogil:
            learnt = self.native.complete(self.context.native)
        return learnt

    def best(self):
        cdef Links result = Links.__new__(Links)
        with nogil:
            result.native = self.native.best(self.context.native)
        return result
