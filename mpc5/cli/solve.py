"""``mpc5 solve``."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

import click

from mpc5.cli.certificates import certificates_text
from mpc5.cli.console import INTERRUPTED, say, status
from mpc5.cli.export import Export
from mpc5.cli.output import Output, check_distinct, write_all
from mpc5.cli.problem import Statement, problem_flags
from mpc5.cli.reading import Reader, reading_flags
from mpc5.cli.saved import saved_covers
from mpc5.cli.solving import Job, solving_flags
from mpc5.core.cover import Cover, is_weighted
from mpc5.core.summary import quality, standing
from mpc5.io.covers import text_of
from mpc5.io.covers.saved import SavedCover


@click.command()
@click.argument("file")
@click.option("-o", "--output", metavar="OUT", help="Write to this file.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON, with the bound and statistics.")
@click.option("--export", metavar="OUT", help="Also write a .csv, .tsv, .graphml or .json file.")
@click.option(
    "--certificate", "certificate_output", metavar="OUT", help="Also write the proof of the bound."
)
@problem_flags
@solving_flags
@click.option("--start", metavar="COVER", help="Start from this saved cover, with its limits.")
@reading_flags
def solve(
    file: str,
    output: str | None,
    as_json: bool,
    export: str | None,
    certificate_output: str | None,
    start: str | None,
    statement: Statement,
    job: Job,
    reader: Reader,
) -> int:
    """Cover the graph in FILE, and write one path a line.

    FILE may be - for standard input. Ctrl-C writes the best cover so far.
    """
    inputs = file, statement.table
    main = Output(output, *inputs)
    exported = None if export is None else Export(export, *inputs)
    proof = None if certificate_output is None else Output(certificate_output, *inputs, start)
    check_distinct({"-o": main, "--export": exported, "--certificate": proof})

    with status(f"reading {file}") as show:
        graphs = reader.graphs(file, show.advance)
        keywords = statement.keywords(reader, file, start)
        saved = saved_covers(reader, start, file, len(graphs)) if start else []
    if exported:
        exported.check_room(graphs)
    if "weight" not in keywords and any(cover.weighted for cover in saved):
        say(f"warning: {start}: it was found with weights, and no --weight or --weights is given")
    found, interrupted = _covers(job, graphs, saved, keywords | {"certify": proof is not None})

    results: list[tuple[Output, Callable[[], str]]] = [
        (main, partial(text_of, found, ".json" if as_json else "", numbered=len(graphs) > 1))
    ]
    if exported:
        results.append(
            (exported, partial(exported.text, graphs, found, table=bool(statement.table)))
        )
    if proof:
        results.append((proof, partial(certificates_text, found)))
    write_all(results)
    say(("interrupted: " if interrupted else "") + summary(found))
    return INTERRUPTED if interrupted else 0


def summary(found: list[Cover]) -> str:
    """One line on all the covers together."""
    order, size = (sum(c.stats.counts[key] for c in found) for key in ("vertices", "edges"))
    value, bound = sum(c.value for c in found), sum(c.upper_bound for c in found)
    figures = standing(
        sum(c.covered for c in found), value if is_weighted(found[0]) else None, bound
    )
    seconds = sum(c.stats.seconds["total"] for c in found)
    graphs = f"{len(found):,} graphs, " if len(found) > 1 else ""
    state = f"{figures}, {quality(value, bound)}, {seconds:.2f} s"
    return f"{graphs}{order:,} vertices, {size:,} edges: {state}"


def _covers(
    job: Job, graphs: Sequence[object], saved: list[SavedCover], keywords: dict[str, Any]
) -> tuple[list[Cover], bool]:
    """A cover for each graph that was reached, and whether Ctrl-C came."""
    found: list[Cover] = []
    try:
        with status("solving") as show:
            for graph, start in zip_longest(graphs, saved):
                cover, interrupted = job.run(graph, start, show, **keywords)
                found.append(cover)
                if interrupted:
                    return found, True
    except KeyboardInterrupt:
        if not found:
            raise
        return found, True
    return found, False
