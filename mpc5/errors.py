"""The exceptions, under the names that the first release's tracebacks and pickles gave them."""

from mpc5.core.errors import (
    InputError,
    InputTypeError,
    InvalidCover,
    MissingLibraryError,
    Mpc5Error,
    StrategyError,
)

__all__ = [
    "InputError",
    "InputTypeError",
    "InvalidCover",
    "MissingLibraryError",
    "Mpc5Error",
    "StrategyError",
]
