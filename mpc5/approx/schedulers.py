"""Two orders in which to apply Operations 1 to 3."""

from collections import defaultdict, deque
from collections.abc import Callable

from mpc5.approx.operations import Move, Operations
from mpc5.approx.values.components import Components
from mpc5.approx.values.rescue import Schedule
from mpc5.approx.values.trunk import Trunk
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints


class WorklistScheduler:
    """Looks at a critical satellite again only when an anchor that refused it has changed."""

    def schedule(
        self,
        graph: Adjacency,
        components: Components,
        rescues: Ints,
        optimum: Callable[[Trunk], int],
    ) -> Schedule:
        operations = Operations(graph, components, rescues, optimum)
        stars = operations.stars
        work = deque(operations.critical_satellites())
        refused: dict[int, set[int]] = defaultdict(set)
        while work:
            satellite = work.popleft()
            if not stars.is_satellite(satellite):
                continue
            if satellite not in operations.critical_at(stars.home(stars.anchor[satellite])):
                continue
            for entry, target in operations.exits(satellite):
                if move := operations.move(entry, target):
                    for centre in sorted(operations.apply(move)):
                        work += operations.critical_at(centre)
                        for anchor in components.spine(centre):
                            if stars.load(anchor) < 2:
                                work += sorted(refused.pop(anchor, ()))
                    break
                refused[target].add(satellite)
        return operations.result()


class RescanScheduler:
    """Searches all of H + C afresh after every operation, as the paper's analysis assumes."""

    def schedule(
        self,
        graph: Adjacency,
        components: Components,
        rescues: Ints,
        optimum: Callable[[Trunk], int],
    ) -> Schedule:
        operations = Operations(graph, components, rescues, optimum)
        while move := first_move(operations):
            operations.apply(move)
        return operations.result()


def first_move(operations: Operations) -> Move | None:
    """Some operation that applies, or None if Lemma 26 holds."""
    exits = (edge for s in operations.critical_satellites() for edge in operations.exits(s))
    return next(filter(None, (operations.move(*edge) for edge in exits)), None)
