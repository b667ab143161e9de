"""``mpc5 verify``."""

import click

import mpc5.api.verify
from mpc5.cli.reading import Reader, reading_flags
from mpc5.cli.saved import saved_covers
from mpc5.core.errors import InvalidCover


@click.command()
@click.argument("file")
@click.argument("cover")
@reading_flags
def verify(file: str, cover: str, reader: Reader) -> None:
    """Check that COVER, plain or JSON, is a cover of the graph in FILE."""
    graphs, covered = reader.graphs(file), 0
    for number, (graph, saved) in enumerate(
        zip(graphs, saved_covers(reader, cover, file, len(graphs)), strict=True), start=1
    ):
        where = f"{cover}, graph {number}" if len(graphs) > 1 else cover
        try:
            size = mpc5.api.verify.verify(graph, saved.paths)
        except InvalidCover as error:
            raise InvalidCover(f"{where}: {error}") from None
        if saved.covered not in (None, str(size)):
            raise InvalidCover(f"{where}: it claims {saved.covered} vertices, and covers {size}")
        covered += size
    click.echo(f"valid: {covered} of {sum(len(graph.labels) for graph in graphs)} vertices covered")
