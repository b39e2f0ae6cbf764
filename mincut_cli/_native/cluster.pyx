"""Well-connected clusters: what mincut_cli._core.cluster drives, and its result."""

cimport cython
from cpython.exc cimport PyErr_Occurred
from cython.operator cimport dereference
from libc.stdint cimport uint8_t
from libcpp cimport bool as cpp_bool
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

from mincut_cli._native.core cimport (Array, Borrowed, Cactus, Context, Graph, NativeCactus,
                                      NativeContext, NativeGraph, Offset, Vertex, Vertices, Weight,
                                      translate, view)
from mincut_cli._native.names cimport Names, NativeNames
from mincut_cli._native.sink cimport Sink, to_stream


cdef extern from "io/write/cluster_tables.hpp" namespace "mincut" nogil:
    cdef struct Term "mincut::Threshold::Term":
        double factor
        cpp_bool is_log
        double exponent

    cdef cppclass NativeThreshold "mincut::Threshold":
        NativeThreshold(vector[Term], Weight (*)(void*, Vertex) except -1 nogil, void*) except +

    cdef struct Options "mincut::Splitter::Options":
        Vertex min_size
        cpp_bool cut
        cpp_bool incremental
        Offset large_arcs
        Offset search_budget

    cdef cppclass Pieces:
        pass

    cdef cppclass NativeSplitter "mincut::Splitter":
        NativeSplitter(NativeContext&, NativeGraph&, Array[Vertex]&, Vertex, NativeThreshold&,
                       Options) except +translate
        bint next(NativeContext&, NativeGraph&) except +translate
        void settle(NativeContext&, NativeGraph&, NativeCactus&) except +translate
        double done()
        Pieces& pieces()

    cdef enum class Fate(uint8_t):
        degraded

    cdef enum class Action(uint8_t):
        kept

    cdef struct PieceRecord:
        Offset parent
        Offset edges
        Weight lambda_ "lambda"
        Vertex size
        Vertex leader
        Vertex origin
        Action action

    const Offset no_parent
    const char* name_of(Fate)
    const char* name_of(Action)

    cdef cppclass NativeClustering "mincut::Clustering":
        Array[Vertex] cluster_of
        Array[Fate] fate
        Array[Vertex] origin
        Array[Vertex] size
        Array[Weight] lambda_ "lambda"
        Array[uint8_t] well_connected
        Array[Offset] edges
        Array[double] conductance
        Vertex given_vertices
        Vertex count()

    cdef struct TableStyle:
        const NativeNames* labels
        cpp_bool label_as_id
        char separator

    NativeClustering collect(NativeContext&, Pieces&, Array[Vertex]&, Array[Vertex]&, Vertex,
                             NativeThreshold&, Vertex, bint) except +translate
    void measure(NativeContext&, NativeGraph&, NativeClustering&) except +translate
    void write_members(NativeContext&, Sink, NativeClustering&, NativeNames&, NativeNames&, bint,
                       TableStyle) except +translate
    void write_statistics(NativeContext&, Sink, NativeClustering&, int, bint,
                          TableStyle) except +translate
    void write_history(NativeContext&, Sink, NativeClustering&, Array[PieceRecord]&, int,
                       TableStyle) except +translate

cdef extern from "cluster/trees.hpp" nogil:
    Array[Vertex] native_without_trees "mincut::without_trees"(
        NativeContext&, NativeGraph&, Array[Vertex]&, Array[Vertex]&, Vertex) except +translate

cdef extern from "cluster/modifier.hpp" namespace "mincut" nogil:
    cdef cppclass SortedEdges:
        Array[Vertex] sources
        Array[Vertex] targets
        Array[Weight] weights

    SortedEdges sorted_edges(NativeContext&, NativeGraph&) except +translate

    cdef struct ModifierOptions "mincut::Modifier::Options":
        Vertex min_size
        cpp_bool recluster
        cpp_bool prune
        cpp_bool history
        cpp_bool whole_stars

    cdef cppclass Piece "mincut::Modifier::Piece":
        NativeGraph graph
        Array[Vertex] ids

    cdef cppclass NativeModifier "mincut::Modifier":
        NativeModifier(NativeContext&, NativeGraph&, Array[Vertex]&, Array[Vertex]&, Array[Vertex]&,
                       Vertex, NativeThreshold&, ModifierOptions) except +translate
        bint advance(NativeContext&) except +translate
        Offset side_count()
        const Piece& side(Offset)
        void assign(NativeContext&, Offset, const Vertex*) except +translate
        double done()
        Pieces& pieces()
        Array[PieceRecord] take_history()


cdef Weight ask_python(void* function, Vertex n) except -1 with gil:
    return -1 if PyErr_Occurred() else (<object>function)(n)


@cython.no_gc_clear
cdef class Task:
    cdef unique_ptr[NativeThreshold] threshold
    cdef Context context
    cdef Graph graph
    cdef Vertices given, absent
    cdef Vertices start  # `given`, without the clusters that are dropped as trees
    cdef Names labels
    cdef object exact
    cdef Vertex min_size

    def __cinit__(self, Context context not None, Graph graph not None, Vertices given not None,
                  Vertices absent not None, Names labels not None, list estimate not None, exact,
                  Vertex min_size, bint drop_trees):
        self.context, self.graph, self.given, self.absent = context, graph, given, absent
        self.labels, self.exact, self.min_size = labels, exact, min_size
        cdef vector[Term] terms
        for factor, is_log, exponent in estimate:
            terms.push_back(Term(factor, is_log, exponent))
        self.threshold.reset(new NativeThreshold(terms, ask_python, <void*>exact))
        self.start = Vertices.__new__(Vertices) if drop_trees else given
        if drop_trees:
            with nogil:
                self.start.native = native_without_trees(context.native, graph.native, given.native,
                                                         absent.native, labels.native.size())

    cdef Clustering collect(self, Pieces& pieces, bint cut):
        cdef Clustering result = Clustering.__new__(Clustering)
        result.labels, result.was_cut = self.labels, cut
        with nogil:
            result.native = collect(self.context.native, pieces, self.given.native,
                                    self.absent.native, self.labels.native.size(),
                                    dereference(self.threshold), self.min_size, cut)
        return result


cdef class Clustering:
    cdef NativeClustering native
    cdef Array[PieceRecord] records
    cdef Names labels
    cdef bint was_cut

    def __len__(self):
        return self.native.count()

    @property
    def given_vertices(self):
        return self.native.given_vertices

    @property
    def cluster_of(self):
        return view[Vertex](self, self.native.cluster_of)

    @property
    def origin(self):
        return view[Vertex](self, self.native.origin)

    @property
    def size(self):
        return view[Vertex](self, self.native.size)

    @property
    def lambda_(self):
        return view[Weight](self, self.native.lambda_)

    @property
    def well_connected(self):
        return view[uint8_t](self, self.native.well_connected)

    @property
    def edges(self):
        return view[Offset](self, self.native.edges)

    @property
    def conductance(self):
        return view[double](self, self.native.conductance)

    def fates(self):
        names = [name_of(<Fate>k).decode() for k in range(<int>Fate.degraded + 1)]
        return [names[<int>self.native.fate[c]] for c in range(self.native.fate.size())]

    def history(self):
        cdef PieceRecord piece
        rows = []
        for i in range(self.records.size()):
            piece = self.records[i]
            cluster = self.native.cluster_of[piece.leader] if piece.action == Action.kept else None
            rows.append((None if piece.parent == no_parent else piece.parent, piece.size,
                         piece.edges, piece.lambda_, intern(name_of(piece.action).decode()),
                         cluster, piece.origin))
        return rows

    def measure(self, Context context not None, Graph graph not None):
        with nogil:
            measure(context.native, graph.native, self.native)

    cdef TableStyle style(self, char separator) noexcept:
        return TableStyle(&self.labels.native, not self.was_cut, separator)

    def write_members(self, Context context not None, stream, Names names not None,
                      Names absent not None, bint header, str separator not None):
        cdef TableStyle style = self.style(ord(separator))
        with nogil:
            write_members(context.native, Sink(to_stream, <void*>stream), self.native,
                          names.native, absent.native, header, style)

    def write_statistics(self, Context context not None, stream, int decimals, bint fates,
                         str separator not None):
        cdef TableStyle style = self.style(ord(separator))
        with nogil:
            write_statistics(context.native, Sink(to_stream, <void*>stream), self.native, decimals,
                             fates, style)

    def write_history(self, Context context not None, stream, int decimals, str separator not None):
        cdef TableStyle style = self.style(ord(separator))
        with nogil:
            write_history(context.native, Sink(to_stream, <void*>stream), self.native,
                          self.records, decimals, style)


@cython.no_gc_clear
cdef class Splitter:
    cdef unique_ptr[NativeSplitter] holder
    cdef NativeSplitter* native
    cdef Options options
    cdef Task task
    cdef Graph piece

    def __cinit__(self, Task task not None, bint cut, bint incremental, Offset large_arcs,
                  Offset search_budget):
        self.task, self.piece = task, Graph.__new__(Graph)
        self.options = Options(task.min_size, cut, incremental, large_arcs, search_budget)
        with nogil:
            self.native = new NativeSplitter(task.context.native, task.graph.native,
                                             task.start.native, task.labels.native.size(),
                                             dereference(task.threshold), self.options)
        self.holder.reset(self.native)

    @property
    def done(self):
        return self.native.done()

    def next(self):
        cdef bint found
        with nogil:
            found = self.native.next(self.task.context.native, self.piece.native)
        if not found:
            return None
        return self.piece if self.piece.native.n() else self.task.graph

    def settle(self, Cactus cactus not None):
        with nogil:
            self.native.settle(self.task.context.native, self.piece.native, cactus.native)

    def collect(self):
        return self.task.collect(self.native.pieces(), self.options.cut)


cdef class Subgraph:
    cdef SortedEdges edges
    cdef Array[Vertex] vertices

    @staticmethod
    def whole(Context context not None, Graph graph not None):
        cdef Subgraph result = Subgraph.__new__(Subgraph)
        cdef Vertex v
        with nogil:
            result.edges = sorted_edges(context.native, graph.native)
        for v in range(graph.native.n()):
            result.vertices.append(&v, 1)
        return result

    @property
    def ids(self):
        return view[Vertex](self, self.vertices)

    @property
    def sources(self):
        return view[Vertex](self, self.edges.sources)

    @property
    def targets(self):
        return view[Vertex](self, self.edges.targets)

    @property
    def weights(self):
        return None if self.edges.weights.empty() else view[Weight](self, self.edges.weights)


@cython.no_gc_clear
cdef class Modifier:
    cdef unique_ptr[NativeModifier] holder
    cdef NativeModifier* native
    cdef Task task

    def __cinit__(self, Task task not None, bint recluster, bint prune, bint history,
                  bint whole_stars):
        self.task = task
        cdef ModifierOptions options = ModifierOptions(task.min_size, recluster, prune, history,
                                                       whole_stars)
        with nogil:
            self.native = new NativeModifier(task.context.native, task.graph.native,
                                             task.given.native, task.start.native,
                                             task.absent.native, task.labels.native.size(),
                                             dereference(task.threshold), options)
        self.holder.reset(self.native)

    @property
    def done(self):
        return self.native.done()

    def advance(self):
        with nogil:
            self.native.advance(self.task.context.native)
        return self.native.side_count()

    def side(self, Offset i):
        cdef Subgraph result = Subgraph.__new__(Subgraph)
        cdef Piece* piece = <Piece*>&self.native.side(i)
        result.edges = sorted_edges(self.task.context.native, piece.graph)
        result.vertices.append(piece.ids.data(), piece.ids.size())
        return result

    def assign(self, Offset i, labels):
        cdef Borrowed values = Borrowed(labels, sizeof(Vertex))
        self.native.assign(self.task.context.native, i, <const Vertex*>values.data)

    def collect(self):
        cdef Clustering result = self.task.collect(self.native.pieces(), True)
        result.records = self.native.take_history()
        return result
