# Shared by the tables of arms and the search that they prune.

cdef enum:
    LISTED = 8  # how many of a hub's best neighbours are kept in order

# The best arms that start at a vertex. Each figure is a limit from above.
cdef struct Arms:
    long long best
    long long second  # of those that do not go on to `via`
    int via  # the second vertex of the best arm, or -1
    unsigned int best_marks  # a bit for each vertex and each cut that the arm has, by hash
    unsigned int second_marks
    int spare

cdef struct Option:
    long long gain
    long long vertex


cdef inline long long onward(const Arms *arms, int source) noexcept nogil:
    # The limit on an arm that is entered from `source`, and so cannot step back to it.
    return arms.second if arms.via == source else arms.best


cdef inline unsigned int mark(unsigned int number) noexcept nogil:
    return 1u << (number * 0x9E3779B1u >> 27)
