"""Seeded inputs that reach the parts of the algorithm that ordinary graphs leave alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from random import Random

from mpc5.approx.spine import SpineOptimizer
from mpc5.approx.values.components import Components
from mpc5.approx.values.trunk import Leg, Trunk
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints, frozen, pairs_array

Edges = list[tuple[int, int]]

# A word for each anchor: "." holds nothing, "e" an edge, "b" and "B" a bi-star entered at its
# centre or at its end. Of the others, the first three are one satellite short of critical.
_CRITICAL = ("e bb . .", "b bb e .", "b bB . e", ". e bb e .", "b BB . e .", "b bb b bb b")
_OTHERS = (
    "e b . .",
    "b B . e",
    ". e b e .",
    "b .",
    "e . . .",
    ". . . . .",
    ". bb . B .",
    "b b b b",
)
_LEGS = {"e": Leg.EDGE, "b": Leg.BISTAR_CENTRE, "B": Leg.BISTAR_END}


def graphs(count: int, seed: int = 0) -> Iterator[Adjacency]:
    """Corner cases, then ``count`` small graphs: sparse, dense, and made of short paths."""
    yield from (Adjacency.from_edges(order, []) for order in (0, 1, 7))
    yield Adjacency.from_edges(9, [(0, leaf) for leaf in range(1, 9)])
    yield Adjacency.from_edges(7, list(combinations(range(7), 2)))
    # Triangles are rare in H: here is one that can be rescued, and one that cannot.
    yield Adjacency.from_edges(8, [*pairwise(range(5)), *combinations(range(5, 8), 2), (1, 5)])
    yield Adjacency.from_edges(8, [*pairwise(range(5)), *combinations(range(5, 8), 2)])
    random = Random(seed)
    for index in range(count):
        order = random.randint(6, 25)
        if index % 4 == 0:
            pairs = list(combinations(range(order), 2))
            edges = random.sample(pairs, random.randint(order // 2, 2 * order))
        elif index % 4 == 1:
            edges = Drawing.of([random.choice(_CRITICAL[:5])], random).edges
        else:
            edges = hung_paths(order, random)
        yield shuffled(edges, random)


def hung_paths(order: int, random: Random) -> Edges:
    """Paths of two to five vertices, each hung on those before it by an edge or two."""
    edges: Edges = []
    size = 0
    while size < order:
        path = range(size, min(order, size + random.choice((1, 2, 2, 4, 4, 4, 5))))
        edges += pairwise(path)
        for _ in range(random.choice((1, 1, 1, 2)) if size else 0):
            edges.append((random.choice(path), random.randrange(random.randint(1, size))))
        size = path.stop
    return edges


def shuffled(edges: Edges, random: Random) -> Adjacency:
    """The graph with its vertices renumbered at random, since ties decide which branch runs."""
    order = 1 + max(map(max, edges))
    names = random.sample(range(order), order)
    return Adjacency.from_edges(order, [(names[u], names[v]) for u, v in edges])


def trunk(shape: str) -> Trunk:
    """The trunk with a shape such as ``"e bb . ."``."""
    words = [sorted((_LEGS[c] for c in word.strip(".")), reverse=True) for word in shape.split()]
    return Trunk(tuple(map(tuple, words)))


def trunks(count: int, seed: int = 0) -> Iterator[Trunk]:
    """Critical trunks and their neighbours, then ``count`` with any legs at all."""
    yield from map(trunk, _CRITICAL + _OTHERS)
    random = Random(seed)
    for _ in range(count):
        loads = [random.randrange(3) for _ in range(random.choice((2, 4, 5)))]
        yield Trunk(
            tuple(tuple(sorted(random.choices(list(Leg), k=k), reverse=True)) for k in loads)
        )


def optimum(trunk: Trunk) -> int:
    """η of a trunk."""
    return sum(map(len, SpineOptimizer().optimize(trunk)))


@dataclass
class Drawing:
    """H + C drawn by hand, as a scheduler's input."""

    order: int = 0
    edges: Edges = field(default_factory=list)
    spines: list[list[int]] = field(default_factory=list)
    rescues: Edges = field(default_factory=list)

    @classmethod
    def of(cls, shapes: Sequence[str], random: Random | None = None) -> "Drawing":
        """A star of each shape. With ``random``, a few edges leave the bi-stars on 2-anchors."""
        drawing, doubled = cls(), []
        for shape in shapes:
            words = shape.split()
            for anchor, word in zip(drawing._add_spine(len(words)), words, strict=True):
                for letter in word.strip("."):
                    satellite = drawing._add_spine(2 if letter == "e" else 4)
                    drawing.rescues.append((satellite[letter == "b"], anchor))
                    doubled += satellite if len(word) == 2 else []
        drawing.edges += drawing.rescues
        if random and doubled:
            home = {vertex: spine[0] for spine in drawing.spines for vertex in spine}
            for _ in range(random.randint(0, 2 * len(shapes))):
                u, v = random.choice(doubled), random.randrange(drawing.order)
                drawing.edges += [(u, v)] if home[u] != home[v] else []
        return drawing

    def state(self) -> tuple[Adjacency, Components, Ints]:
        """The graph, H and C."""
        graph = Adjacency.from_edges(self.order, self.edges)
        spines = [spine + [NONE] * (5 - len(spine)) for spine in self.spines]
        return graph, Components.from_spines(graph, spines), frozen(pairs_array(self.rescues))

    def _add_spine(self, size: int) -> list[int]:
        self.spines.append(list(range(self.order, self.order + size)))
        self.edges += pairwise(self.spines[-1])
        self.order += size
        return self.spines[-1]


def drawings(count: int, seed: int = 0) -> Iterator[Drawing]:
    """``count`` states with critical components, whose satellites have somewhere to go."""
    random = Random(seed)
    for _ in range(count):
        shapes = random.choices(_CRITICAL, k=random.randint(1, 4))
        yield Drawing.of(shapes + random.choices(_OTHERS, k=random.randint(0, 4)), random)
