"""``mpc5 compare``."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

import click

from mpc5.api.limits import limits_of
from mpc5.api.solver import Solver, check_seconds
from mpc5.cli.console import INTERRUPTED, say, status
from mpc5.cli.draw import write_picture
from mpc5.cli.output import Output, check_distinct
from mpc5.cli.problem import Statement, problem_flags
from mpc5.cli.reading import Reader, reading_flags
from mpc5.cli.solving import choice_flags, threads_flag
from mpc5.comparison.plot import check_plottable
from mpc5.comparison.records import Comparison
from mpc5.comparison.sweep import sweep
from mpc5.comparison.table import table
from mpc5.comparison.trial import Effort
from mpc5.core.problem import Problem
from mpc5.drawing.files import kind_of
from mpc5.plugins.registry import APPROX_PHASES, PHASES, strategies

_VARIABLE = [phase.replace("_", "-") for phase in PHASES]
_TIMEOUT = 30


@click.command(context_settings={"token_normalize_func": lambda word: word.replace("_", "-")})
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--vary",
    type=click.Choice(_VARIABLE),
    metavar="PHASE",
    help=f"Try every strategy of one of {', '.join(_VARIABLE)}.",
)
@click.option(
    "--repeats",
    type=click.IntRange(min=1),
    metavar="N",
    default=1,
    show_default=True,
    help="Runs per row.",
)
@click.option(
    "--timeout",
    type=float,
    metavar="SECONDS",
    help=f"Kill a run after this long.  [default: {_TIMEOUT} more than --time-limit]",
)
@click.option("--plot", metavar="PICTURE", help="Also plot cover and bound against time.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON.")
@click.option("--csv", "as_csv", is_flag=True, help="Write CSV.")
@click.option("-o", "--output", metavar="OUT", help="Write to this file.")
@problem_flags
@choice_flags
@click.option("--time-limit", type=float, metavar="SECONDS", help="Search this long, in each run.")
@click.option("--seed", type=int, metavar="N", default=0, show_default=True, help="For the search.")
@threads_flag
@reading_flags
def compare(
    files: tuple[str, ...],
    vary: str | None,
    repeats: int,
    timeout: float | None,
    plot: str | None,
    as_json: bool,
    as_csv: bool,
    output: str | None,
    statement: Statement,
    choices: dict[str, Any],
    time_limit: float | None,
    seed: int,
    threads: int | None,
    reader: Reader,
) -> int:
    """Run solvers on each FILE, and tabulate their covers and times.

    Without --vary or --method, it compares approx with search, or search with exact on a problem
    that approx does not take. Ctrl-C writes the rows so far.
    """
    if as_json and as_csv:
        raise click.UsageError("choose one of --json and --csv")
    effort = Effort(repeats, check_seconds(time_limit, "--time-limit"), seed, threads)
    timeout = _TIMEOUT + (time_limit or 0) if timeout is None else timeout
    phase = vary and vary.replace("-", "_")
    solvers = _solvers(phase, choices, _is_papers(statement))
    destination = Output(output, *files, statement.table)
    kind, picture = (kind_of(plot), Output(plot, *files, statement.table)) if plot else ("", None)
    check_distinct({"-o": destination, "--plot": picture})
    graphs = _graphs(reader, files)
    if picture:
        check_plottable(len(graphs))

    rows, plan = Comparison(), [(graph, solver) for graph in graphs for solver in solvers]
    pending = sweep(graphs, solvers, statement.keywords(reader, *files), effort, timeout, None)
    try:
        with status("comparing") as show:
            for graph, solver in plan:
                show(f"{len(rows) + 1} of {len(plan)}: {solver} on {graph}")
                rows.append(next(pending))
    except KeyboardInterrupt:
        say(f"interrupted after {len(rows)} of {len(plan)} rows")
    text = rows.to_csv() if as_csv else f"{rows.to_json() if as_json else table(rows, phase)}\n"
    destination.write(text.encode())
    if picture:
        write_picture(picture, rows.plot, kind)
    return 0 if len(rows) == len(plan) else INTERRUPTED


def _is_papers(statement: Statement) -> bool:
    limits = limits_of(None, statement.min_order, statement.max_order)
    return Problem(*limits).is_papers and statement.attribute is statement.table is None


def _solvers(phase: str | None, choices: dict[str, Any], is_papers: bool) -> dict[str, Solver]:
    if not is_papers and (choices.get("method") == "approx" or phase in APPROX_PHASES):
        raise click.UsageError(
            "approx and its phases are for paths of 5 or more vertices, with no weights and no "
            "--max-order under 9"
        )
    if phase is None:
        usual = ["approx", "search"] if is_papers else ["search", "exact"]
        methods = [choices["method"]] if "method" in choices else usual
        return {method: Solver(**choices | {"method": method}) for method in methods}
    base = {"method": "approx" if phase in APPROX_PHASES else "search"} | choices
    if phase in choices or (base["method"] == "approx" and phase not in APPROX_PHASES):
        raise click.UsageError(
            f"the other flags leave --vary {phase.replace('_', '-')} nothing to vary"
        )
    return {name: Solver(**base | {phase: name}) for name in strategies()[phase]}


def _graphs(reader: Reader, files: Sequence[str]) -> dict[str, object]:
    """Every graph of the ``files``, by the shortest name that tells it from the others."""
    graphs: dict[str, object] = {}
    names = Counter(PurePath(file).name for file in files)
    for file in dict.fromkeys(files):
        name = PurePath(file).name if names[PurePath(file).name] == 1 else file
        with status(f"reading {file}") as show:
            read = reader.graphs(file, show.advance)
        graphs |= {f"{name} #{n}" if read[1:] else name: graph for n, graph in enumerate(read, 1)}
    return graphs
