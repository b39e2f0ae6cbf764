"""The phases of the solver, which mincut_cli._core.pipeline puts in order."""

from libcpp.memory cimport unique_ptr

from mincut_cli._native.core cimport (Cactus, Context, Graph, NativeCactus, NativeContext,
                                      NativeGraph, Vertex, Weight, translate)


cdef extern from "reduce/reductions.hpp" namespace "mincut" nogil:
    cdef cppclass Kernel:
        const NativeGraph& graph()
        Weight volume()
        Weight bound()
        void tighten_upper_bound(Weight)
        Vertex remaining(NativeContext&) except +translate
        void contract(NativeContext&) except +translate
        void drop_marks()

    void reduce(NativeContext&, Kernel&, const char*) except +translate

cdef extern from "reduce/heavy_layer.hpp" namespace "mincut" nogil:
    cdef cppclass HeavyLayer:
        HeavyLayer(Kernel&) except +translate
        bint exists()
        Weight evident_connectivity(NativeContext&) except +translate
        NativeGraph joined_components(NativeContext&) except +translate
        NativeGraph remainder(NativeContext&, Weight) except +translate
        void mark(NativeContext&, NativeCactus&) except +translate

cdef extern from "flow/solver.hpp" namespace "mincut" nogil:
    cdef enum class EdgeSelection:
        pass

    cdef struct FlowStatistics:
        size_t searched_vertices, divisions, undivided_restarts

    cdef cppclass NativeSolver "mincut::Solver":
        NativeSolver(NativeContext&, NativeGraph&) except +translate
        Vertex cache_vertices
        FlowStatistics statistics
        Kernel& kernel()
        void find_cuts(NativeContext&, EdgeSelection, bint) except +translate
        bint restart_if_incomplete(NativeContext&) except +translate
        NativeCactus cactus(NativeContext&) except +translate


cdef class Solver:
    cdef unique_ptr[NativeSolver] holder
    cdef NativeSolver* native
    cdef Context context
    cdef Graph input
    cdef readonly Vertex remaining

    def __cinit__(self, Context context not None, Graph graph not None, Vertex cache_vertices=0):
        self.context, self.input = context, graph
        with nogil:
            self.native = new NativeSolver(context.native, graph.native)
        self.holder.reset(self.native)
        self.remaining = graph.native.n()
        self.native.cache_vertices = cache_vertices or self.native.cache_vertices

    @property
    def statistics(self):
        return self.native.statistics

    @property
    def n(self):
        return self.native.kernel().graph().n()

    @property
    def m(self):
        return self.native.kernel().graph().m()

    @property
    def volume(self):
        return self.native.kernel().volume()

    @property
    def bound(self):
        return self.native.kernel().bound()

    def tighten_upper_bound(self, Weight bound):
        self.native.kernel().tighten_upper_bound(bound)

    def mark(self, str reduction not None):
        cdef bytes encoded = reduction.encode()
        cdef const char* name = encoded
        with nogil:
            reduce(self.context.native, self.native.kernel(), name)
            self.remaining = self.native.kernel().remaining(self.context.native)

    def mark_heavy_layer(self, find_lambda, find_cactus):
        cdef unique_ptr[HeavyLayer] layer
        cdef Graph part = Graph.__new__(Graph)
        cdef Weight connectivity
        layer.reset(new HeavyLayer(self.native.kernel()))
        if not layer.get().exists():
            return
        with nogil:
            connectivity = layer.get().evident_connectivity(self.context.native)
            if not connectivity:
                part.native = layer.get().joined_components(self.context.native)
        connectivity = connectivity or find_lambda(part)
        part = Graph.__new__(Graph)
        with nogil:
            part.native = layer.get().remainder(self.context.native, connectivity)
        if not part.native.n():
            return
        cdef Cactus cactus = find_cactus(part)
        with nogil:
            layer.get().mark(self.context.native, cactus.native)
            self.remaining = self.native.kernel().remaining(self.context.native)

    def contract(self):
        with nogil:
            self.native.kernel().contract(self.context.native)

    def drop_marks(self):
        self.native.kernel().drop_marks()
        self.remaining = self.n

    def find_cuts(self, int edge_selection, bint bridges):
        with nogil:
            self.native.find_cuts(self.context.native, <EdgeSelection>edge_selection, bridges)

    def restart_if_incomplete(self):
        cdef bint restarted
        with nogil:
            restarted = self.native.restart_if_incomplete(self.context.native)
        self.remaining = self.n
        return restarted

    def cactus(self):
        cdef Cactus result = Cactus.__new__(Cactus)
        with nogil:
            result.native = self.native.cactus(self.context.native)
        return result
