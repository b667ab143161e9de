"""``mpc5 compare``."""

from collections import Counter
from pathlib import PurePath
from typing import Any

import click

from mpc5.api.solver import Solver
from mpc5.cli.console import INTERRUPTED, say, status
from mpc5.cli.output import Output
from mpc5.cli.reading import Reader, reading_flags
from mpc5.cli.solving import choice_flags
from mpc5.comparison.sweep import sweep
from mpc5.comparison.table import Comparison
from mpc5.plugins.registry import APPROX_PHASES, PHASES, strategies

_VARIABLE = [phase.replace("_", "-") for phase in PHASES]


@click.command(context_settings={"token_normalize_func": lambda word: word.replace("_", "-")})
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--vary", type=click.Choice(_VARIABLE), help="Try every strategy of this phase.")
@click.option(
    "--repeats", type=click.IntRange(min=1), default=1, show_default=True, help="Runs per row."
)
@click.option("--timeout", type=float, default=30, show_default=True, help="Seconds for one run.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON.")
@click.option("--csv", "as_csv", is_flag=True, help="Write CSV.")
@click.option("-o", "--output", metavar="OUT", help="Write to this file.")
@choice_flags
@reading_flags
def compare(
    files: tuple[str, ...],
    vary: str | None,
    repeats: int,
    timeout: float,
    as_json: bool,
    as_csv: bool,
    output: str | None,
    choices: dict[str, Any],
    reader: Reader,
) -> int:
    """Run solvers on each FILE, and tabulate their covers and times.

    Without --vary or --method, it compares approx with search. Ctrl-C writes the rows so far.
    """
    if as_json and as_csv:
        raise click.UsageError("choose one of --json and --csv")
    destination, solvers = Output(output, *files), _solvers(vary, choices)
    graphs: dict[str, object] = {}
    names = Counter(PurePath(file).name for file in files)
    for file in dict.fromkeys(files):
        name = PurePath(file).name if names[PurePath(file).name] == 1 else file
        read = reader.graphs(file)
        graphs |= {f"{name} #{n}" if read[1:] else name: graph for n, graph in enumerate(read, 1)}

    rows, plan = Comparison(), [(graph, solver) for graph in graphs for solver in solvers]
    pending = sweep(graphs, solvers, repeats, timeout, None)
    try:
        with status("starting") as show:
            for graph, solver in plan:
                show(f"{len(rows) + 1} of {len(plan)}: {solver} on {graph}")
                rows.append(next(pending))
    except KeyboardInterrupt:
        say(f"interrupted after {len(rows)} of {len(plan)} rows")
    destination.write(
        (rows.to_csv() if as_csv else f"{rows.to_json() if as_json else rows}\n").encode()
    )
    return 0 if len(rows) == len(plan) else INTERRUPTED


def _solvers(vary: str | None, choices: dict[str, Any]) -> dict[str, Solver]:
    if vary is None:
        methods = [choices["method"]] if "method" in choices else ["approx", "search"]
        return {method: Solver(**choices | {"method": method}) for method in methods}
    phase = vary.replace("-", "_")
    base = {"method": "approx" if phase in APPROX_PHASES else "search"} | choices
    if phase in choices or (base["method"] == "approx" and phase not in APPROX_PHASES):
        raise click.UsageError(f"the other flags leave --vary {vary} nothing to vary")
    return {name: Solver(**base | {phase: name}) for name in strategies()[phase]}
