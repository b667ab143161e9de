# Shared by the kernels: the few operations on memory that several threads use at once.

cdef extern from *:
    """
    #if defined(_WIN32)
    #define WIN32_LEAN_AND_MEAN
    #include <windows.h>
    #define mpc5_give_way() ((void)SwitchToThread())
    #else
    #include <sched.h>
    #define mpc5_give_way() ((void)sched_yield())
    #endif

    #if defined(__GNUC__)
    #define mpc5_read(at) __atomic_load_n(at, __ATOMIC_ACQUIRE)
    #define mpc5_count(at) ((void)__atomic_fetch_add(at, 1, __ATOMIC_RELEASE))
    #define mpc5_claim(at, old) __sync_bool_compare_and_swap(at, old, (old) + 1)
    #define mpc5_flag(at) __atomic_store_n(at, 1, __ATOMIC_RELAXED)
    #else
    #define mpc5_read(at) InterlockedOr((volatile long *)(at), 0)
    #define mpc5_count(at) ((void)InterlockedIncrement((volatile long *)(at)))
    #define mpc5_claim(at, old) \
        (InterlockedCompareExchange((volatile long *)(at), (old) + 1, old) == (old))
    #define mpc5_flag(at) ((void)(*(volatile unsigned char *)(at) = 1))
    #endif
    """
    # The reader of a counter sees all that was written before it was counted up.
    int read "mpc5_read"(int *counter) noexcept nogil
    void count "mpc5_count"(int *counter) noexcept nogil
    # Count it up only if it still holds `old`.
    bint claim "mpc5_claim"(int *counter, int old) noexcept nogil
    void flag "mpc5_flag"(unsigned char *byte) noexcept nogil
    void give_way "mpc5_give_way"() noexcept nogil
