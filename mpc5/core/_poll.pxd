# Shared by the kernels: lets a loop that has released the GIL notice Ctrl-C, or be abandoned.

from cpython.exc cimport PyErr_CheckSignals
from cpython.module cimport PyImport_ImportModule


cdef inline int poll(long long step) except -1 nogil:
    # Every 65,536th step: often enough to stop in milliseconds, seldom enough to cost nothing.
    if step & 0xFFFF == 0xFFFF:
        with gil:
            PyErr_CheckSignals()
            PyImport_ImportModule("mpc5.core.lookout").look()
    return 0
