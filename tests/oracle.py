"""An exact solver and a checker of covers that share no code with mpc5."""

from fractions import Fraction
from functools import cache
from itertools import pairwise


def optimum(edges, min_order=5, max_order=None, weight=None):
    """The most weight that disjoint paths within the limits can cover, exactly."""
    bit, near = {}, {}
    for edge in edges:
        u, v = (bit.setdefault(label, 1 << len(bit)) for label in edge)
        if u != v:
            near[u], near[v] = near.get(u, 0) | v, near.get(v, 0) | u
    exact = {mask: Fraction(1 if weight is None else weight[label]) for label, mask in bit.items()}
    scale = max((w.denominator for w in exact.values()), default=1)  # they are powers of two
    worth = {mask: int(w * scale) for mask, w in exact.items()}
    longest = min(max_order or len(bit), 2 * min_order - 1)  # longer ones can be cut in two

    def bits(mask):
        while mask:
            yield mask & -mask
            mask &= mask - 1

    def total(mask):
        return mask.bit_count() if weight is None else sum(map(worth.get, bits(mask)))

    def sets_through(pivot, free):
        """The vertex sets of the paths that contain the pivot."""
        layer = {(pivot, pivot, pivot)}
        for size in range(2, longest + 1):
            layer = {
                (used | step, min(step, other), max(step, other))
                for used, a, b in layer
                for end, other in ((a, b), (b, a))
                for step in bits(near[end] & free & ~used)
            }
            if size >= min_order:
                yield from {used for used, _, _ in layer}

    def best(free):
        most = 0
        while free:
            part = fringe = free & -free
            while fringe:
                reach = 0
                for vertex in bits(fringe):
                    reach |= near[vertex]
                fringe = reach & free & ~part
                part |= fringe
            most += best_connected(part) if part.bit_count() >= min_order else 0
            free &= ~part
        return most

    @cache
    def best_connected(free):
        pivot = min(bits(free), key=lambda vertex: (near[vertex] & free).bit_count())
        most, whole = 0, total(free)
        for used in sets_through(pivot, free):
            most = max(most, total(used) + best(free & ~used))
            if most == whole:
                return most
        return most if most >= whole - worth[pivot] else max(most, best(free & ~pivot))

    found = best(sum(near))
    return found if scale == 1 else Fraction(found, scale)


def covered(edges, paths, min_order=5, max_order=None, weight=None):
    """The exact value of a cover, after asserting that it is one."""
    known = {frozenset(edge) for edge in edges}
    vertices = [vertex for path in paths for vertex in path]
    assert len(vertices) == len(set(vertices))
    for path in paths:
        assert min_order <= len(path) <= (max_order or len(path))
        assert all(frozenset(step) in known for step in pairwise(path))
    return len(vertices) if weight is None else sum(Fraction(weight[v]) for v in vertices)
