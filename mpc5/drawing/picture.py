"""A cover alone, or beside the phases that lead to it."""

import io
import warnings
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from mpc5.api.labelled import Labelled
from mpc5.approx.driver import Level
from mpc5.approx.values.matching import matched_edges
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints
from mpc5.core.cover import Cover, paths_of
from mpc5.core.errors import InputError
from mpc5.core.optional import require
from mpc5.core.problem import Problem
from mpc5.drawing.canvas import Canvas
from mpc5.drawing.layout import layout
from mpc5.search.connected import Connected

MAX_ORDER = 100_000


def draw(graph: object, cover: Cover | Iterable[Iterable[Hashable]], ax: Any = None) -> Any:
    """Draw each path in a colour of its own, and the rest of the graph in grey.

    Vertices are labelled where there is room. It needs matplotlib, and takes graphs of up to
    100,000 vertices.

    Parameters
    ----------
    graph
        Anything that `solve` takes.
    cover
        A `Cover` of it, or just the paths.
    ax
        The matplotlib axes to draw on. By default, those of a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    labelled = Labelled.of(graph)
    check_drawable(labelled)
    if ax is None:
        side = _side(labelled)
        ax = require("matplotlib.pyplot", "drawing").subplots(figsize=(side, side))[1]
    _draw_panels(labelled, cover, [ax], None)
    return ax


def render(
    graph: Labelled, cover: Cover | Iterable[Iterable[Hashable]], level: Level | None, kind: str
) -> tuple[bytes, bool]:
    """A PNG or SVG file, with the phases if there is a ``level``, and whether all text shows."""
    columns, side = (1, _side(graph)) if level is None else (4, 0.75 * _side(graph))
    figure = require("matplotlib.figure", "drawing").Figure(figsize=(side * columns, side))
    margins = {"left": 0.01, "right": 0.99, "bottom": 0.01, "top": 0.94, "wspace": 0.03}
    axes = figure.subplots(1, columns, squeeze=False, gridspec_kw=margins)[0]
    _draw_panels(graph, cover, list(axes), level)
    # An SVG keeps labels as text, for the viewer's fonts to show what matplotlib's cannot.
    settings = require("matplotlib", "drawing").rc_context({"svg.fonttype": "none"})
    picture = io.BytesIO()
    with settings, warnings.catch_warnings(record=True) as caught:
        figure.savefig(picture, format=kind, dpi=130, bbox_inches="tight")
    lacks_glyphs = any("Glyph" in str(warning.message) for warning in caught)
    return picture.getvalue(), kind == "svg" or not lacks_glyphs


def check_drawable(graph: Labelled) -> None:
    """Refuse now what could not be drawn later."""
    require("matplotlib", "drawing")
    if graph.adjacency.order > MAX_ORDER:
        raise InputError(f"a picture holds {MAX_ORDER:,} vertices, not {graph.adjacency.order:,}")


def _side(graph: Labelled) -> float:
    """The inches that a panel needs."""
    return float(np.clip(2.2 * graph.adjacency.order**0.25 + 1, 5, 16))


def _draw_panels(
    graph: Labelled,
    cover: Cover | Iterable[Iterable[Hashable]],
    axes: list[Any],
    level: Level | None,
) -> None:
    """Draw the cover on the last of the ``axes``, and with a ``level`` M, H and H + C before it."""
    paths, order = graph.number_paths(paths_of(cover), Problem()), graph.adjacency.order
    title = (
        f"{paths.covered:,} of {order:,} vertices on {len(paths):,} path{'s' * (len(paths) != 1)}"
    )
    if isinstance(cover, Cover):
        title += ", optimal" if cover.optimal else f", at most {cover.upper_bound:,} possible"
    panels = {}
    if level is not None:
        matching, h = matched_edges(level.mate), level.components.edges()
        panels[f"maximum matching: {len(matching):,} edges"] = matching
        panels[f"H: {len(level.components):,} components"] = h
        rescues = level.schedule.rescues
        panels[f"H + C: {len(rescues):,} rescue-edges"] = np.concatenate([h, rescues])
    panels[title] = paths.edges()
    canvas = Canvas(graph.adjacency, graph.labels, layout(graph.adjacency, paths.edges()))
    for ax, (heading, edges) in zip(axes, panels.items(), strict=True):
        canvas.paint(ax, edges, _groups(order, edges), heading)


def _groups(order: int, edges: Ints) -> Ints:
    """For each vertex, a number for its connected part of ``edges``, or -1 if it has no edge."""
    parts = Connected.of(Adjacency.from_edges(order, edges))
    numbers = np.where(parts.orders > 1, np.cumsum(parts.orders > 1) - 1, NONE)
    return numbers.astype(np.int32)[parts.label]
