"""The usual ways to put a graph in JSON.

`forms` tells them apart. Most come down to nodes and the ends of edges, which `node_link` joins,
and `tables` finds those ends in rows or columns.
"""

from mpc5.io.formats.json.forms import read

__all__ = ["read"]
