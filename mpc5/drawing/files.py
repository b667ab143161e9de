"""Figures as the bytes of a file, made without pyplot and its backends."""

import io
import warnings
from collections.abc import Callable
from pathlib import PurePath
from typing import Any

from mpc5.core.errors import InputError
from mpc5.core.optional import require

_DOTS_PER_INCH = 130
_SETTINGS = {
    "text.usetex": False,
    "svg.fonttype": "none",  # text stays text, for the viewer's fonts to show what ours cannot
    "svg.hashsalt": "mpc5",  # with no date either, the same picture is the same file
    "pdf.fonttype": 42,  # TrueType, in which text can be searched
}
_SAVING: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"CreationDate": None}},
    "png": {"pil_kwargs": {"compress_level": 3}},  # the usual 6 takes longer than the drawing
    "svg": {"metadata": {"Date": None}},
}


def kind_of(name: str) -> str:
    """The format that a picture's name asks for, if such a file can be made."""
    kind = PurePath(name).suffix.lower()[1:]
    if kind not in _SAVING:
        raise InputError(f"{name}: the picture's name must end in .pdf, .png or .svg")
    require("matplotlib", "drawing")
    return kind


def render(paint: Callable[[Any], object], kind: str) -> tuple[bytes, bool]:
    """The file of a new figure that ``paint`` fills, and whether all of its text shows."""
    picture = io.BytesIO()
    with require("matplotlib", "drawing").rc_context(_SETTINGS):
        figure = require("matplotlib.figure", "drawing").Figure()
        paint(figure)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            figure.savefig(picture, format=kind, dpi=_DOTS_PER_INCH, **_SAVING[kind])
    lacks_glyphs = any("Glyph" in str(warning.message) for warning in caught)
    return picture.getvalue(), kind == "svg" or not lacks_glyphs
