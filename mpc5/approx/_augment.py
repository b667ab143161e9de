# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: the augmenting triples and pairs of Step 1.1.

During that step a vertex is free (outside H), in an edge component, or on a 5-path. An edge
component is named by either of its ends.
"""

import cython
import numpy as np
from cython.cimports.mpc5.core._poll import poll

from mpc5.core.arrays import Ints, filled

FREE = cython.declare(cython.schar, 0)
ON_PATH = cython.declare(cython.schar, 1)
IN_EDGE = cython.declare(cython.schar, 2)
IN_LONE_EDGE = cython.declare(cython.schar, 3)  # one that the auxiliary matching does not cover


@cython.final
@cython.cclass
class Augmentation:
    """H and M while Step 1.1 changes them.

    ``mate`` is M, and the first rows of ``paths`` are the 5-paths. ``link`` is the auxiliary
    matching, as the edges of the graph that would join two edge components into a 4-path. All
    three are changed in place.
    """

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    mate: cython.int[::1]
    link: cython.int[::1]
    role: cython.schar[::1]
    paths: cython.int[:, ::1]
    # These two keep a hub from being scanned again for each of its neighbours. No vertex ever
    # becomes free, so the search for a free neighbour only moves forward. And while there is no
    # triple, a free vertex touches one edge component at most, which `witness` remembers.
    cursor: cython.int[::1]
    witness: cython.int[::1]
    found: cython.int[5]  # the 5-path that the last successful search for a triple would make
    triples = cython.declare(cython.int, visibility="readonly")  # also the number of 5-paths
    pairs = cython.declare(cython.int, visibility="readonly")

    def __init__(self, offsets: Ints, targets: Ints, mate: Ints, link: Ints, paths: Ints) -> None:
        self.offsets, self.targets = offsets, targets
        self.mate, self.link, self.paths = mate, link, paths
        self.role = (mate >= 0).astype("i1") * IN_LONE_EDGE
        self.cursor = offsets.copy()
        self.witness = filled(len(mate))

    def apply_triples(self) -> None:
        """Apply triples until there is none. They only use things up, so one pass finds all."""
        with cython.nogil:
            for u in range(self.mate.shape[0]):
                poll(u)
                if self.role[u] == FREE:
                    one = self.witness[u] = self.edge_neighbour(u, -1, -1, IN_EDGE)
                    other = self.edge_neighbour(u, one, -1, IN_EDGE) if one >= 0 else -1
                    if other >= 0:
                        self.find(self.mate[one], one, u, other, self.mate[other])
                        self.add_path()
            for v in range(self.mate.shape[0]):
                poll(v)
                if self.role[v] >= IN_EDGE and self.find_inner(v, self.mate[v], -1):
                    self.add_path()

    def apply_pairs(self) -> int:
        """Sweep the 5-paths once for the pairs that Lemma 11 needs, and return how many ran."""
        before = self.pairs
        with cython.nogil:
            for path in range(self.triples):
                poll(path)
                for _ in range(2):
                    if self.pair_for_triple(path) or self.pair_for_link(path):
                        self.pairs += 1
                        break
                    self.reverse(path)
        return self.pairs - before

    def edge_components(self) -> Ints:
        """Both ends of each edge component, as a ``(k, 2)`` array."""
        edges = np.empty((self.mate.shape[0] // 2, 2), np.int32)
        ends: cython.int[:, ::1] = edges
        size = 0
        with cython.nogil:
            for v in range(self.mate.shape[0]):
                if self.role[v] >= IN_EDGE and v < self.mate[v]:
                    ends[size, 0], ends[size, 1] = v, self.mate[v]
                    size += 1
        return edges[:size]

    def relink(self, node: cython.const[cython.int][::1], partner: Ints) -> None:
        """Take over a matching of the auxiliary graph, in which ``v`` is part of ``node[v]``."""
        partners: cython.const[cython.int][::1] = partner
        with cython.nogil:
            for v in range(self.mate.shape[0]):
                if self.link[v] >= 0 and partners[node[v]] != node[self.link[v]]:
                    self.unlink(v)
            for v in range(self.mate.shape[0]):
                poll(v)
                if self.role[v] == IN_LONE_EDGE and partners[node[v]] >= 0:
                    for arc in range(self.offsets[v], self.offsets[v + 1]):
                        if node[self.targets[arc]] == partners[node[v]]:
                            self.join(v, self.targets[arc])
                            break

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pair_for_triple(self, path: cython.int) -> cython.bint:
        """Trade the path's last edge for an edge component, if it then lies in a triple."""
        one = self.contact(path, -1, IN_EDGE)
        if one < 0:
            return False
        # With two edges to choose from, whichever the released edge needs can be left to it.
        other = self.contact(path, one, IN_EDGE)
        avoid = one if other < 0 else -1
        v4, v5 = self.paths[path, 3], self.paths[path, 4]
        if not (self.find_triple(v4, v5, avoid) or self.find_triple(v5, v4, avoid)):
            return False
        taken = one
        for place in range(5):
            if self.found[place] == one:
                taken = other
        self.exchange(path, taken)
        self.add_path()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pair_for_link(self, path: cython.int) -> cython.bint:
        """Trade the path's last edge for a lone edge, if it can then be linked to another one."""
        one = self.contact(path, -1, IN_LONE_EDGE)
        if one < 0:
            return False
        other = self.contact(path, one, IN_LONE_EDGE)
        avoid = one if other < 0 else -1
        v4, v5 = self.paths[path, 3], self.paths[path, 4]
        for place in range(3, 5):
            end = self.paths[path, place]
            partner = self.edge_neighbour(end, avoid, -1, IN_LONE_EDGE)
            if partner >= 0:
                self.exchange(path, other if self.same_edge(partner, one) else one)
                self.release(v4)
                self.release(v5)
                self.join(end, partner)
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def contact(self, path: cython.int, avoid: cython.int, least: cython.schar) -> cython.int:
        """A vertex of an edge component beside the path's first or middle vertex, or -1."""
        v = self.edge_neighbour(self.paths[path, 2], avoid, -1, least)
        return v if v >= 0 else self.edge_neighbour(self.paths[path, 0], avoid, -1, least)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def exchange(self, path: cython.int, x: cython.int) -> cython.void:
        """Put the edge of the contact ``x`` in the place of the path's last edge."""
        v1, v3 = self.paths[path, 0], self.paths[path, 2]
        for arc in range(self.offsets[v1], self.offsets[v1 + 1]):
            if self.targets[arc] == x:
                self.paths[path, 0], self.paths[path, 2] = v3, v1
        self.paths[path, 3], self.paths[path, 4] = x, self.mate[x]
        self.occupy(path)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_triple(self, v: cython.int, w: cython.int, avoid: cython.int) -> cython.bint:
        """Find a triple with the edge {v, w}, whose end ``v`` has a neighbour in it."""
        for arc in range(self.offsets[v], self.offsets[v + 1]):
            near = self.targets[arc]
            if self.role[near] == FREE:
                far = self.witness[near]
                if far >= 0 and self.role[far] >= IN_EDGE and not self.same_edge(far, avoid):
                    return self.find(w, v, near, far, self.mate[far])
            elif self.role[near] >= IN_EDGE and not self.same_edge(near, avoid):
                far = self.free_neighbour(self.mate[near])
                if far >= 0:
                    return self.find(w, v, near, self.mate[near], far)
        return self.find_inner(v, w, avoid)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_inner(self, v: cython.int, w: cython.int, avoid: cython.int) -> cython.bint:
        """Find a triple in the shape: a free vertex, ``v``, its mate ``w``, another edge."""
        free = self.free_neighbour(v)
        if free < 0:
            return False
        other = self.edge_neighbour(w, v, avoid, IN_EDGE)
        return other >= 0 and self.find(free, v, w, other, self.mate[other])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find(
        self, v1: cython.int, v2: cython.int, v3: cython.int, v4: cython.int, v5: cython.int
    ) -> cython.bint:
        self.found[0], self.found[1], self.found[2] = v1, v2, v3
        self.found[3], self.found[4] = v4, v5
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def edge_neighbour(
        self, v: cython.int, avoid: cython.int, avoid_too: cython.int, least: cython.schar
    ) -> cython.int:
        """A neighbour with at least the given role, in neither avoided edge, or -1."""
        for arc in range(self.offsets[v], self.offsets[v + 1]):
            w = self.targets[arc]
            if self.role[w] >= least and not (
                self.same_edge(w, avoid) or self.same_edge(w, avoid_too)
            ):
                return w
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def free_neighbour(self, v: cython.int) -> cython.int:
        while self.cursor[v] < self.offsets[v + 1]:
            if self.role[self.targets[self.cursor[v]]] == FREE:
                return self.targets[self.cursor[v]]
            self.cursor[v] += 1
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def same_edge(self, v: cython.int, w: cython.int) -> cython.bint:
        return w >= 0 and (v == w or v == self.mate[w])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add_path(self) -> cython.void:
        """Modify H and M with the triple that was found."""
        for place in range(5):
            self.paths[self.triples, place] = self.found[place]
        self.occupy(self.triples)
        self.triples += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def occupy(self, path: cython.int) -> cython.void:
        """Take the path's vertices out of their edge components, and match its end edges."""
        for place in range(5):
            if self.link[self.paths[path, place]] >= 0:
                self.unlink(self.paths[path, place])
        for place in range(5):
            self.role[self.paths[path, place]] = ON_PATH
        for place in range(0, 5, 3):
            v, w = self.paths[path, place], self.paths[path, place + 1]
            self.mate[v], self.mate[w] = w, v
        self.mate[self.paths[path, 2]] = -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, v: cython.int) -> cython.void:
        """Tell the free neighbours of ``v`` that it is in an edge component again."""
        for arc in range(self.offsets[v], self.offsets[v + 1]):
            self.witness[self.targets[arc]] = v

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reverse(self, path: cython.int) -> cython.void:
        self.paths[path, 0], self.paths[path, 4] = self.paths[path, 4], self.paths[path, 0]
        self.paths[path, 1], self.paths[path, 3] = self.paths[path, 3], self.paths[path, 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def join(self, v: cython.int, w: cython.int) -> cython.void:
        self.link[v], self.link[w] = w, v
        self.role[v] = self.role[self.mate[v]] = self.role[w] = self.role[self.mate[w]] = IN_EDGE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def unlink(self, v: cython.int) -> cython.void:
        w = self.link[v]
        self.link[v] = self.link[w] = -1
        self.role[v] = self.role[self.mate[v]] = IN_LONE_EDGE
        self.role[w] = self.role[self.mate[w]] = IN_LONE_EDGE
