"""Assertions that stay on under ``python -O``."""

from mpc5.core.errors import InputError, InputTypeError


def expect(condition: object, fault: str) -> None:
    """Raise an error that says ``fault`` unless ``condition`` holds."""
    if not condition:
        raise InputError(fault)


def expect_type(value: object, kind: type) -> None:
    """Raise an error unless ``value`` is of the given ``kind``."""
    if not isinstance(value, kind):
        raise InputTypeError(f"expected {kind.__name__}, not {type(value).__name__}")
