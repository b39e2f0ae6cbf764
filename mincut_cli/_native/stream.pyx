"""The passes over a graph that is not held in memory, which mincut_cli._stream puts in order."""

from libc.stdint cimport uint64_t
from libcpp.memory cimport unique_ptr
from libcpp.utility cimport move

from mincut_cli._native.core cimport (Cactus, Context, Graph, Partition, Vertex, Vertices, Weight,
                                      Weights)
from mincut_cli._native.names cimport Names
from mincut_cli._native.readers cimport (Duplicates, EdgeRules, EdgeSink, NativeLoaded,
                                         NativeMetisHeader, NativeText, Removed, Text,
                                         to_duplicates)


# An exception makes the total 0, which ends the search with the exception pending.
cdef Wide call_total(object total_at, int decimals) except? 0:
    return total_at(decimals)


def choose_decimals(int least_exponent, int magnitude, uint64_t count, int copies, total_at):
    return native_choose_decimals(least_exponent, magnitude, count, copies,
                                  bind_total(call_total, total_at))


cdef class Degrees:
    cdef NativeDegrees native

    def __cinit__(self, Vertex n):
        self.native.reset(n)

    def weighted(self, Context context not None, Vertices vertices):
        cdef Weights result = Weights.__new__(Weights)
        cdef Vertices chosen = vertices or Vertices.__new__(Vertices)
        with nogil:
            result.native = self.native.weighted(context.native, chosen.native)
        return result

    def edges_among(self, Context context not None, Vertices component not None):
        return self.native.edges_among(context.native, component.native)


cdef class Reduced:
    cdef readonly Partition classes
    cdef readonly Graph edges
    cdef readonly Weight bound

    def __init__(self, Partition classes not None, Graph edges not None, Weight bound):
        self.classes, self.edges, self.bound = classes, edges, bound

    def __sizeof__(self):  # Dask places and spills results by their size
        arrays = self.classes.class_of, self.edges.offsets, self.edges.targets, self.edges.weights
        return sum([array.nbytes for array in arrays if array])

    def keep_largest_component(self, Context context not None):
        cdef Vertices vertices = Vertices.__new__(Vertices)
        cdef Vertex components = 0
        with nogil:
            vertices.native = keep_largest_component(context.native, self.classes.native,
                                                     self.edges.native, components)
        return (vertices if components > 1 else None), components

    def kernel(self, Context context not None):
        if self.classes.native.count == self.edges.native.n():
            return self.edges
        cdef Graph graph = Graph.__new__(Graph)
        with nogil:
            graph.native = contract(context.native, self.edges.native, self.classes.native)
        return graph

    def lift(self, Context context not None, Cactus cactus not None):
        with nogil:
            cactus.native.node_of = gather(context.native, cactus.native.node_of,
                                           self.classes.native.class_of)


cdef class EdgeConsumer:
    cdef unique_ptr[NativeConsumer] native
    cdef Context context


cdef class Reducer(EdgeConsumer):
    cdef NativeReducer* reducer

    def __cinit__(self, Context context not None, Vertex n, repeats, bounds, size_t budget_bytes,
                  size_t first_batch):
        cdef ReducerOptions options
        options.repeats = to_duplicates(repeats)
        options.least, options.ignore_below, options.most = bounds
        options.budget_bytes, options.first_batch = budget_bytes, first_batch
        self.context, self.reducer = context, new NativeReducer(context.native, n, options)
        self.native.reset(self.reducer)

    def observe_degree(self, Weight degree):
        self.reducer.observe_degree(degree)

    @property
    def least_degree(self):
        return self.reducer.least_degree()

    def merge(self, pieces):
        cdef vector[ReducedPiece] native
        cdef Reduced piece
        for piece in pieces:
            native.push_back(ReducedPiece(&piece.classes.native, &piece.edges.native))
        with nogil:
            merge_pieces(self.context.native, native, self.reducer[0])

    def finish(self, bint to_solve):
        cdef NativeReduced found
        cdef Partition classes = Partition.__new__(Partition)
        cdef Graph edges = Graph.__new__(Graph)
        with nogil:
            found = self.reducer.finish(to_solve)
        if self.reducer.out_of_memory():
            raise MemoryError
        classes.native, edges.native = move(found.classes), move(found.edges)
        return Reduced(classes, edges, self.reducer.bound())


cdef class Distinct(EdgeConsumer):
    def __cinit__(self, Context context not None, uint64_t edges, size_t budget_bytes, spool):
        self.context = context
        self.native.reset(new NativeDistinct(context.native, edges, budget_bytes, spool))

    def replay(self, duplicates, EdgeConsumer consumer not None, Degrees degrees,
               Names names not None):
        cdef Duplicates policy = to_duplicates(duplicates)
        cdef NativeDistinct* native = <NativeDistinct*>self.native.get()
        cdef NativeDegrees* sums = <NativeDegrees*>NULL if degrees is None else &degrees.native
        cdef Removed removed
        with nogil:
            found = native.replay(policy, consumer.native.get()[0], sums, removed)
            refuse_conflict(removed, names.native)
            check_total_weight(found.merged_total)
        return found


cdef class WholeGraph(EdgeConsumer):
    cdef Edges all

    def __cinit__(self, Context context not None, size_t edges, bint weighted):
        self.context = context
        self.all.resize(edges, weighted)  # reserves the memory
        self.all.truncate(0)
        self.native.reset(new EdgeCollector(self.all))

    def build(self, duplicates, Names names not None):
        cdef Duplicates policy = to_duplicates(duplicates)
        cdef Graph graph = Graph.__new__(Graph)
        cdef Removed removed
        with nogil:
            graph.native = self.all.to_graph(self.context.native, names.native.size(), policy,
                                             removed)
            refuse_conflict(removed, names.native)
        return graph, removed.merged


cdef class EdgeStream(EdgeSink):
    cdef unique_ptr[NativeEdgeStream] holder
    cdef NativeEdgeStream* native
    cdef Context context

    def __cinit__(self, Context context not None, size_t budget_bytes, SpoolOptions spool):
        self.context = context
        self.native = new NativeEdgeStream(context.native, budget_bytes, spool)
        self.sink = self.native
        self.holder.reset(self.native)

    def set_spooling(self, bint spooling):
        self.native.spooling = spooling

    def add_names(self, Names names not None):
        with nogil:
            self.native.add_names(names.native)

    @property
    def name_length(self):
        return self.native.text_bytes / (2 * self.native.size) if self.native.has_table else None

    @property
    def statistics(self):
        return self.native.statistics

    @property
    def sample(self):
        return self.native.sample.threshold, self.native.sample.degrees

    def number(self, Vertex n=0, Vertex base=1, bint bipartite=False):
        cdef EdgeRules rules
        cdef NativeLoaded loaded
        cdef Names names = Names.__new__(Names)
        if self.native.out_of_memory():
            raise MemoryError
        rules.n, rules.base, rules.bipartite = n, base, bipartite
        with nogil:
            loaded = self.native.number(rules)
        names.native = move(loaded.names)
        return names, loaded.integer_names

    def later_pass(self, int decimals, EdgeConsumer consumer, read_files):
        self.native.decimals = decimals
        self.native.consumer = <NativeConsumer*>NULL if consumer is None else consumer.native.get()
        read_files()
        with nogil:
            found = self.native.replay()
        return found


cdef class MetisStream:
    cdef unique_ptr[NativeMetisStream] holder
    cdef NativeMetisStream* native
    cdef readonly Weights vertex_weights
    cdef Context context

    def __cinit__(self, Context context not None, header, duplicates, SpoolOptions spool):
        cdef NativeMetisHeader shape = header._asdict()
        cdef Duplicates policy = to_duplicates(duplicates)
        self.context = context
        self.native = new NativeMetisStream(context.native, shape, policy, spool)
        self.holder.reset(self.native)

    def keep_vertex_weights(self, Vertex n):
        self.vertex_weights = Weights.__new__(Weights)
        self.vertex_weights.native.resize(n)
        self.native.vertex_weights = self.vertex_weights.native.data()

    def run(self, Text text, bint spooling, int decimals, Reducer reducer, Degrees degrees):
        cdef NativeText* source = <NativeText*>NULL if text is None else &text.native
        self.native.decimals = decimals
        self.native.reducer = <NativeReducer*>NULL if reducer is None else reducer.reducer
        self.native.degrees = <NativeDegrees*>NULL if degrees is None else &degrees.native
        with nogil:
            found = self.native.run(source, spooling)
        return found

    def check(self, Text text):
        cdef NativeText* source = <NativeText*>NULL if text is None else &text.native
        with nogil:
            self.native.check(source)
