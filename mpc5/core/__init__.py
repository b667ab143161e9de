"""What every part shares: arrays, graphs, paths, results and errors. It imports no other part."""
