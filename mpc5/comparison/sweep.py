"""Every solver on every graph."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future
from functools import partial
from numbers import Integral

from mpc5.api.labelled import Labelled
from mpc5.api.solver import Solver, check_seconds
from mpc5.comparison.table import COLUMNS, Comparison, Row
from mpc5.comparison.trial import Trial, failure, run_packed
from mpc5.core.errors import InputError, InputTypeError


def compare(
    graphs: Mapping[str, object],
    solvers: Mapping[str, Solver],
    repeats: int = 1,
    timeout: float | None = None,
    executor: Executor | None = None,
) -> Comparison:
    """Run each solver on each graph, verify every cover, and time every phase.

    Parameters
    ----------
    graphs, solvers
        Each by the name that its rows are to have.
    repeats
        How many runs a row's median times are taken over.
    timeout
        The seconds that one run may take. With a timeout, each row has a process of its own, which
        is killed when time is up.
    executor
        Any `concurrent.futures.Executor` to spread the rows over. It is left open.

    Returns
    -------
    Comparison
        A list of records with the methods ``to_json`` and ``to_csv``. A record's ``status`` is
        ``ok``, ``timeout`` or ``error``: no run's failure stops the others.

    Examples
    --------
    >>> solvers = {name: Solver("approx", matching=name) for name in ("blossom", "networkx")}
    >>> rows = compare({"path": [(v, v + 1) for v in range(9)]}, solvers)
    >>> [(row["solver"], row["status"], row["matching_size"]) for row in rows]
    [('blossom', 'ok', 5), ('networkx', 'ok', 5)]
    """
    return Comparison(sweep(graphs, solvers, repeats, timeout, executor))


def sweep(
    graphs: Mapping[str, object],
    solvers: Mapping[str, Solver],
    repeats: int,
    timeout: float | None,
    executor: Executor | None,
) -> Iterator[Row]:
    """The rows of `compare`, each as soon as it and those before it are done."""
    _check(graphs, solvers, repeats)
    timeout = check_seconds(timeout, "timeout")
    adjacency = {name: Labelled.of(graph).adjacency for name, graph in graphs.items()}
    futures: list[Future[Row]] = []

    def start(trial: Trial) -> Callable[[], Row]:
        if executor is None:
            return trial.measure if timeout is None else lambda: run_packed(trial.packed(), timeout)
        try:
            packed = trial.packed()
        except Exception as error:
            return partial(failure, error)
        futures.append(executor.submit(run_packed, packed, timeout))
        return futures[-1].result

    try:
        started = {
            (str(graph), str(name)): start(Trial(adjacency[graph], solver, repeats))
            for graph in graphs
            for name, solver in solvers.items()
        }
        for (graph, name), finish in started.items():
            try:
                row = finish()
            except Exception as error:
                row = failure(error)
            yield dict.fromkeys(COLUMNS) | {"graph": graph, "solver": name} | row
    finally:
        for future in futures:
            future.cancel()


def _check(graphs: object, solvers: object, repeats: object) -> None:
    if not isinstance(graphs, Mapping) or not isinstance(solvers, Mapping):
        raise InputTypeError("graphs and solvers must be dicts by name")
    for name, solver in solvers.items():
        if not isinstance(solver, Solver):
            raise InputTypeError(f"solver {name!r} must be an mpc5.Solver, not {solver!r:.80}")
    if not isinstance(repeats, Integral) or int(repeats) < 1:
        raise InputError(f"repeats must be a whole number from 1 up, not {repeats!r}")
