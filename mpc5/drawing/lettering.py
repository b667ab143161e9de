"""The text of a picture. None of it goes through TeX or mathtext: "$x$" is a name."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mpc5.core.arrays import Floats, Mask
from mpc5.core.optional import require
from mpc5.core.text import printable
from mpc5.drawing.palette import INK, UNCOVERED

PLAIN = {"parse_math": False, "usetex": False}

_LONGEST_LABEL = 24
_LETTER = 0.6  # the usual width of a letter, as a share of the font's size
_LABEL_STYLE = {
    "textcoords": "offset points",
    "ha": "center",
    "va": "center",
    "bbox": {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.3},
    "zorder": 5,
}


@dataclass(frozen=True)
class Key:
    """An entry of a legend: a line of some ``width``, a ``dot`` of some width, or both."""

    text: str
    colour: str
    width: float = 0
    dot: float = 0
    hollow: bool = False


def shortened(label: object) -> str:
    """A user's ``label`` as text that fits a picture."""
    text = printable(label)
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def rounded(value: float) -> str:
    """A weight, in full if it is whole or large, and otherwise to six digits."""
    return (
        f"{value:,}" if isinstance(value, int) else f"{value:,{'.0f' if value >= 1e5 else '.6g'}}"
    )


def add_title(ax: Any, title: str) -> None:
    """Put ``title`` above the axes."""
    size = min(_font_size(ax) + 2, _width(ax) / (0.55 * len(title)))
    # Without a height, matplotlib would typeset the hidden ticks to find one, perhaps with TeX.
    ax.set_title(title, y=1.0, fontsize=size, color=INK, **PLAIN)


def add_legend(ax: Any, keys: Sequence[Key]) -> None:
    """Put the ``keys`` below the axes, or inside if ticks are there, in one row if they fit."""
    line = require("matplotlib.lines", "drawing").Line2D
    handles = [
        line(
            [],
            [],
            color=key.colour,
            linewidth=key.width,
            marker="o" if key.dot else "",
            markersize=key.dot,
            markerfacecolor="white" if key.hollow else key.colour,
            markeredgewidth=1.3 * key.hollow,
        )
        for key in keys
    ]
    size = _font_size(ax)
    needed = size * sum(0.55 * len(key.text) + 3.2 for key in keys)
    with require("matplotlib", "drawing").rc_context({"text.usetex": False}):
        ax.legend(
            handles,
            [key.text for key in keys],
            loc="lower center" if ax.axison else "upper center",
            bbox_to_anchor=(0.5, 0.01 * ax.axison),
            ncols=len(keys) if needed <= _width(ax) else (len(keys) + 1) // 2,
            fontsize=size,
            labelcolor=INK,
            frameon=ax.axison,
            borderaxespad=0.1,
            columnspacing=1.2,
            handlelength=1.5,
            handletextpad=0.5,
        )


def add_labels(
    ax: Any,
    labels: Sequence[Hashable],
    points: Floats,
    page: Floats,
    widths: Floats,
    chosen: Mask,
    room: float,
) -> None:
    """Name each vertex, above or below it, unless that would cover another name."""
    size = float(np.clip(room / 4.5, 6, 9))
    taken: list[tuple[float, float, float]] = []
    for v in np.argsort(chosen, kind="stable").tolist():  # the uncovered have the first claim
        text = shortened(labels[v])
        half, lift = _LETTER * size * len(text) / 2, (widths[v] + size) / 2 + 1
        for shift in (lift, -lift):
            x, y = page[v] + (0, shift)
            if all(abs(x - a) > half + other or abs(y - b) > size for a, b, other in taken):
                taken.append((x, y, half))
                style = {"fontsize": size, "color": INK if chosen[v] else UNCOVERED}
                ax.annotate(text, points[v], (0, shift), **style, **_LABEL_STYLE, **PLAIN)
                break


def _width(ax: Any) -> float:
    """The points across the space that the axes were given, which they may not fill."""
    return float(ax.get_position(original=True).width * ax.figure.bbox.width * 72 / ax.figure.dpi)


def _font_size(ax: Any) -> float:
    """A size that can still be read when a large picture is shown small."""
    return float(np.clip(_width(ax) / 65, 8.5, 14))
