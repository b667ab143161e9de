"""Timing, and Markdown tables that are printed a row at a time."""

import gc
from collections.abc import Callable
from time import perf_counter


def seconds(call: Callable[[], object], repeats: int = 3) -> float:
    """The least time of some calls. A result is freed outside the time."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = perf_counter()
        result = call()
        times.append(perf_counter() - start)
        del result
    return min(times)


def table(title: str, *columns: str) -> None:
    """Start a table."""
    print(f"\n## {title}\n")
    row(*columns)
    print("|---" + "|--:" * (len(columns) - 1) + "|")


def row(*cells: object) -> None:
    """Print a row. None is an empty cell."""
    print("| " + " | ".join(map(_cell, cells)) + " |", flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3g}" if value < 999.5 else f"{value:,.0f}"
    return f"{value:,}" if isinstance(value, int) else str(value or "")
