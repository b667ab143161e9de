"""Files of certificates: one JSON value for each graph."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mpc5.api.certify import check_certificate
from mpc5.api.labelled import Labelled
from mpc5.cli.reading import Reader
from mpc5.core.cover import Cover
from mpc5.core.errors import InvalidCertificate
from mpc5.core.problem import Problem
from mpc5.io.options import Options
from mpc5.io.source import Source

_CONTENT = re.compile(r"\S")


def certificates_text(covers: list[Cover]) -> str:
    """The certificate of each cover, on a line of its own."""
    return "".join(json.dumps(cover.certificate, separators=(",", ":")) + "\n" for cover in covers)


def proved_bound(reader: Reader, file: str, problems: list[tuple[Labelled, Problem]]) -> float:
    """The sum of the bounds that the certificates in ``file`` prove for the ``problems``."""
    source = Source.load(file, Options(max_bytes=reader.options.max_bytes))
    try:
        found = list(_values(source.text))
    except (ValueError, RecursionError) as error:
        raise InvalidCertificate(f"{source.name}: malformed JSON: {error}") from None
    if reader.index is not None and 1 < len(found) >= reader.index:
        found = [found[reader.index - 1]]
    if len(found) != len(problems):
        raise InvalidCertificate(
            f"{source.name}: it holds {len(found)} certificates, for {len(problems)} graphs"
        )
    total: float = 0
    for number, (certificate, (graph, problem)) in enumerate(zip(found, problems, strict=True), 1):
        try:
            total += check_certificate(
                graph,
                certificate,
                min_order=problem.min_order,
                max_order=problem.max_order,
                weight=problem.weights,
            )
        except InvalidCertificate as error:
            where = f"{source.name}, graph {number}" if found[1:] else source.name
            raise InvalidCertificate(f"{where}: {error}") from None
    return total


def _values(text: str) -> Iterator[Any]:
    decoder, offset = json.JSONDecoder(), 0
    while content := _CONTENT.search(text, offset):
        value, offset = decoder.raw_decode(text, content.start())
        yield value
