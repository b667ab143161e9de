# Shared by the kernels: SplitMix64, whose whole state is one integer that the caller owns.

cdef inline unsigned long long mix(unsigned long long z) noexcept nogil:
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL
    return z ^ (z >> 31)


cdef inline unsigned long long draw(unsigned long long *state) noexcept nogil:
    state[0] += 0x9E3779B97F4A7C15ULL
    return mix(state[0])


cdef inline int below(unsigned long long bits, int stop) noexcept nogil:
    # A number in range(stop), from the low 32 bits.
    return <int>(((bits & 0xFFFFFFFFULL) * <unsigned long long>stop) >> 32)
