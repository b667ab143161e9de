"""Import optional libraries on first use, and say how to get one that is missing."""

import importlib
import importlib.util
import sys
from types import ModuleType

from mpc5.core.errors import MissingLibraryError

_INSTALL = {
    "graph_tool": (
        "it is not on PyPI, so use `apt-get install python3-graph-tool` "
        "or `conda install -c conda-forge graph-tool`"
    ),
}


def require(module: str, purpose: str) -> ModuleType:
    """Import ``module``, or raise an error that names ``purpose`` and the install command."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        advice = _INSTALL.get(library, f"run `pip install {library}`")
        raise MissingLibraryError(
            f"{purpose} needs {library.replace('_', '-')} ({error}): {advice}"
        ) from error


def installed(library: str) -> bool:
    """Whether ``library`` can be found, without the cost of importing it."""
    if library in sys.modules:
        return sys.modules[library] is not None
    try:
        return importlib.util.find_spec(library) is not None
    except ImportError:
        return False
