from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp cimport bool as cpp_bool


cdef extern from "support/types.hpp" namespace "mincut" nogil:
    ctypedef uint32_t Vertex
    ctypedef uint64_t Offset
    ctypedef int64_t Weight
    const Vertex no_vertex

cdef extern from "support/array.hpp" namespace "mincut" nogil:
    cdef cppclass Array[T]:
        size_t size()
        bint empty()
        T* data()
        T& operator[](size_t)
        void resize(size_t) except +
        void append(const T*, size_t) except +

cdef extern from "support/context.hpp" namespace "mincut" nogil:
    cdef cppclass NativeContext "mincut::Context":
        int threads
        uint64_t seed
        size_t grain
        double parallel_seconds
        void set_poll(cpp_bool (*)(void*, double) except False nogil, void*, int)

cdef extern from "graph/graph.hpp" namespace "mincut" nogil:
    cdef cppclass NativeGraph "mincut::Graph":
        Array[Offset] offsets
        Array[Vertex] targets
        Array[Weight] weights
        Vertex n()
        Offset m()
        bint weighted()

    cdef cppclass NativePartition "mincut::Partition":
        Array[Vertex] class_of
        Vertex count

cdef extern from "cactus/cactus.hpp" namespace "mincut" nogil:
    cdef cppclass NativeCactus "mincut::Cactus":
        Weight lambda_ "lambda"
        Vertex nodes
        Array[Vertex] node_of
        Array[Vertex] tree_edges
        Array[Offset] cycle_start
        Array[Vertex] cycle_nodes
        Vertex n()

cdef extern from *:
    """
    #include <new>
    #include "support/types.hpp"
    static inline void translate() {
        if (PyErr_Occurred()) return;
        try {
            throw;
        } catch (const mincut::InputError& error) {
            PyObject* module = PyImport_ImportModule("mincut_cli._errors");
            if (!module) return;
            PyObject* cause = PyUnicode_DecodeUTF8(error.what(), strlen(error.what()), "replace");
            PyObject* value = PyObject_CallMethod(module, "native_error", "NKs", cause,
                                                  static_cast<unsigned long long>(error.line),
                                                  error.remedy);
            if (value) PyErr_SetObject(reinterpret_cast<PyObject*>(Py_TYPE(value)), value);
            Py_XDECREF(value);
            Py_DECREF(module);
        } catch (const mincut::Interrupted&) {
            PyErr_SetNone(PyExc_KeyboardInterrupt);
        } catch (const std::bad_alloc&) {
            PyErr_NoMemory();
        } catch (const std::exception& error) {
            PyErr_SetString(PyExc_RuntimeError, error.what());
        }
    }
    """
    # For `except +translate`. A callback that fails leaves its error pending while the native code
    # unwinds, and that error comes first. Until then, no callback may run Python code.
    void translate()


cdef class Context:
    cdef NativeContext native
    cdef public object on_progress


# Holds a caller's contiguous buffer for as long as it lives.
cdef class Borrowed:
    cdef Py_buffer buffer
    cdef const void* data
    cdef size_t size


cdef class Vertices:
    cdef Array[Vertex] native


cdef class Weights:
    cdef Array[Weight] native


cdef class Partition:
    cdef NativePartition native


cdef class Graph:
    cdef NativeGraph native


cdef class Cactus:
    cdef NativeCactus native


ctypedef fused Number:
    Vertex
    Offset
    Weight
    uint8_t
    double

# A read-only memoryview that keeps `owner` alive.
cdef object view(object owner, Array[Number]& values)
cdef int assign(Array[Number]& target, values) except -1
