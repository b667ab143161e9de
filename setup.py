"""Compile the kernels. Everything else about the build is in pyproject.toml."""

import multiprocessing
import os
import re
import shlex
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Kernels get validated arrays, so they index without checks. MPC5_CHECKED=1 puts the checks back.
CHECKED = os.environ.get("MPC5_CHECKED") == "1"
# Each kind of build keeps its own files, so going back to the other compiles only what changed.
BUILD = "build/checked" if CHECKED else "build"
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "infer_types": True,
    "show_performance_hints": not CHECKED,
}
ABORT_HEADER = "mpc5/core/_checked.h"
# One copy of Cython's memoryview code serves every kernel, which halves the build.
RUNTIME = "mpc5._cython_runtime"


def compiler_flags() -> list[str]:
    """Our flags and then the user's, since the compiler obeys the last of two that disagree."""
    if os.name == "nt":
        return [f"/FI{Path(ABORT_HEADER).resolve()}"] if CHECKED else []
    mode = ["-O1", "-include", ABORT_HEADER] if CHECKED else ["-O2"]
    # Fused multiply-add would make a seed's cover depend on the compiler's choices.
    return [*mode, "-g0", "-ffp-contract=off", *shlex.split(os.environ.get("CFLAGS", ""))]


def extension(source: Path) -> Extension:
    """The extension module that is built from one source file."""
    name = ".".join(source.with_suffix("").parts)
    return Extension(name, [source.as_posix()], extra_compile_args=compiler_flags())


def kernels() -> list[Extension]:
    """Every private module that imports ``cython``."""
    return [
        extension(source)
        for source in sorted(Path("mpc5").rglob("_[a-z]*.py"))
        if re.search(r"^\s*import cython$", source.read_text(encoding="utf-8"), re.MULTILINE)
    ]


class BuildKernels(build_ext):
    """Builds again when the flags have changed. setuptools looks only at the dates of sources."""

    def run(self) -> None:
        flags = repr([compiler_flags(), os.environ.get("CC"), os.environ.get("LDFLAGS")])
        record = Path(self.build_temp, "flags")
        if not record.exists() or record.read_text(encoding="utf-8") != flags:
            record.parent.mkdir(parents=True, exist_ok=True)
            record.write_text(flags, encoding="utf-8")
        for each in self.extensions:
            each.depends = [*each.depends, str(record), *([ABORT_HEADER] if CHECKED else [])]
        super().run()

    def copy_file(self, source: str, target: str, **_: object) -> tuple[str, bool]:
        # The module that is in place may be newer, and yet from the other kind of build.
        Path(target).unlink(missing_ok=True)  # a running process keeps the one that it has mapped
        return shutil.copy2(source, target), True


if __name__ == "__main__":
    # Cython's workers cannot start in any other way from a script that pip runs.
    forks = multiprocessing.get_start_method() == "fork"
    setup(
        ext_modules=cythonize(
            [*kernels(), extension(Path(*RUNTIME.split(".")).with_suffix(".c"))],
            build_dir=f"{BUILD}/cython",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=RUNTIME,
            nthreads=os.cpu_count() if forks else 0,
        ),
        cmdclass={"build_ext": BuildKernels},
        options={"build": {"build_base": BUILD}, "build_ext": {"parallel": os.cpu_count()}},
    )
