"""The rows of a comparison, and their forms as text."""

import csv
import io
import json
from collections.abc import Sequence
from statistics import median
from typing import Any

from mpc5.core.cover import Stats
from mpc5.core.text import printable, spreadsheet_text
from mpc5.plugins.registry import PHASES

Row = dict[str, Any]

_COUNTS = (
    *("matching_size", "triples", "pairs", "rescued_weight"),
    *("operation_1", "operation_2", "operation_3", "recursions"),
)
COLUMNS = (
    *("graph", "solver", "status", "covered", "upper_bound", "gap", "seconds"),
    *(f"seconds_{phase}" for phase in PHASES),
    *_COUNTS,
    "error",
)


def result_row(covered: int, upper_bound: int, gap: float, runs: Sequence[Stats]) -> Row:
    """The measured part of a row, from the statistics of each repeat."""
    row: Row = {"status": "ok", "covered": covered, "upper_bound": upper_bound, "gap": gap}
    row["seconds"] = median(run.seconds["total"] for run in runs)
    for phase in PHASES.keys() & runs[0].seconds.keys():
        row[f"seconds_{phase}"] = median(run.seconds.get(phase, 0.0) for run in runs)
    return row | {name: runs[0].counts[name] for name in _COUNTS}


class Comparison(list[Row]):
    """A list of records, one for each graph and solver, which ``pandas.DataFrame`` takes as it is.

    All records have the same keys, with None for what was not measured. ``str`` gives a table.
    """

    def to_json(self) -> str:
        """The records as a JSON array."""
        return json.dumps(self, indent=2)

    def to_csv(self) -> str:
        """The records as CSV. A name that a spreadsheet would run gets a leading apostrophe."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(COLUMNS)
        for row in self:
            writer.writerow(spreadsheet_text(v) if isinstance(v, str) else v for v in row.values())
        return text.getvalue()

    def __str__(self) -> str:
        headings = {"graph": "", "solver": "", "status": "", "covered": "", "upper_bound": "bound"}
        headings |= {"matching_size": "matched", "rescued_weight": "rescued", "seconds": ""}
        for phase in PHASES:
            if any(row[f"seconds_{phase}"] is not None for row in self):
                headings[f"seconds_{phase}"] = f"{phase.partition('_')[0]} s"
        cells = [[heading or key for key, heading in headings.items()]]
        cells += [[_cell(row[key]) for key in headings] for row in self]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = [
            "  ".join(
                c.ljust(w) if i < 3 else c.rjust(w)
                for i, (c, w) in enumerate(zip(line, widths, strict=True))
            )
            for line in cells
        ]
        lines += [
            printable(f"{row['graph']}, {row['solver']}: {row['error']}")
            for row in self
            if row["error"]
        ]
        return "\n".join(lines)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4f}"
    return "-" if value is None else printable(value)
