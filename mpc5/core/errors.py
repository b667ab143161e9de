"""The exceptions that mpc5 raises."""


class Mpc5Error(Exception):
    """The base of every error that mpc5 raises."""


class InvalidCover(Mpc5Error, ValueError):  # noqa: N818
    """The given paths are not a cover of the graph. The message names the path and the fault."""


class InputError(Mpc5Error, ValueError):
    """A graph, a file or an argument has a value that cannot be used."""


class InputTypeError(Mpc5Error, TypeError):
    """A graph or an argument is of a kind that cannot be used."""


class StrategyError(Mpc5Error, ValueError):
    """A strategy broke the contract of its phase."""


class MissingLibraryError(Mpc5Error, ImportError):
    """An optional library is needed and is not installed."""
