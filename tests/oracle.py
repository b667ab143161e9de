"""An exact solver and a checker of covers that share no code with mpc5."""

from functools import cache
from itertools import pairwise


def optimum(edges):
    """The most vertices that disjoint paths of five or more can cover."""
    bit, near = {}, {}
    for edge in edges:
        u, v = (bit.setdefault(label, 1 << len(bit)) for label in edge)
        if u != v:
            near[u], near[v] = near.get(u, 0) | v, near.get(v, 0) | u

    def bits(mask):
        while mask:
            yield mask & -mask
            mask &= mask - 1

    def sets_through(pivot, free):
        """The vertex sets of the paths of five to nine vertices that contain the pivot."""
        layer = {(pivot, pivot, pivot)}
        for size in range(2, 10):
            layer = {
                (used | step, min(step, other), max(step, other))
                for used, a, b in layer
                for end, other in ((a, b), (b, a))
                for step in bits(near[end] & free & ~used)
            }
            if size >= 5:
                yield from {used for used, _, _ in layer}

    def best(free):
        total = 0
        while free:
            part = fringe = free & -free
            while fringe:
                reach = 0
                for vertex in bits(fringe):
                    reach |= near[vertex]
                fringe = reach & free & ~part
                part |= fringe
            total += best_connected(part) if part.bit_count() >= 5 else 0
            free &= ~part
        return total

    @cache
    def best_connected(free):
        pivot = min(bits(free), key=lambda vertex: (near[vertex] & free).bit_count())
        most = 0
        for used in sets_through(pivot, free):
            most = max(most, used.bit_count() + best(free & ~used))
            if most == free.bit_count():
                return most
        return most if most == free.bit_count() - 1 else max(most, best(free & ~pivot))

    return best(sum(near))


def covered(edges, paths):
    """The size of a cover, after asserting that it is one."""
    known = {frozenset(edge) for edge in edges}
    vertices = [vertex for path in paths for vertex in path]
    assert len(vertices) == len(set(vertices))
    for path in paths:
        assert len(path) >= 5
        assert all(frozenset(step) in known for step in pairwise(path))
    return len(vertices)
