"""Compile the kernels. Everything else about the build is in pyproject.toml."""

import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Kernels get validated arrays, so they index without checks. MPC5_CHECKED=1 puts the checks back.
CHECKED = os.environ.get("MPC5_CHECKED") == "1"
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "infer_types": True,
}
# Fused multiply-add would make a seed's cover depend on the compiler's choices.
FLAGS = [] if os.name == "nt" else ["-O2", "-g0", "-ffp-contract=off"]
# One copy of Cython's memoryview code serves every kernel, which halves the build.
RUNTIME = "mpc5._cython_runtime"


def extension(source: Path) -> Extension:
    """The extension module that is built from one kernel."""
    name = ".".join(source.with_suffix("").parts)
    return Extension(name, [source.as_posix()], extra_compile_args=FLAGS)


def kernels() -> list[Extension]:
    """Every private module that imports ``cython``."""
    return [
        extension(source)
        for source in sorted(Path("mpc5").rglob("_[a-z]*.py"))
        if re.search(r"^\s*import cython$", source.read_text(encoding="utf-8"), re.MULTILINE)
    ]


if __name__ == "__main__":
    runtime = Extension(RUNTIME, ["mpc5/_cython_runtime.c"], extra_compile_args=FLAGS)
    setup(
        ext_modules=cythonize(
            [*kernels(), runtime],
            build_dir="build/checked" if CHECKED else "build/cython",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=RUNTIME,
        ),
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
