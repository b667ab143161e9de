"""A module for each graph library: its adapter, and the strategies that it computes.

No library is imported before it is used. An adapter looks in ``sys.modules``, since a caller who
holds a library's graph has imported that library already. A strategy names the module that it
needs in its attribute ``library``.
"""

import sys
from typing import NoReturn

from mpc5.core.errors import InputError


def is_instance(value: object, module: str, name: str) -> bool:
    """``isinstance(value, module.name)``, without importing ``module``."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def refuse_directed(conversion: str) -> NoReturn:
    """Raise the error for a directed graph, with the call that makes it undirected."""
    raise InputError(f"the graph is directed, and mpc5 needs an undirected one: pass {conversion}")
