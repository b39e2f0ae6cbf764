"""The native objects that the other modules pass around: context, graph and cactus."""

from cpython.buffer cimport (PyBUF_C_CONTIGUOUS, PyBuffer_FillInfo, PyBuffer_Release,
                             PyObject_GetBuffer)
from cpython.exc cimport PyErr_CheckSignals, PyErr_Occurred
from libc.signal cimport signal
from libc.stdint cimport uint64_t
from libcpp cimport bool as cpp_bool
from posix.unistd cimport _exit


cdef extern from "support/team.hpp" namespace "mincut" nogil:
    bint native_has_openmp "mincut::has_openmp"()
    void reserve_threads(NativeContext&) except +translate

cdef extern from "graph/components.hpp" namespace "mincut" nogil:
    NativePartition connected_components(NativeContext&, NativeGraph&) except +translate
    Array[Vertex] largest_class(NativeContext&, Array[Vertex]&, Vertex) except +translate
    NativeGraph induced_subgraph(NativeContext&, NativeGraph&, Array[Vertex]&) except +translate

cdef extern from "cactus/cactus.hpp" namespace "mincut" nogil:
    uint64_t count_cuts(NativeCactus&) except +translate


cdef cpp_bool poll(void* context, double done) except False with gil:
    if PyErr_Occurred():
        return False
    PyErr_CheckSignals()
    if (<Context>context).on_progress is not None:
        (<Context>context).on_progress(done if done >= 0 else None)
    return True


cdef void exit_with_signal(int number) noexcept nogil:
    _exit(128 + number)


def exit_on_signal(int number):
    signal(number, exit_with_signal)


def has_openmp():
    return native_has_openmp()


cdef class Context:
    def __init__(self, int threads=1, uint64_t seed=0, size_t grain=0, int poll_ms=50):
        if threads < 1:
            raise ValueError("threads must be at least 1")
        self.native.threads = threads
        self.native.seed = seed
        if grain:
            self.native.grain = grain
        self.native.set_poll(poll, <void*>self, poll_ms)
        reserve_threads(self.native)

    @property
    def threads(self):
        return self.native.threads

    @property
    def parallel_seconds(self):
        return self.native.parallel_seconds


cdef class View:
    cdef object owner
    cdef void* data
    cdef Py_ssize_t size

    def __getbuffer__(self, Py_buffer* buffer, int flags):
        PyBuffer_FillInfo(buffer, self, self.data if self.size else &self.size, self.size, 1, flags)


cdef object view(object owner, Array[Number]& values):
    cdef View result = View.__new__(View)
    result.owner, result.data, result.size = owner, values.data(), values.size() * sizeof(Number)
    return memoryview(result).cast("I" if Number is Vertex else "Q" if Number is Offset else
                                   "q" if Number is Weight else "d" if Number is double else "B")


cdef class Borrowed:
    def __cinit__(self, values, Py_ssize_t item_size):
        PyObject_GetBuffer(values, &self.buffer, PyBUF_C_CONTIGUOUS)
        if self.buffer.itemsize != item_size:
            raise TypeError(f"expected an array of {item_size}-byte items")
        self.data = self.buffer.buf
        self.size = self.buffer.len // item_size

    def __dealloc__(self):
        PyBuffer_Release(&self.buffer)


cdef int assign(Array[Number]& target, values) except -1:
    cdef Borrowed source = Borrowed(values, sizeof(Number))
    target.resize(0)
    target.append(<const Number*>source.data, source.size)
    return 0


cdef class Vertices:
    def __init__(self, values):
        assign[Vertex](self.native, values)

    def __len__(self):
        return self.native.size()

    @property
    def values(self):
        return view[Vertex](self, self.native)


cdef class Weights:
    def __init__(self, values):
        assign[Weight](self.native, values)

    def __len__(self):
        return self.native.size()

    @property
    def values(self):
        return view[Weight](self, self.native)


cdef class Partition:
    def __init__(self, class_of, Vertex count):
        assign[Vertex](self.native.class_of, class_of)
        self.native.count = count

    @property
    def count(self):
        return self.native.count

    @property
    def class_of(self):
        return view[Vertex](self, self.native.class_of)

    def largest(self, Context context not None):
        cdef Vertices result = Vertices.__new__(Vertices)
        with nogil:
            result.native = largest_class(context.native, self.native.class_of, self.native.count)
        return result


cdef class Graph:
    def __init__(self, offsets, targets, weights=None):
        assign[Offset](self.native.offsets, offsets)
        assign[Vertex](self.native.targets, targets)
        if weights is not None:
            assign[Weight](self.native.weights, weights)

    @property
    def n(self):
        return self.native.n()

    @property
    def m(self):
        return self.native.m()

    @property
    def offsets(self):
        return view[Offset](self, self.native.offsets)

    @property
    def targets(self):
        return view[Vertex](self, self.native.targets)

    @property
    def weights(self):
        return view[Weight](self, self.native.weights) if self.native.weighted() else None

    def components(self, Context context not None):
        cdef Partition result = Partition.__new__(Partition)
        with nogil:
            result.native = connected_components(context.native, self.native)
        return result

    def subgraph(self, Context context not None, Vertices vertices not None):
        cdef Graph result = Graph.__new__(Graph)
        with nogil:
            result.native = induced_subgraph(context.native, self.native, vertices.native)
        return result


cdef class Cactus:
    def __init__(self, Weight lambda_, Vertex nodes, node_of, tree_edges, cycle_start, cycle_nodes):
        self.native.lambda_ = lambda_
        self.native.nodes = nodes
        assign[Vertex](self.native.node_of, node_of)
        assign[Vertex](self.native.tree_edges, tree_edges)
        assign[Offset](self.native.cycle_start, cycle_start)
        assign[Vertex](self.native.cycle_nodes, cycle_nodes)

    @property
    def lambda_(self):
        return self.native.lambda_

    @property
    def n(self):
        return self.native.n()

    @property
    def nodes(self):
        return self.native.nodes

    @property
    def node_of(self):
        return view[Vertex](self, self.native.node_of)

    @property
    def tree_edges(self):
        return view[Vertex](self, self.native.tree_edges)

    @property
    def cycle_start(self):
        return view[Offset](self, self.native.cycle_start)

    @property
    def cycle_nodes(self):
        return view[Vertex](self, self.native.cycle_nodes)

    def count_cuts(self):
        cdef uint64_t cuts
        if self.native.lambda_ == 0:
            return None
        with nogil:
            cuts = count_cuts(self.native)
        return cuts
