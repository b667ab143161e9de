"""The improvers."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from random import Random

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Floats, Ints, frozen
from mpc5.core.budget import Budget
from mpc5.core.paths import Paths
from mpc5.core.problem import PAPER, Problem
from mpc5.search import _links
from mpc5.search._regions import Regions
from mpc5.search.allowance import Allowance
from mpc5.search.effort import most_polishes
from mpc5.search.guide import Guide
from mpc5.search.improve._anneal import Annealer
from mpc5.search.improve._forest import Forest
from mpc5.search.instance import Instance
from mpc5.search.links import to_links, to_paths

_FOREST_SHARE = 0.45  # of a region's work
_WINDOW, _SWEEPS = 30, 15  # the least vertices of a window, and sweeps over it
_BATCH = 200_000  # steps between looks at the clock
_WHOLE = 1 << 14  # vertices: a graph of up to so many is one region
_REGIONS = 24  # about how many a larger one has: the fewer, the longer the exchanges that they find
_REGION = 1 << 10, 1 << 17  # the fewest and the most vertices that one is meant to have
_REWARDING = 0.04  # of the gap: what a polish must gain to be followed by another
_ALL_EDGES = 0.1  # the share of rounds that ignore the guide, in case it misses some edges
_GUIDE_ALONE = 0.3  # those that drop the cover's other edges: a loss at first, but a way out
_SETTLED = 0.5  # mean weights: a region whose cover is this near its prices is left alone


class AnnealImprover:
    """Cuts the graph into regions, and makes two kinds of move in each, mostly along the guide.

    Solving a random spanning forest that contains the cover finds long chains of exchanges.
    Annealing small windows round uncovered vertices finds those that run round cycles. Beside the
    default bound, the search also dives for it: see `mpc5.search.improve.dive`.
    """

    takes_problem = True

    def improve(
        self,
        graph: Adjacency,
        paths: Paths,
        guide: Ints | None,
        budget: Budget,
        problem: Problem = PAPER,
    ) -> Paths:
        if problem.min_order == 1 or not graph.size:
            return paths
        instance = Instance.of(graph, problem)
        return polish(instance, paths, Guide.of(graph, guide), Allowance.of(budget))


class NoImprover:
    """Leaves the cover as the start and the reductions made it."""

    takes_problem = True

    def improve(
        self,
        graph: Adjacency,
        paths: Paths,
        guide: Ints | None,
        budget: Budget,
        problem: Problem = PAPER,
    ) -> None:
        return None


def polishes(
    instance: Instance,
    paths: Paths,
    guide: Guide | None,
    allowance: Allowance,
    limit: int,
    fresh: bool = False,
) -> Paths:
    """`polish`, and on a large graph again while that closes much of the gap to ``limit``."""
    random = Random(allowance.seed)
    for _ in range(most_polishes(instance) if guide else 1):
        before, paths = instance.value(paths), polish(instance, paths, guide, allowance, fresh)
        if instance.value(paths) - before <= _REWARDING * (limit - before):
            break
        allowance = replace(allowance, seed=random.getrandbits(64))
    return paths


def polish(
    instance: Instance, paths: Paths, guide: Guide | None, allowance: Allowance, fresh: bool = False
) -> Paths:
    """One round of moves on every region that has something to gain.

    A ``fresh`` cover has just been made from the packing, and always follows the guide.
    """
    random, order = Random(allowance.seed), instance.order
    choice, links = random.random(), to_links(order, paths)
    allowed = None if guide is None or (choice < _ALL_EDGES and not fresh) else guide.arcs
    linked = choice < 1 - _GUIDE_ALONE or (fresh and instance.is_large)
    if allowance.expired():
        return paths
    regions, pieces, size = Regions(instance.graph, allowed), links, order
    if order > _WHOLE:
        pieces = to_links(order, paths.pieces(instance.least))
        size = int(np.clip(order / _REGIONS, *_REGION))
    vertices, starts = regions.grow(pieces, size, random.randrange(order))
    improved = links.copy()

    def improve(task: tuple[tuple[int, int], int, int]) -> None:
        (start, stop), work, seed = task
        if not work or allowance.expired():
            return
        names = vertices[start:stop]
        part = instance.on(Adjacency(*regions.inside(start, stop, links, linked)), names)
        region = _Region(part, Random(seed), work, allowance)
        found = region.improve(regions.links(links, start, stop))
        improved[names] = np.where(found >= 0, names[found], NONE)

    works = _share_out(instance, links, vertices, starts, allowance)
    seeds = [random.getrandbits(64) for _ in works]
    allowance.tasks.map(improve, zip(pairwise(starts), works, seeds, strict=True))
    # A region that was left alone may still point at a piece that another one has changed.
    if not all(works) or allowance.expired():
        _links.drop_one_sided(improved)
    return to_paths(improved)


def _share_out(
    instance: Instance, links: Ints, vertices: Ints, starts: list[int], allowance: Allowance
) -> list[int]:
    """The work for each region, by how far its cover falls short of its prices."""
    if len(starts) == 2:
        return [allowance.work]

    def shortfall(span: tuple[int, int]) -> float:
        names = vertices[slice(*span)]
        weights = instance.units[names] / instance.mean
        prices = weights if allowance.prices is None else allowance.prices[names]
        return float(prices.sum() - weights[links[names, 0] >= 0].sum())

    gaps = np.array(allowance.tasks.map(shortfall, pairwise(starts)))
    settled = gaps < (_SETTLED if instance.problem.weights is None else 0)
    claims = np.sqrt(np.where(settled, 0, gaps) * np.diff(starts))
    if not claims.any():
        claims = np.diff(starts).astype(float)
    share = np.diff(starts)[claims > 0].sum() / instance.order
    return [int(work) for work in allowance.work * share * claims / claims.sum()]


@dataclass(frozen=True)
class _Region:
    """One task. Its graph has the edges that this round may use."""

    instance: Instance
    random: Random
    work: int
    allowance: Allowance

    def improve(self, old: Ints) -> Ints:
        instance, graph, problem = self.instance, self.instance.graph, self.instance.problem
        forest = Forest(graph.edges(), instance.units, problem, self.random.getrandbits(64))
        # Equal weights tie everywhere, and want a hundredth of noise. Others would only lose by it.
        noise = int(instance.mean * (1e-2 if problem.weights is None else 1e-8))
        steps = (4 + instance.least // 2) * graph.order + 2 * graph.size + 100
        links = _links.along(old, graph.offsets, graph.targets)
        for _ in range(max(1, round(_FOREST_SHARE / instance.stretch * self.work / steps) - 1)):
            forest.solve(links, noise)
            if self.allowance.expired():
                break
        else:
            links = self._anneal(links)
            forest.solve(links, noise)  # which also opens cycles, and cuts up what is too long
        _links.keep_better(old, links, instance.units)
        return links

    def _anneal(self, links: Ints) -> Ints:
        instance, random, problem = self.instance, self.random, self.instance.problem
        weighted = problem.weights is not None
        annealer = Annealer(
            instance.graph.offsets,
            instance.graph.targets,
            links,
            instance.units / instance.mean,
            _losses(instance.least, instance.most, weighted),
            (instance.most if problem.is_tight else instance.least) - 1,
            random.getrandbits(64),
        )
        stretch = instance.stretch
        left = int((1 - _FOREST_SHARE / stretch) * self.work)
        while left > 0 and not self.allowance.expired():
            # No one size or schedule suits every graph, so each batch draws its own, mostly small.
            size = int(_WINDOW * stretch**2 * 16 ** random.random() ** 2)
            sweeps, hot = (
                int(_SWEEPS * stretch * 12 ** random.random() ** 2),
                random.uniform(0.3, 0.65),
            )
            left -= annealer.run(size, sweeps, hot, 0.02 if weighted else 0.1, min(left, _BATCH))
        return annealer.links()


@cache
def _losses(least: int, most: int, weighted: bool) -> Floats:
    """By order, up to the annealer's cap, the share of its weight that a strand loses."""
    if most == 2 * least - 1:
        return frozen((np.arange(least + 1) < least).astype(float))
    # With weights, what a long strand loses would depend on where it is cut.
    orders = np.arange(1, most + 1 if weighted else 2 * most + 1)
    kept = np.minimum(orders, orders // least * most)
    return frozen(np.concatenate([[1], 1 - kept / orders, [np.inf]]))
