"""The model that an expert would write for a general solver: set packing, here in HiGHS."""

from time import perf_counter

import highspy
import numpy as np

from mpc5.protocols import Adjacency

MOST_COLUMNS = 1_000_000
"""The most paths that are enumerated for the set packing."""


def set_packing(graph: Adjacency, seconds: float) -> tuple[object, ...]:
    """All paths of 5 to 9 vertices, packed by HiGHS: the columns, the optimum, and its seconds.

    The optimum is None if it is not proved in time. With too many paths the result is empty.
    """
    paths, sets = np.arange(graph.order, dtype=np.int32)[:, None], []
    for order in range(2, 10):
        if graph.degrees[paths[:, -1]].sum(dtype=np.int64) > 4 * MOST_COLUMNS:
            return ()
        last = paths[:, -1]
        paths, onward = np.repeat(paths, graph.degrees[last], axis=0), graph.arcs_from(last)[1]
        paths = np.column_stack([paths, onward])[(paths != onward[:, None]).all(axis=1)]
        if order >= 5:
            sets.append(np.unique(np.sort(paths[paths[:, 0] < paths[:, -1]], axis=1), axis=0))
    orders = np.concatenate([np.full(len(each), each.shape[1]) for each in sets])
    if len(orders) > MOST_COLUMNS:
        return ()

    began, highs, count = perf_counter(), highspy.Highs(), len(orders)
    for option, value in {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 0}.items():
        highs.setOptionValue(option, float(value) if option != "output_flag" else value)
    highs.addRows(graph.order, np.zeros(graph.order), np.ones(graph.order), 0, [], [], [])
    rows, starts = np.concatenate([each.ravel() for each in sets]), np.cumsum(orders) - orders
    columns = -orders, np.zeros(count), np.ones(count)
    highs.addCols(count, *columns, len(rows), starts, rows, np.ones(len(rows)))
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    highs.run()
    proved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    optimum = round(-highs.getInfo().objective_function_value) if proved else None
    return count, optimum, perf_counter() - began
