"""The passes over a graph that is not held in memory, which mincut_cli._stream puts in order."""

from libc.stdint cimport uint64_t
from libcpp.memory cimport unique_ptr
from libcpp.utility cimport move

from mincut_cli._native.core cimport (Borrowed, Cactus, Context, Graph, Partition, Vertex, Vertices,
                                      Weight, Weights)
from mincut_cli._native.names cimport Names
from mincut_cli._native.readers cimport (NativeDialect, NativeMetisHeader, NativeText, Text,
                                         to_dialect, to_metis_header)


cdef object to_int(Wide value):
    return int(<uint64_t>(value >> 32 >> 32)) << 64 | int(<uint64_t>value)


cdef tuple to_tuple(Census& found):
    return (found.loops, found.zero_weights, found.cut_short, found.rounded, to_int(found.total),
            found.merged, found.pairs, found.range.magnitude,
            (found.range.least_digits, found.range.most_digits),
            (found.range.least_exponent, found.range.most_exponent))


cdef Duplicates to_duplicates(object name) except *:
    return <Duplicates><int>(None, "sum", "max", "min").index(name)


cdef SpoolRules to_spool(tuple spool) except *:
    cdef SpoolRules rules
    rules.folder, rules.in_memory = spool
    return rules


cdef tuple to_names(Loaded& loaded):
    cdef Names names = Names.__new__(Names)
    names.native = move(loaded.names)
    return names, loaded.integer_names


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

    def __init__(self, class_of, Vertex count, Graph edges not None, Weight bound):
        cdef Borrowed values = Borrowed(class_of, sizeof(Vertex))
        self.classes, self.edges, self.bound = Partition.__new__(Partition), edges, bound
        self.classes.native.class_of.append(<const Vertex*>values.data, values.size)
        self.classes.native.count = count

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
            lift(context.native, self.classes.native, cactus.native)


cdef class Taker:
    cdef unique_ptr[EdgeTaker] native
    cdef Context context


cdef EdgeTaker* address(Taker taker) noexcept:
    return <EdgeTaker*>NULL if taker is None else taker.native.get()


cdef class Reducer(Taker):
    cdef NativeReducer* reducer

    def __cinit__(self, Context context not None, Vertex n, repeats, bounds, size_t room,
                  size_t first_batch):
        cdef ReducerRules rules
        rules.repeats = <Repeats><int>(None, "sum", "max").index(repeats)
        rules.least, rules.least_offer, rules.most = bounds
        rules.room, rules.first_batch = room, first_batch
        self.context, self.reducer = context, new NativeReducer(context.native, n, rules)
        self.native.reset(self.reducer)

    def offer(self, Weight degree):
        self.reducer.offer(degree)

    @property
    def wanted_bound(self):
        return self.reducer.wanted_bound()

    def finish(self, bint to_solve):
        cdef NativeReduced found
        cdef Reduced result = Reduced.__new__(Reduced)
        with nogil:
            found = self.reducer.finish(to_solve)
        if self.reducer.gave_up():
            raise MemoryError
        result.classes, result.edges = Partition.__new__(Partition), Graph.__new__(Graph)
        result.classes.native, result.edges.native = move(found.classes), move(found.edges)
        result.bound = self.reducer.bound()
        return result


cdef class Distinct(Taker):
    def __cinit__(self, Context context not None, uint64_t edges, size_t room, tuple spool):
        cdef SpoolRules rules = to_spool(spool)
        self.context = context
        self.native.reset(new NativeDistinct(context.native, edges, room, rules))

    def replay(self, duplicates, Taker taker not None, Degrees degrees, Names names not None):
        cdef Duplicates policy = to_duplicates(duplicates)
        cdef NativeDistinct* native = <NativeDistinct*>self.native.get()
        cdef NativeDegrees* sums = <NativeDegrees*>NULL if degrees is None else &degrees.native
        cdef Removed removed
        cdef Census found
        with nogil:
            found = native.replay(policy, taker.native.get()[0], sums, removed)
            refuse_conflict(removed, names.native)
            check_total_weight(found.merged_total)
        return to_tuple(found)


cdef class WholeGraph(Taker):
    def __cinit__(self, Context context not None, size_t edges, bint weighted):
        self.context = context
        self.native.reset(new NativeWholeGraph(edges, weighted))

    def build(self, duplicates, Names names not None):
        cdef Duplicates policy = to_duplicates(duplicates)
        cdef NativeWholeGraph* native = <NativeWholeGraph*>self.native.get()
        cdef Graph graph = Graph.__new__(Graph)
        cdef Removed removed
        with nogil:
            graph.native = native.build(self.context.native, names.native.size(), policy, removed)
            refuse_conflict(removed, names.native)
        return graph, removed.merged


cdef class EdgeStream:
    cdef unique_ptr[NativeEdgeStream] holder
    cdef NativeEdgeStream* native
    cdef Context context

    def __cinit__(self, Context context not None, size_t room, tuple spool):
        self.context = context
        self.native = new NativeEdgeStream(context.native, room, to_spool(spool))
        self.holder.reset(self.native)

    def survey(self, Text text not None, dialect, bint spooling):
        cdef NativeDialect settings = to_dialect(dialect)
        cdef EdgeSummary summary
        self.native.spooling = spooling
        with nogil:
            summary = parse_edges(self.context.native, text.native, settings, self.native[0])
        return summary.edges, summary.doubtful_comments, summary.first_legacy_line

    def append(self, uint64_t u, uint64_t v):
        self.native.append(u, v)

    def __len__(self):
        return self.native.size

    @property
    def id_bounds(self):
        if self.native.size and not self.native.has_texts and not self.native.greatest_id >> 32:
            return self.native.least_id, self.native.greatest_id
        return None

    @property
    def name_length(self):
        return self.native.text_bytes / (2 * self.native.size) if self.native.has_table else None

    @property
    def census(self):
        return to_tuple(self.native.census)

    @property
    def sample(self):
        return self.native.sample.threshold, self.native.sample.degrees

    def number(self, Vertex n, Vertex base, bint bipartite):
        cdef EdgeRules rules
        cdef Loaded loaded
        if self.native.gave_up():
            raise MemoryError
        rules.n, rules.base, rules.bipartite = n, base, bipartite
        with nogil:
            loaded = self.native.number(rules)
        return to_names(loaded)

    def replay(self, int decimals, Taker taker):
        cdef EdgeTaker* to = address(taker)
        cdef Census found
        with nogil:
            self.native.replay(decimals, to, found)
        return to_tuple(found)

    def reread(self, Text text not None, dialect, int decimals, Taker taker):
        cdef NativeDialect settings = to_dialect(dialect)
        cdef EdgeTaker* to = address(taker)
        cdef EdgeSummary summary
        cdef Census found
        with nogil:
            summary = self.native.reread(text.native, settings, decimals, to, found)
        return summary.edges, to_tuple(found)


cdef class MetisStream:
    cdef unique_ptr[NativeMetisStream] holder
    cdef NativeMetisStream* native
    cdef Context context

    def __cinit__(self, Context context not None, header, duplicates, tuple spool):
        cdef NativeMetisHeader shape = to_metis_header(header)
        cdef Duplicates policy = to_duplicates(duplicates)
        self.context = context
        self.native = new NativeMetisStream(context.native, shape, policy, to_spool(spool))
        self.holder.reset(self.native)

    def keep_vertex_weights(self):
        self.native.keep_vertex_weights()

    def take_vertex_weights(self):
        if self.native.vertex_weights.empty():
            return None
        cdef Weights result = Weights.__new__(Weights)
        result.native = move(self.native.vertex_weights)
        return result

    def run(self, Text text, bint spooling, int decimals, Reducer reducer, Degrees degrees):
        cdef NativeText* source = <NativeText*>NULL if text is None else &text.native
        cdef Census found
        self.native.decimals = decimals
        self.native.reducer = <NativeReducer*>NULL if reducer is None else reducer.reducer
        self.native.degrees = <NativeDegrees*>NULL if degrees is None else &degrees.native
        with nogil:
            found = self.native.run(source, spooling)
        return to_tuple(found)

    @property
    def in_doubt(self):
        return self.native.in_doubt()

    def check_reverses(self, Text text):
        cdef NativeText* source = <NativeText*>NULL if text is None else &text.native
        with nogil:
            self.native.check_reverses(source)

    def check_counts(self):
        self.native.check_counts()


cdef class Merger:
    cdef NativeMerger native
    cdef list pieces

    def __cinit__(self):
        self.pieces = []

    def add(self, Context context not None, Names names not None, Reduced piece not None):
        self.pieces.append(piece)
        with nogil:
            self.native.add(context.native, names.native, piece.classes.native, piece.edges.native)

    def number(self, Context context not None):
        cdef Loaded loaded
        with nogil:
            loaded = self.native.number(context.native)
        return to_names(loaded)

    def feed(self, Reducer reducer not None):
        with nogil:
            self.native.feed(reducer.context.native, reducer.reducer[0])
