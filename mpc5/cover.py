"""The names by which pickles from the first release find their classes."""

from mpc5.core.cover import Cover, Stats

__all__ = ["Cover", "Stats"]
