"""Checks of what a strategy returns, so that a wrong one cannot crash a kernel or void the ratio.

Each check raises `InputError` or `InputTypeError`, or returns the result in a form that is safe to
use. `guard.Guard` applies them.
"""
