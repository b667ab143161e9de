# The layout of a relay, for the kernels that derive from it.

cdef class Relay:
    cdef int[::1] size  # by stage: its items,
    cdef int[::1] grain  # the fewest of them that are worth a leg,
    cdef int[::1] first  # and the number of its first leg
    cdef int counter[64]  # two are used, each with a cache line to itself

    cdef void leg(self, int stage, int start, int stop) noexcept nogil
