"""The adapters, in the order in which they are offered a caller's graph."""

from collections.abc import Iterator

import numpy as np

from mpc5.backends import builtin, graph_tool, igraph, networkx, rustworkx, scipy
from mpc5.core.graph import Adapter, Graph
from mpc5.plugins.entry_points import working_plugins

LIBRARY_ADAPTERS: tuple[Adapter, ...] = (
    networkx.NetworkxAdapter(),
    igraph.IgraphAdapter(),
    rustworkx.RustworkxAdapter(),
    graph_tool.GraphToolAdapter(),
    scipy.ScipyAdapter(),
)
# These take anything that looks like an array or is iterable, so plug-ins come before them.
_FALLBACK_ADAPTERS: tuple[Adapter, ...] = (builtin.ArrayAdapter(), builtin.PairsAdapter())


def adapt(source: object) -> Graph | None:
    """What the first adapter that takes ``source`` makes of it, or None if none does."""
    return next((found for found in _readings(source) if found is not None), None)


def _readings(source: object) -> Iterator[Graph | None]:
    yield from (adapter.adapt(source) for adapter in LIBRARY_ADAPTERS)
    if isinstance(source, Graph):
        yield source
    if type(source) not in (list, tuple, np.ndarray):  # spare the common cases the plug-in search
        yield from (adapter.adapt(source) for _, adapter in working_plugins("adapters"))
    yield from (adapter.adapt(source) for adapter in _FALLBACK_ADAPTERS)
