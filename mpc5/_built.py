"""Refuse to import from source: this module is compiled whenever the kernels are."""

try:
    import cython

    COMPILED = cython.compiled
except ImportError:
    COMPILED = False

if not COMPILED:
    raise ImportError(
        "mpc5's kernels are not built: Python found the source folder, not an installed package. "
        "Run `pip install -e .` in the checkout, or start Python in another folder."
    )
