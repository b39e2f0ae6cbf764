"""The k-edge-connected components, and their table."""


from mincut_cli._native.core cimport (Context, Graph, NativeContext, NativeGraph, NativePartition,
                                      Partition, Vertex, Weight, translate)
from mincut_cli._native.names cimport Names, NativeNames
from mincut_cli._native.sink cimport Sink, to_stream


cdef extern from "connectivity/edge_components.hpp" namespace "mincut" nogil:
    cdef cppclass ClassSizes:
        Vertex largest
        Vertex singletons

    NativePartition native_edge_components "mincut::edge_components"(
        NativeContext&, NativeGraph&, Weight, const NativePartition*) except +translate
    ClassSizes measure_classes(NativeContext&, NativePartition&) except +translate

cdef extern from "io/write/component_table.hpp" namespace "mincut" nogil:
    void write_components(NativeContext&, Sink, NativePartition&, NativeNames&,
                          bint) except +translate


def edge_components(Context context not None, Graph graph not None, Weight k,
                    Partition known=None):
    cdef Partition result = Partition.__new__(Partition)
    cdef const NativePartition* classes = NULL
    if known is not None:
        classes = &known.native
    with nogil:
        result.native = native_edge_components(context.native, graph.native, k, classes)
    return result


def measure(Context context not None, Partition classes not None):
    cdef ClassSizes sizes
    with nogil:
        sizes = measure_classes(context.native, classes.native)
    return sizes.largest, sizes.singletons


def write_table(Context context not None, stream, Partition classes not None, Names names not None,
                bint csv):
    with nogil:
        write_components(context.native, Sink(to_stream, <void*>stream), classes.native,
                         names.native, csv)
