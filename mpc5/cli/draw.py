"""``mpc5 draw``."""

from pathlib import PurePath

import click

from mpc5.api.labelled import Labelled
from mpc5.api.solver import first_level
from mpc5.cli.console import INTERRUPTED, say, status
from mpc5.cli.output import Output
from mpc5.cli.reading import Reader, reading_flags
from mpc5.cli.saved import saved_covers
from mpc5.cli.solve import summary
from mpc5.cli.solving import Job, solving_flags
from mpc5.core.errors import InputError
from mpc5.drawing.picture import check_drawable, render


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

    paths = saved_covers(reader, saved, file, 1)[0].paths if saved else None
    with status("solving") as show:
        cover, interrupted = job.run(graph, None, show) if paths is None else (None, False)
        show("drawing")
        level = first_level(job.solver, graph) if phases else None
        picture, complete = render(graph, cover or paths or (), level, kind)
    destination.write(picture)
    if not complete:
        say("note: the font lacks some characters of the labels, which an SVG would keep")
    if cover is not None:
        say(summary([cover]))
    return INTERRUPTED if interrupted else 0
