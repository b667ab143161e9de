"""``mpc5 draw``."""

import io
import warnings
from pathlib import PurePath

import click

from mpc5.cli.console import INTERRUPTED, say, status
from mpc5.cli.output import Output
from mpc5.cli.reading import Reader, reading_flags
from mpc5.cli.solve import summary
from mpc5.cli.solving import Job, solving_flags
from mpc5.drawing.picture import check_drawable, draw_panels, side_of
from mpc5.errors import InputError
from mpc5.labelled import Labelled
from mpc5.optional import require
from mpc5.solver import first_level


@click.command()
@click.argument("file")
@click.option("-o", "--output", metavar="PICTURE", required=True, help="A .png or .svg file.")
@click.option("--phases", is_flag=True, help="Show the matching, H and H + C beside the cover.")
@click.option("--cover", "saved", metavar="COVER", help="Draw this saved cover, and do not solve.")
@solving_flags
@reading_flags
def draw(file: str, output: str, phases: bool, saved: str | None, job: Job, reader: Reader) -> int:
    """Cover the graph in FILE, and draw the result."""
    kind = PurePath(output).suffix.lower()[1:]
    if kind not in ("png", "svg"):
        raise InputError(f"{output}: the picture's name must end in .png or .svg")
    destination = Output(output, file, saved)
    first, *others = reader.graphs(file)
    if others:
        raise InputError(f"{file}: it holds {len(others) + 1} graphs, so choose one with --index")
    graph = Labelled.of(first)
    check_drawable(graph)

    paths = reader.covers(saved, file, 1)[0].paths if saved else None
    with status("solving") as show:
        cover, interrupted = job.run(graph, None, show) if paths is None else (None, False)
        show("drawing")
        columns = 4 if phases else 1
        side = side_of(graph) * (0.75 if phases else 1)
        figure = require("matplotlib.figure", "drawing").Figure(figsize=(side * columns, side))
        margins = {"left": 0.01, "right": 0.99, "bottom": 0.01, "top": 0.94, "wspace": 0.03}
        axes = figure.subplots(1, columns, squeeze=False, gridspec_kw=margins)[0]
        level = first_level(job.solver, graph) if phases else None
        draw_panels(graph, cover or paths or (), list(axes), level)
        picture = io.BytesIO()
        # An SVG keeps labels as text, for the viewer's fonts to show what matplotlib's cannot.
        settings = {"svg.fonttype": "none", "svg.hashsalt": "mpc5"}
        with (
            require("matplotlib", "drawing").rc_context(settings),
            warnings.catch_warnings(record=True) as caught,
        ):
            figure.savefig(picture, format=kind, dpi=130, bbox_inches="tight")
    destination.write(picture.getvalue())
    if kind == "png" and any("Glyph" in str(warning.message) for warning in caught):
        say("note: the font lacks some characters of the labels, which an SVG would keep")
    if cover is not None:
        say(summary([cover]))
    return INTERRUPTED if interrupted else 0
