"""Contract checks for the authors of strategies and adapters.

Each check returns None, or raises `AssertionError` with the fault and the input that shows it.
"""

from mpc5.testing.adapters import check_adapter
from mpc5.testing.strategies import check_strategy

__all__ = ["check_adapter", "check_strategy"]
