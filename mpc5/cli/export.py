"""``--export``: the cover in the form that a file's name asks for."""

from mpc5.cli.output import Output
from mpc5.core.cover import Cover
from mpc5.core.errors import InputError
from mpc5.core.graph import attributes_of
from mpc5.io import covers
from mpc5.io.builders import GraphFile
from mpc5.io.covers import graphml


class Export(Output):
    """An output whose suffix chooses its form."""

    def __init__(self, name: str, *inputs: str | None) -> None:
        super().__init__(name, *inputs)
        self._suffix = covers.suffix_of(name)

    def check_room(self, graphs: list[GraphFile]) -> None:
        """Refuse several graphs if the form holds one."""
        if graphs[1:] and self._suffix in (*covers.DELIMITERS, covers.GRAPHML):
            raise InputError(
                f"{self.name}: it can hold one graph and there are {len(graphs)}: "
                "choose one with --index, or export to .json"
            )

    def text(self, graphs: list[GraphFile], found: list[Cover], *, table: bool) -> str:
        """The covers that were ``found``. GraphML also gets the weights from a ``table``."""
        if self._suffix != covers.GRAPHML:
            return covers.text_of(found, self._suffix, numbered=len(graphs) > 1)
        (graph,), (cover,) = graphs, found
        attributes = dict(attributes_of(graph))
        if table and cover._weights is not None:
            attributes["weight"] = cover._weights.tolist()
        return graphml.write(graph.labels, graph.edges, attributes, cover)
