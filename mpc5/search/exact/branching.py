"""Branch and bound on one connected component, on top of the prices and the cuts.

A branch decides whether two vertices lie on one piece (Ryan and Foster). Both sides only forbid
pieces, so the parent's prices stay valid and the child resumes from them. If no pair is on one used
piece and split by another, the used pieces are disjoint and are a cover, so the search is complete.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

import numpy as np

from mpc5.core.arrays import Floats
from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound.ascent import Ascent
from mpc5.search.bound.ledger import Ledger
from mpc5.search.bound.pricing import Prices
from mpc5.search.bound.relaxation import Fractional
from mpc5.search.bound.rows import APART, TOGETHER, Rows
from mpc5.search.improve.dive import rounded

_PATIENCE = 3  # proofs without a gain, after which a node branches
_HOPELESS = 60  # the same, after which a node with nothing to branch on is left open
_FRACTIONAL = 0.01  # the least share that both sides of a branch must take away
_CANDIDATES = 16  # pairs whose shares are counted exactly


@dataclass(eq=False)
class Node:
    """A part of the search space, with the least sum of prices that is valid in it."""

    total: int
    proof: Prices | None
    pair: tuple[int, int] | None = None
    children: tuple[Node, ...] = ()  # with the pair apart, then with it together

    def walk(self) -> Iterator[Node]:
        """The node and all below it, parents first."""
        stack = [self]
        while stack:
            yield stack[-1]
            stack += reversed(stack.pop().children)


@dataclass(eq=False)
class Tree:
    """A depth-first search that can be paused. ``ledger`` has the one component."""

    ledger: Ledger
    state: Fractional
    random: Random
    certify: bool
    nodes: int = 0
    root: Node = field(init=False)
    _stack: list[tuple[Node, Fractional, Rows]] = field(init=False)
    _ascent: Ascent | None = None  # of the node on top of the stack
    _credit: int = 0  # steps; a cycle that overruns is paid for by later calls
    _closed: int = 0  # the largest total of a leaf that has left the stack

    def __post_init__(self) -> None:
        self.root = Node(int(self.ledger.totals[0]), self.ledger.proofs[0])
        self._stack = [(self.root, self.state, Rows.none())]

    @property
    def finished(self) -> bool:
        """Whether every node has been dealt with."""
        return not self._stack

    @property
    def limit(self) -> int:
        """The bound that the leaves prove."""
        grain = int(self.ledger.grains[0])
        return max([self._closed, *(node.total for node, _, _ in self._stack)]) // grain * grain

    def advance(self, paths: Paths, allowance: Allowance) -> Paths:
        """Take about ``allowance.work`` steps, and return a cover no worse than ``paths``."""
        instance, self._credit = self.ledger.instance, self._credit + allowance.work
        while self._stack and self._credit > 0:
            node, ascent = self._stack[-1][0], self._ascent or self._begin()
            ledger, before = ascent.ledger, ascent.relaxation.steps
            ledger.cover(paths)
            if ledger.open.any():
                ascent.cycle(allowance)
                node.total, node.proof = int(ledger.totals[0]), ledger.proofs[0]
                found = rounded(instance.order, *ascent.relaxation.columns(_FRACTIONAL))
                paths = max(paths, found, key=instance.value)
                ledger.cover(paths)
            self._credit -= ascent.relaxation.steps - before + 2 * instance.size
            self._decide(node, ascent)
        return paths

    def _begin(self) -> Ascent:
        node, state, decision = self._stack[-1]
        ledger = Ledger(self.ledger.instance, self.ledger.offsets, self.ledger.exact)
        ledger.totals[0], ledger.proofs[0] = node.total, node.proof
        state = state.with_rows(np.ones(len(state.rows), bool), decision)
        self._ascent = Ascent(ledger.instance, state, ledger, self.random.getrandbits(64))
        self.nodes += 1
        return self._ascent

    def _decide(self, node: Node, ascent: Ascent) -> None:
        """Close the node, branch on it, or leave it for another cycle."""
        is_open, pair = ascent.ledger.open.any(), None
        if is_open and ascent.idle >= (_PATIENCE if ascent.ripe else 4 * _PATIENCE):
            pair = _choose_pair(*ascent.relaxation.columns(_FRACTIONAL / 10), ascent, self.random)
        if pair is not None:
            state = ascent.relaxation.state()
            children = Node(node.total, node.proof), Node(node.total, node.proof)
            if self.certify:
                node.pair, node.children = pair, children
            rows = (Rows.pair(*pair, kind) for kind in (APART, TOGETHER))
            self._stack[-1:] = zip(children, [state, state], rows, strict=True)
            self._ascent = None
        elif not is_open or ascent.idle >= _HOPELESS:
            self._closed, self._ascent = max(self._closed, node.total), None
            self._stack.pop()


def _choose_pair(
    paths: Paths, shares: Floats, ascent: Ascent, random: Random
) -> tuple[int, int] | None:
    """Neighbours that much of the packing has on one piece, and much of it splits."""
    order = ascent.ledger.instance.order
    steps = np.sort(paths.edges(), axis=1).astype(np.int64)
    keys, edge = np.unique(steps[:, 0] * order + steps[:, 1], return_inverse=True)
    flow = np.bincount(edge, np.repeat(shares, paths.lengths - 1))
    load = np.bincount(paths.vertices, np.repeat(shares, paths.lengths), order)
    us, vs = np.divmod(keys, order)
    split = load[us] + load[vs] - 2 * flow
    heat = ascent.heat()
    urgency = heat[us] + heat[vs]
    owner = np.repeat(np.arange(len(paths)), paths.lengths)

    best, pair = 0.0, None
    for rank, at in enumerate(np.argsort(-np.minimum(flow, split / 2) * urgency).tolist()):
        if min(flow[at], split[at]) < _FRACTIONAL or (pair and rank >= _CANDIDATES):
            continue
        u, v = int(us[at]), int(vs[at])
        both = shares[np.intersect1d(owner[paths.vertices == u], owner[paths.vertices == v])].sum()
        balance = min(both, load[u] + load[v] - 2 * both)
        if balance >= _FRACTIONAL and balance * urgency[at] > best:
            best, pair = balance * urgency[at], (u, v)
    return pair
