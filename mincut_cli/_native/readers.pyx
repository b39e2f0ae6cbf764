"""The native parsers. mincut_cli._io.read chooses one for a file, and its settings."""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.string_view cimport string_view
from libcpp.utility cimport move
from libcpp.vector cimport vector

from mincut_cli._native.core cimport (Array, Borrowed, Context, Graph, NativeContext, Vertex,
                                      Vertices, Weight, Weights, translate)
from mincut_cli._native.names cimport Names, NativeNames

from mincut_cli._errors import InputError
from mincut_cli._native.layouts import Loaded


cdef extern from "io/read/metis.hpp" nogil:
    NativeLoaded native_read_metis "mincut::read_metis"(
        NativeContext&, NativeText&, NativeMetisHeader&, Duplicates) except +translate

cdef extern from "io/read/edge_list.hpp" namespace "mincut" nogil:
    cdef struct RowSyntax:
        char delimiter
        bint multiline, hash_names, dimacs

    cdef cppclass Notation:
        char point
        bint grouping

    cdef cppclass NativeDialect "mincut::Dialect":
        RowSyntax syntax
        Notation notation
        char tag
        uint32_t source, target, min_fields, max_fields
        int weight
        string weight_key, source_heading, target_heading, list_marks
        uint64_t last_id
        bint bipartite, lists

    cdef cppclass EdgeSummary:
        uint64_t edges, doubtful_comments, first_legacy_line, lone_vertices

    EdgeSummary parse_edges(NativeContext&, NativeText&, NativeDialect&,
                            NativeSink&) except +translate

    cdef cppclass RowReader:
        void start(string_view, RowSyntax&)
        bint next() except +translate
        vector[string_view]& fields()
        uint64_t line()
        uint64_t lines_passed()
        size_t offset()
        size_t end_offset()

    cdef cppclass NativeEdgeList "mincut::EdgeList"(NativeSink):
        uint64_t count_repeated_arcs(NativeContext&, Vertex) except +translate
        NativeLoaded build(NativeContext&, EdgeRules&) except +translate

cdef extern from "io/read/batches.hpp" namespace "mincut" nogil:
    cdef enum class Item:
        text

    cdef cppclass BatchColumn:
        Item type
        const void* values
        const int64_t* offsets
        size_t stride, bytes

    cdef cppclass EdgeBatch:
        size_t size
        BatchColumn source, target, weight
        bint negative_names

    void feed_edges(NativeContext&, EdgeBatch&, uint64_t, NativeSink&) except +translate

cdef extern from "support/parallel.hpp" nogil:
    """
    static void run_calls(mincut::Context& context, size_t tasks, int (*call)(void*, size_t),
                          void* state) {
        mincut::parallel_tasks(context, tasks, [=](size_t task, int) {
            if (!call(state, task)) throw mincut::Interrupted();
        });
    }
    """
    void run_calls(NativeContext&, size_t, bint (*)(void*, size_t) noexcept nogil,
                   void*) except +translate

cdef extern from "io/read/irregular_names.hpp" nogil:
    Array[Vertex] native_irregular "mincut::irregular_names"(
        NativeContext&, NativeNames&) except +translate

cdef extern from "io/read/table.hpp" namespace "mincut" nogil:
    cdef cppclass VertexWeights:
        Array[Weight] weights
        Scale scale
        Vertex unknown

    cdef cppclass Clusters:
        NativeNames labels, absent
        Array[Vertex] cluster_of, absent_cluster_of
        Vertex matched, unassigned

    cdef enum class ClusterLayout:
        pass

    VertexWeights native_vertex_weights "mincut::read_vertex_weights"(
        NativeContext&, NativeText&, NativeDialect, NativeNames&) except +translate
    Clusters native_clusters "mincut::read_clusters"(
        NativeContext&, NativeText&, NativeDialect, ClusterLayout, NativeNames&) except +translate


cdef class Text:
    def __init__(self, prefix, int file, span, uint64_t first_line, size_t block_size,
                 bint vectorize):
        self.prefix = Borrowed(prefix, 1)
        self.native.prefix = string_view(<const char*>self.prefix.data, self.prefix.size)
        self.native.file = file
        self.native.regular = span is not None
        self.native.begin, self.native.end = span or (0, 0)
        self.native.first_line = first_line
        self.native.block_size = block_size or 1
        self.native.vectorize = vectorize


cdef RowSyntax to_syntax(object syntax) except *:
    return syntax._asdict() | {"delimiter": ord(syntax.delimiter or "\0")}


cdef NativeDialect to_dialect(object dialect) except *:
    cdef NativeDialect native
    native.syntax = to_syntax(dialect.syntax)
    native.notation.point = ord(dialect.point or ".")
    native.notation.grouping = dialect.point is not None
    native.tag = ord(dialect.tag or "\0")
    native.source, native.target = dialect.ends
    native.weight = -1 if dialect.weight is None else dialect.weight
    native.weight_key = dialect.weight_key.encode("utf-8", "replace")
    native.min_fields, native.max_fields = dialect.fields
    native.last_id = dialect.last_id
    native.bipartite = dialect.bipartite
    native.source_heading = dialect.headings[0].encode()
    native.target_heading = dialect.headings[1].encode()
    native.lists = dialect.lists
    native.list_marks = dialect.list_marks.encode()
    return native


cdef Duplicates to_duplicates(object name) except *:
    return <Duplicates><int>(None, "sum", "max", "min", "keep").index(name)


cdef Item to_item(object values) except *:
    view = memoryview(values)
    code = view.format.lstrip("@=")
    kind = "i" if code in "ilqn" else "u" if code in "ILQN" else "f" if code in "fd" else code
    return <Item><int>(None, "i4", "u4", "i8", "u8", "f4", "f8").index(f"{kind}{view.itemsize}")


cdef object borrow_column(object column, size_t size, BatchColumn& native):
    """Returns what must be kept for as long as `native` is used."""
    cdef Borrowed values, offsets = None
    if isinstance(column, tuple):
        values, offsets = Borrowed(column[0], 1), Borrowed(column[1], sizeof(int64_t))
        native.type, native.bytes = Item.text, values.size
        native.offsets = <const int64_t*>offsets.data
    else:
        values, native.type = Borrowed(column, memoryview(column).itemsize), to_item(column)
    native.values = values.data
    if (values.size if offsets is None else offsets.size - 1) != size:
        raise ValueError("each edge needs two ends, and one weight if any has")
    return values, offsets


cdef class EdgeSink:
    def parse(self, Context context not None, Text text not None, dialect):
        cdef NativeDialect settings = to_dialect(dialect)
        with nogil:
            found = parse_edges(context.native, text.native, settings, self.sink[0])
        return found.edges, found.doubtful_comments, found.first_legacy_line, found.lone_vertices

    def feed(self, Context context not None, batch, first=None):
        cdef uint64_t before = self.sink.size if first is None else first
        cdef EdgeBatch native
        cdef size_t item_size
        native.size, native.negative_names = batch.size, batch.negative_names
        if batch.target is None:
            kept = [borrow_column(batch.source, 2 * native.size, native.source)]
            native.source.stride, item_size = 2, memoryview(batch.source).itemsize
            native.target = native.source
            native.target.values = <const char*>native.source.values + item_size
        else:
            kept = [borrow_column(batch.source, native.size, native.source),
                    borrow_column(batch.target, native.size, native.target)]
        if batch.weight is not None:
            kept.append(borrow_column(batch.weight, native.size, native.weight))
        with nogil:
            feed_edges(context.native, native, before, self.sink[0])

    def __len__(self):
        return self.sink.size

    @property
    def id_bounds(self):
        if self.sink.size and not self.sink.greatest_id >> 32:
            return self.sink.least_id, self.sink.greatest_id
        return None


cdef bint call_task(void* state, size_t task) noexcept with gil:
    work, failures = <tuple>state
    try:
        work(task)
    except BaseException as failure:
        failures[task] = failure
    return task not in failures


def run_tasks(Context context not None, size_t tasks, work):
    failures = {}
    state = work, failures
    try:
        with nogil:
            run_calls(context.native, tasks, call_task, <void*>state)
    except KeyboardInterrupt:  # which is how native code ends on behalf of a task
        if not failures:
            raise
    if failures:
        raise failures[min(failures)]


cdef str to_str(string_view field):
    cdef bytes data = field.data()[:field.size()]
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def split_rows(bytes text not None, syntax, Py_ssize_t limit):
    cdef RowReader reader
    cdef size_t i
    if not text.endswith(b"\n"):
        text += b"\n"
    reader.start(string_view(<const char*>text, len(text)), to_syntax(syntax))
    rows = []
    try:
        while len(rows) < limit and reader.next():
            fields = [to_str(reader.fields()[i]) for i in range(reader.fields().size())]
            rows.append((fields, (reader.offset(), reader.line()),
                         (reader.end_offset(), reader.lines_passed() + 1)))
    except InputError:
        pass
    return rows


cdef object unpack(NativeLoaded& native):
    cdef Graph graph = Graph.__new__(Graph)
    cdef Names names = Names.__new__(Names)
    cdef Weights weights = Weights.__new__(Weights)
    graph.native, names.native = move(native.graph), move(native.names)
    weights.native = move(native.vertex_weights)
    counts = (native.removed.merged, native.removed.loops, native.removed.zero_weights,
              native.scale.rounded)
    return Loaded(graph, names, weights or None, native.scale.decimals, native.integer_names,
                  counts)


def read_metis(Context context not None, Text text not None, header, duplicates):
    cdef NativeMetisHeader shape = header._asdict()
    cdef Duplicates policy = to_duplicates(duplicates)
    cdef NativeLoaded loaded
    with nogil:
        loaded = native_read_metis(context.native, text.native, shape, policy)
    return unpack(loaded)


cdef class EdgeList(EdgeSink):
    cdef NativeEdgeList native

    def __cinit__(self):
        self.sink = &self.native

    def count_repeated_arcs(self, Context context not None, Vertex n):
        cdef uint64_t count
        with nogil:
            count = self.native.count_repeated_arcs(context.native, n)
        return count

    def build(self, Context context not None, duplicates, Vertex n=0, Vertex base=0,
              bint bipartite=False):
        cdef EdgeRules rules = EdgeRules(to_duplicates(duplicates), n, base, bipartite)
        cdef NativeLoaded loaded
        with nogil:
            loaded = self.native.build(context.native, rules)
        return unpack(loaded)


def irregular_names(Context context not None, Names names not None):
    cdef Vertices found = Vertices.__new__(Vertices)
    with nogil:
        found.native = native_irregular(context.native, names.native)
    return found


def read_vertex_weights(Context context not None, Text text not None, dialect,
                        Names names not None):
    cdef NativeDialect settings = to_dialect(dialect)
    cdef VertexWeights table
    cdef Weights weights = Weights.__new__(Weights)
    with nogil:
        table = native_vertex_weights(context.native, text.native, settings, names.native)
    weights.native = move(table.weights)
    return weights, table.scale.decimals, table.scale.rounded, table.unknown


def read_clusters(Context context not None, Text text not None, dialect, layout,
                  Names names not None):
    cdef ClusterLayout shape = <ClusterLayout><int>("table", "lists", "partition").index(layout)
    cdef NativeDialect settings = to_dialect(dialect)
    cdef Clusters table
    cdef Names labels = Names.__new__(Names), absent = Names.__new__(Names)
    cdef Vertices present_in = Vertices.__new__(Vertices), absent_in = Vertices.__new__(Vertices)
    with nogil:
        table = native_clusters(context.native, text.native, settings, shape, names.native)
    labels.native = move(table.labels)
    absent.native = move(table.absent)
    present_in.native = move(table.cluster_of)
    absent_in.native = move(table.absent_cluster_of)
    return present_in, labels, absent, absent_in, table.matched, table.unassigned
