# A native sink over a Python binary stream, for any module to cimport:
#
#     with nogil:
#         write_something(context.native, Sink(to_stream, <void*>stream))  # except +translate
#
# An error of stream.write comes out of the native call.
from cpython.exc cimport PyErr_CheckSignals, PyErr_Occurred
from libcpp cimport bool as cpp_bool

ctypedef cpp_bool (*Write)(void*, const char*, size_t) except False nogil

cdef extern from "io/text/text.hpp" namespace "mincut" nogil:
    cdef cppclass Sink:
        Sink(Write, void*)


# Hands over a copy, since a stream may keep what it is given. A raw one may take only a part.
cdef inline cpp_bool to_stream(void* stream, const char* data, size_t size) except False with gil:
    cdef size_t done = 0
    if PyErr_Occurred():
        return False
    while done < size:
        part = data[done:min(size, done + (1 << 20))]
        taken = (<object>stream).write(part)
        done += min(taken, len(part)) if isinstance(taken, int) else len(part)
        PyErr_CheckSignals()
    return True
