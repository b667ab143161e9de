"""Covers to files and back, in the caller's labels."""

import os
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain

from mpc5.api.accents import Accents
from mpc5.api.labelled import Labelled
from mpc5.core.cover import Cover, label_text, saved_label
from mpc5.core.errors import InputError, InputTypeError, InvalidCover
from mpc5.core.text import some
from mpc5.io import covers
from mpc5.io.covers.saved import SavedCover
from mpc5.io.options import Options
from mpc5.io.output import Destination


class SavedPaths(tuple[tuple[Hashable, ...], ...]):
    """A tuple of paths that brings its limits to `verify` and ``start=``, as a `Cover` does."""

    min_order: int
    max_order: int | None


def write_cover(cover: Cover, path: str | os.PathLike[str]) -> None:
    """Save ``cover``, in the form that the suffix of ``path`` names.

    ``.json`` holds `Cover.to_dict`. ``.csv`` and ``.tsv`` have the columns ``vertex``, ``path`` and
    ``position``, counted from 1, and empty for a vertex on no path. Any other name gets one path a
    line. A file that exists is replaced in one step, or not at all.

    Raises
    ------
    Mpc5Error
        If the file cannot be written, or its form cannot tell two labels apart, as 7 and "7".
    """
    if not isinstance(cover, Cover):
        raise InputTypeError(f"write_cover takes a Cover and then a file name, not {cover!r:.80}")
    name = _name(path)
    suffix = covers.suffix_of(name)
    if suffix == covers.GRAPHML:
        raise InputError(
            f"{name}: GraphML needs the graph: use `mpc5 solve --export`, or put "
            "cover.assignment() on your graph and save it with its own library"
        )
    spell = _typed_text if suffix == ".json" else label_text
    for alike in _by_text(chain(*cover.paths, cover.uncovered), spell).values():
        if len(alike) > 1:
            advice = "" if len(_by_text(alike, _typed_text)) < len(alike) else ": use .json"
            raise InputError(f"{name}: the labels {some(alike)} would be saved alike{advice}")
    Destination(name).write(covers.text_of([cover], suffix).encode())


def read_cover(path: str | os.PathLike[str], graph: object = None) -> SavedPaths:
    """The paths of a saved cover, whatever its form and its name.

    Parameters
    ----------
    path
        What `write_cover` or ``mpc5 solve`` wrote.
    graph
        The graph in whose labels the paths are to come. Without it they are text, but for the
        numbers and tuples of a JSON file. Only `verify` checks that they are paths in it.

    Returns
    -------
    tuple of tuples
        It has the file's ``min_order`` and ``max_order``, which `verify` and ``start=`` use.

    Raises
    ------
    InvalidCover
        If the file has a label that ``graph`` lacks.
    """
    name = _name(path)
    saved, *others = covers.read_covers(name, Options())
    if others:
        raise InputError(f"{name}: it holds the covers of {len(others) + 1} graphs, not of one")
    if graph is None:
        paths = SavedPaths(map(tuple, saved.paths if saved.typed is None else saved.typed))
    else:
        paths = SavedPaths(_in_labels(saved, Labelled.of(graph).labels, name))
    paths.min_order, paths.max_order = saved.min_order, saved.max_order
    return paths


def _in_labels(
    saved: SavedCover, labels: Sequence[Hashable], name: str
) -> Iterable[tuple[Hashable, ...]]:
    """The ``saved`` paths. A label of the same type is taken before one that only reads alike."""
    by_type = {} if saved.typed is None else _by_text(labels, _typed_text)
    by_text = _by_text(labels, label_text)
    accents = Accents(by_text)

    def find(text: str, typed: Hashable, number: int) -> Hashable:
        found = by_type.get(repr(typed)) or by_text.get(text) or by_text.get(str(typed))
        found = found or by_text.get(str(accents.spell(text)))
        if not found:
            raise InvalidCover(
                f"{name}: path {number} has {typed!r:.80}, which is not a vertex of the graph"
            )
        if len(found) > 1:
            raise InputError(f"{name}: {typed!r:.80} could be any of the vertices {some(found)}")
        return found[0]

    typed_paths: Sequence[Sequence[Hashable]] = saved.typed or saved.paths
    both = zip(saved.paths, typed_paths, strict=True)
    for number, (texts, values) in enumerate(both, start=1):
        yield tuple(find(text, typed, number) for text, typed in zip(texts, values, strict=True))


def _typed_text(label: Hashable) -> str:
    return repr(saved_label(label))


def _by_text(
    labels: Iterable[Hashable], spell: Callable[[Hashable], str]
) -> dict[str, list[Hashable]]:
    found = defaultdict(list)
    for label in labels:
        found[spell(label)].append(label)
    return found


def _name(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"expected the name of a file, not {path!r:.80}")
    return os.fsdecode(path)
