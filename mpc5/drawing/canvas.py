"""One panel: a graph in grey, with some groups of vertices and edges in colour."""

import colorsys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints
from mpc5.core.optional import require
from mpc5.core.text import printable
from mpc5.drawing.layout import Points

_MUTED = "#b9bec5"
_MOST_LABELS = 150
_LONGEST_LABEL = 24
_LABEL_STYLE = {
    "textcoords": "offset points",
    "ha": "center",
    "va": "center",
    "bbox": {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.3},
    "parse_math": False,  # "$x$" is a name
    "usetex": False,
    "zorder": 5,
}


@dataclass(frozen=True, eq=False)
class Canvas:
    """A graph and its layout, which any number of panels can share."""

    graph: Adjacency
    labels: Sequence[Hashable]
    points: Points

    def paint(self, ax: Any, edges: Ints, group: Ints, title: str) -> None:
        """Draw the graph, with ``edges`` in the colour of their ends' ``group``. -1 is muted."""
        lines = require("matplotlib.collections", "drawing").LineCollection
        points, chosen = self.points, group >= 0
        low, high = points.min(axis=0, initial=0) - 0.7, points.max(axis=0, initial=0) + 0.7
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        ax.set_axis_off()
        ax.set_title(title, fontsize=11, color="#30343a")
        box = ax.get_position(original=True).size * ax.figure.bbox.size * 72 / ax.figure.dpi
        unit = float((box / (high - low)).min())  # typographic points for one unit of the layout

        lengths = np.linalg.norm(np.diff(points[self.graph.edges()], axis=1), axis=2)
        room = unit * min(1.0, float(np.median(lengths)) if len(lengths) else 1.0)
        dot = float(np.clip(0.28 * room, 1.2, 11))
        faint = float(np.clip(2.5 * self.graph.order / max(self.graph.size, 1), 0.3, 1)) * 0.7
        colours = palette(int(group.max(initial=-1)) + 1)
        ax.add_collection(
            lines(
                points[self.graph.edges()],
                colors=_MUTED,
                linewidths=dot / 10 + 0.1,
                alpha=faint,
                zorder=1,
            )
        )
        ax.scatter(*points[~chosen].T, s=(0.7 * dot) ** 2, color=_MUTED, linewidths=0, zorder=2)
        ax.add_collection(
            lines(
                points[edges],
                colors=colours[group[edges[:, 0]]],
                linewidths=0.3 * dot + 0.4,
                capstyle="round",
                zorder=3,
            )
        )
        ax.scatter(
            *points[chosen].T, s=dot**2, color=colours[group[chosen]], linewidths=0, zorder=4
        )
        if self.graph.order <= _MOST_LABELS and room >= 12:
            self._label(ax, unit, dot, chosen.tolist())

    def _label(self, ax: Any, unit: float, dot: float, chosen: list[bool]) -> None:
        """Name each vertex, above or below it, unless that would cover another name."""
        size = float(np.clip(unit / 5, 6, 9))
        taken: list[tuple[float, float, float]] = []
        for label, point, is_chosen in zip(self.labels, self.points, chosen, strict=True):
            text = printable(label)
            text = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
            half, lift = 0.3 * size * len(text), (dot + size) / 2 + 1
            for shift in (lift, -lift):
                x, y = point * unit + (0, shift)
                if all(abs(x - a) > half + other or abs(y - b) > size for a, b, other in taken):
                    taken.append((x, y, half))
                    colour = "#20242a" if is_chosen else "#80868e"
                    ax.annotate(
                        text, point, (0, shift), fontsize=size, color=colour, **_LABEL_STYLE
                    )
                    break


def palette(count: int) -> Points:
    """``count`` different colours, none pale or grey, with consecutive ones far apart."""
    # Steps by irrational shares of each range never repeat, and spread evenly.
    steps = np.arange(count)[:, None] * [0.6180339887, 0.4142135624, 0.7320508076] + [
        0.58,
        0.4,
        0.6,
    ]
    return np.array(
        [colorsys.hls_to_rgb(h, 0.32 + 0.2 * light, 0.55 + 0.3 * s) for h, light, s in steps % 1]
    ).reshape(-1, 3)
