"""What every form of a saved cover is read into."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from mpc5.core.cover import FORMAT_VERSIONS
from mpc5.core.errors import Mpc5Error
from mpc5.core.problem import PAPER_ORDER, Problem
from mpc5.io.source import Source


@dataclass
class SavedCover:
    """The paths of one graph, with what the file says of them. It iterates over the paths.

    Attributes
    ----------
    paths
        With the labels as text.
    typed
        The same with numbers and tuples, if the form can tell them from text.
    covered, value
        As they are written, if they are.
    is_table
        Whether it is from CSV or TSV, which have no place for the limits.
    """

    paths: list[list[str]] = field(default_factory=list)
    typed: list[list[Hashable]] | None = None
    min_order: int = PAPER_ORDER
    max_order: int | None = None
    weighted: bool = False
    covered: str | None = None
    value: str | None = None
    is_table: bool = False

    def __iter__(self) -> Iterator[list[str]]:
        return iter(self.paths)

    def take_problem(self, fields: Mapping[str, Any], source: Source, line: int | None) -> None:
        """Check the version among the ``fields``, whose numbers are text, and take the limits."""
        version = _whole(fields.get("format_version", "1"))
        if version not in FORMAT_VERSIONS:
            raise source.error(
                f"it has format version {version!s:.40}, and this mpc5 reads up to "
                f"{FORMAT_VERSIONS[-1]}",
                line,
            )
        if version != 1 and "min_order" not in fields:
            raise source.error(f"it has format version {version}, and lacks its min_order", line)
        try:
            problem = Problem(
                _whole(fields.get("min_order", PAPER_ORDER)), _whole(fields.get("max_order"))
            )
        except Mpc5Error as error:
            raise source.error(str(error), line) from None
        self.min_order, self.max_order = problem.min_order, problem.max_order
        self.weighted = fields.get("weighted") in (True, "true")


def _whole(text: Any) -> Any:
    """The whole number or None that ``text`` spells, or else ``text``, to be refused."""
    try:
        return int(text.removesuffix(".0")) if isinstance(text, str) else text
    except ValueError:
        return None if text == "none" else text
