"""What a read graph looks like, in terms that are easy to write down."""


def edges_of(graph):
    return {frozenset((graph.labels[u], graph.labels[v])) for u, v in graph.edges.tolist()}


def chain(*labels):
    """The edges of the path through ``labels``."""
    return {frozenset(labels[i : i + 2]) for i in range(len(labels) - 1)}
