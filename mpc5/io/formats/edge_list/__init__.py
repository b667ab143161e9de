"""Edge lists, from SNAP's two bare columns to a spreadsheet with a title, a header and an index.

The first lines decide how fields are separated (`dialect`), and which rows and columns hold the
edges (`header`, `layout`). Then `body` reads them all.
"""

from mpc5.io.formats.edge_list.body import read

__all__ = ["read"]
