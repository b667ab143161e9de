# Shared by the kernels: asks for memory that a loop will need a few steps later. On graphs that
# outgrow the cache, waiting for memory is most of the time.

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define MPC5_PREFETCH(address) __builtin_prefetch(address)
    #else
    #define MPC5_PREFETCH(address) ((void)(address))
    #endif
    """
    void prefetch "MPC5_PREFETCH"(const void *address) noexcept nogil
