"""``mpc5 solve``."""

from itertools import zip_longest

import click

from mpc5.cli.console import INTERRUPTED, describe, say, status
from mpc5.cli.output import Output
from mpc5.cli.problem import Statement, problem_flags
from mpc5.cli.reading import Reader, reading_flags
from mpc5.cli.saved import saved_covers
from mpc5.cli.solving import Job, solving_flags
from mpc5.core.cover import Cover
from mpc5.core.progress import relative_gap
from mpc5.io import covers


@click.command()
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Write JSON, with the bound and statistics.")
@click.option("-o", "--output", metavar="OUT", help="Write to this file.")
@click.option("--start", metavar="COVER", help="Start from this saved cover.")
@problem_flags
@solving_flags
@reading_flags
def solve(
    file: str,
    as_json: bool,
    output: str | None,
    start: str | None,
    statement: Statement,
    job: Job,
    reader: Reader,
) -> int:
    """Cover the graph in FILE, and write one path a line.

    FILE may be - for standard input. Ctrl-C writes the best cover so far.
    """
    destination = Output(output, file, statement.table)
    graphs = reader.graphs(file)
    saved = saved_covers(reader, start, file, len(graphs)) if start else []
    keywords = statement.keywords(reader, file, start)
    found: list[Cover] = []
    try:
        with status("approximating") as show:
            for graph, first in zip_longest(graphs, saved):
                cover, interrupted = job.run(graph, first and first.paths, show, **keywords)
                found.append(cover)
                if interrupted:
                    break
    except KeyboardInterrupt:
        if not found:
            raise
        interrupted = True

    form = covers.as_json if as_json else covers.plain
    texts = (form(cover, n if graphs[1:] else None) for n, cover in enumerate(found, start=1))
    destination.write("".join(texts).encode())
    say(("interrupted: " if interrupted else "") + summary(found))
    return INTERRUPTED if interrupted else 0


def summary(found: list[Cover]) -> str:
    """One line on all the covers together."""
    order, size = (sum(c.stats.counts[key] for c in found) for key in ("vertices", "edges"))
    covered, bound = sum(c.covered for c in found), sum(c.upper_bound for c in found)
    seconds = sum(c.stats.seconds["total"] for c in found)
    state = describe(covered, bound, relative_gap(covered, bound), seconds)
    graphs = f"{len(found):,} graphs, " if len(found) > 1 else ""
    return f"{graphs}{order:,} vertices, {size:,} edges: {state}"
