"""The layout of a large connected graph: edges pull, and vertices spread evenly over a disc.

Points are complex numbers here. Every vertex has a unit charge, and the disc has the opposite
charge, spread evenly. The field is computed on a grid, so a round takes close to linear time.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Floats

Plane: TypeAlias = NDArray[np.complex128]


class _Stage(NamedTuple):
    rounds: int
    cell: float  # the side of the grid's cells
    tension: float  # the strength of a tight edge
    slack: float  # and that of all other edges of its end together, however long they are


_STAGES = (
    _Stage(20, cell=4.0, tension=2.0, slack=0.3),
    _Stage(15, cell=2.0, tension=2.0, slack=0.03),
    _Stage(20, cell=1.5, tension=2.0, slack=0.003),
    _Stage(10, cell=1.0, tension=0.5, slack=0.001),
    _Stage(3, cell=0.7, tension=0.15, slack=0.0),
    _Stage(3, cell=0.55, tension=0.01, slack=0.0),
)
# As shares of the tension: the pull on a vertex with no tight edge, and that of short slack edges.
_LOOSE, _NEAR = 0.3, 0.6
_REACH = 2.0  # the cells across which an edge still counts as short
_MARGIN = 1.08  # how far beyond the disc the grid reaches


def settle(graph: Adjacency, tight: Adjacency, start: Floats, effort: int) -> Floats:
    """Points about one unit apart, in the rough order of ``start``, with ``tight`` edges short.

    Every stage is run ``effort`` times.
    """
    random, radius = np.random.default_rng(0), (graph.order / np.pi) ** 0.5
    points = _evened(start[:, 0] + 1j * start[:, 1], radius, random)
    springs = _Springs(graph, tight)
    for stage in _STAGES:
        field = _Field(radius, stage.cell)
        for _ in range(effort):
            springs.tense(points, stage)
            for _ in range(stage.rounds):
                points += springs.pull(points)
                # Twins feel the same forces, and would never part by themselves.
                points += 0.03 * stage.cell * (random.random(2 * graph.order) - 0.5).view(complex)
                points += field.push(points)
                points /= np.maximum(np.abs(points) / (radius + 0.7), 1)  # none may leave the grid
    return np.column_stack([points.real, points.imag])


def _evened(points: Plane, radius: float, random: np.random.Generator) -> Plane:
    """``points``, moved to fill a disc with their order by angle and by distance kept."""
    points = points / max(np.abs(points).mean(), 1e-9)
    points += 1e-3 * random.normal(size=2 * len(points)).view(complex)
    angle = np.angle(points).argsort().argsort() / len(points)
    distance = np.abs(points).argsort().argsort() / len(points)
    evened: Plane = radius * np.sqrt(distance) * np.exp(2j * np.pi * angle)
    return evened


class _Springs:
    """The pull of each vertex's neighbours."""

    def __init__(self, graph: Adjacency, tight: Adjacency) -> None:
        self._sources, self._targets = graph.arcs_from(np.arange(graph.order, dtype=np.int32))
        self._starts = graph.offsets[:-1]
        self._tight = tight.has_edges(np.column_stack([self._sources, self._targets]))
        self._held = tight.degrees[self._sources] > 0
        # The other edges of a vertex share one pull among them. So leaves follow their hub, which
        # follows its path, and a well-connected graph does not collapse into a knot.
        self._share = 1 / graph.degrees[self._sources]

    def tense(self, points: Plane, stage: _Stage) -> None:
        """Set the strength of every edge. One that is hopelessly long is let go."""
        lengths = np.abs(points[self._targets] - points[self._sources])
        near = stage.tension / (1 + (lengths / (_REACH * stage.cell)) ** 2)
        slack = np.where(self._held, stage.slack + _NEAR * near, _LOOSE * stage.tension)
        self._strength = np.where(self._tight, stage.tension, self._share * slack)
        self._total = np.add.reduceat(self._strength, self._starts)

    def pull(self, points: Plane) -> Plane:
        """How far each vertex moves: not so far that it overshoots."""
        ends = np.add.reduceat(points.take(self._targets) * self._strength, self._starts)
        moves: Plane = (ends - self._total * points) / (1 + 1.2 * self._total)
        return moves


class _Field:
    """The push that evens out the density."""

    def __init__(self, radius: float, cell: float) -> None:
        self._cell, self._side = cell, 16 * int(2 * _MARGIN * radius / cell / 16 + 1.25)
        steps = (np.arange(self._side) - self._side / 2) * cell
        disc = np.clip((radius - np.hypot(*np.meshgrid(steps, steps))) / cell + 0.5, 0, 1)
        self._disc = disc / disc.sum()
        waves = 2 * np.pi * np.fft.fftfreq(self._side)
        slope = np.sin(waves)[:, None] + 1j * np.sin(waves)
        curvature = 4 - 2 * np.cos(waves)[:, None] - 2 * np.cos(waves)
        curvature[0, 0] = 1
        self._response = -1j * slope / curvature / cell  # Poisson's equation, then the gradient

    def push(self, points: Plane) -> Plane:
        """How far each vertex moves."""
        side = self._side
        place = np.clip(points.view(float) / self._cell + side / 2, 0, side - 1.001)
        whole = place.astype(np.intp)
        x, y = (place - whole).reshape(-1, 2).T
        corner = whole[::2] * side + whole[1::2]
        cells = np.concatenate([corner, corner + 1, corner + side, corner + side + 1])
        shares = np.concatenate([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y])
        excess = np.bincount(cells, shares, side * side).reshape(side, side)
        excess -= len(points) * self._disc
        field = np.fft.ifft2(np.fft.fft2(excess) * self._response).ravel()
        moves: Plane = (field[cells] * shares).reshape(4, -1).sum(axis=0)
        return moves
