"""Graphviz's DOT language. Attributes and ports are skipped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from mpc5.core.errors import InputError
from mpc5.io.builders import Builder, Named
from mpc5.io.source import Source

_GAP = r"(?:\s|//[^\n]*|/\*.*?\*/|#[^\n]*)*+"
_STRING = r'"(?:[^"\\]|\\.)*+"'
_WORD = r"-?(?:\.\d+|\d+\.\d*)|-\d+|[\w\x80-\U0010ffff]+"
START = rf"(?s:{_GAP}(?:strict\s+)?(?:di)?graph\b{_GAP}(?:{_STRING}|{_WORD})?{_GAP}\{{)"
_TOKEN = re.compile(rf"{_GAP}(?:({_STRING})|({_WORD})|(--|->|.)|\Z)", re.DOTALL)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


class _Token(NamedTuple):
    kind: str  # "id", "end", a keyword, or the punctuation itself
    text: str
    offset: int


@dataclass
class _Scope:
    """A pair of braces, and the statement that is being read in it."""

    members: dict[str, None]
    tails: list[str] | None = None  # what stands before the last edge operator
    heads: list[str] = field(default_factory=list)


def read(source: Source) -> Iterator[Builder]:
    """A subgraph at an end of an edge stands for all of its vertices."""
    parser = _Parser(source)
    while parser.token.kind != "end":
        yield parser.graph()


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source, self._tokens = source, _tokens(source)
        self.token = next(self._tokens)

    def graph(self) -> Named:
        graph = Named(self._source)
        self._accept("strict")
        graph.directed = self._expect("graph", "digraph").kind == "digraph"
        self._accept("id")
        self._expect("{")
        scopes, subgraphs = [_Scope({})], dict[str, dict[str, None]]()
        while scopes:  # a loop, so that nesting is limited by the option and not by the stack
            scope = scopes[-1]
            if self.token.kind in ("subgraph", "{"):
                self._source.check_depth(len(scopes) + 1, self.token.offset)
                name = self._accept("subgraph") and self._accept("id")
                self._expect("{")
                scopes.append(_Scope(subgraphs.setdefault(name.text, {}) if name else {}))
            elif self.token.kind == "id" or scope.tails is not None:
                name = self._expect("id")
                if scope.tails is None and self._accept("="):
                    self._expect("id")
                    continue
                while self._accept(":"):
                    self._expect("id")
                self._operand(graph, scope, [name.text])
            elif self._accept("}"):
                members = list(scopes.pop().members)
                if scopes:
                    self._operand(graph, scopes[-1], members)
            elif self._accept("["):
                while self._expect("id", "=", ",", ";", "]", *_KEYWORDS).kind != "]":
                    pass
            else:
                self._expect(";", ",", "graph", "node", "edge")
        self._accept(";")
        return graph

    def _operand(self, graph: Named, scope: _Scope, names: list[str]) -> None:
        """Take vertices that stand in a statement, and what follows them."""
        for name in names:
            graph.mention(name)
            scope.members[name] = None
        scope.heads += names
        if self._accept(",") and self.token.kind == "id":
            return
        tails = scope.tails or []
        # Edges between subgraphs multiply, so they count as if they were written out.
        if (
            4 * (len(graph.ends) // 2 + len(tails) * len(scope.heads))
            > self._source.options.max_bytes
        ):
            raise self._error("its edges pass the limit on size, which --max-bytes raises")
        for tail, head in product(tails, scope.heads):
            graph.join(tail, head)
        scope.tails = scope.heads if self._accept("--") or self._accept("->") else None
        scope.heads = []

    def _accept(self, kind: str) -> _Token | None:
        return self._expect(kind) if self.token.kind == kind else None

    def _expect(self, *kinds: str) -> _Token:
        token = self.token
        if token.kind == "end":
            raise self._error("the file ends inside a graph: is it cut off?")
        if token.kind not in kinds:
            raise self._error(f"{token.text!r:.60} is not allowed here")
        self.token = next(self._tokens)
        return token

    def _error(self, cause: str) -> InputError:
        return self._source.error(cause, self._source.line_at(self.token.offset))


def _tokens(source: Source) -> Iterator[_Token]:
    text, offset = source.text, 0
    while (match := _TOKEN.match(text, offset)) and match.lastindex:
        start, offset = match.span(match.lastindex)
        string, word, mark = match.groups()
        if string:
            value = _unquoted(string)
            while more := re.compile(rf"{_GAP}\+{_GAP}({_STRING})", re.DOTALL).match(text, offset):
                value, offset = value + _unquoted(more[1]), more.end()
            yield _Token("id", value, start)
        elif word:
            yield _Token(word.lower() if word.lower() in _KEYWORDS else "id", word, start)
        elif mark == "<":
            offset = _html_end(source, start)
            yield _Token("id", text[start + 1 : offset - 1], start)
        else:
            yield _Token(mark, mark, start)
    yield _Token("end", "", len(text.rstrip()))


def _unquoted(string: str) -> str:
    return re.sub(r"(?s)\\.", lambda m: {'\\"': '"', "\\\n": ""}.get(m[0], m[0]), string[1:-1])


def _html_end(source: Source, start: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(source.text, start):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise source.error("an HTML string is never closed", source.line_at(start))
