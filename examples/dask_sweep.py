"""Spread a comparison over a Dask cluster. For a real one, give `Client` its address.

Dask does not come with mpc5: run `pip install "dask[distributed]"` first.
"""

import networkx as nx
from dask.distributed import Client, LocalCluster

import mpc5

if __name__ == "__main__":
    graphs = {f"random {n}": nx.gnm_random_graph(n, 3 * n // 2, seed=n) for n in (200, 400)}
    solvers = {name: mpc5.Solver("approx", matching=name) for name in ("blossom", "networkx")}
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None)
    with cluster, Client(cluster) as client:
        print(mpc5.compare(graphs, solvers, timeout=60, executor=client.get_executor()))
