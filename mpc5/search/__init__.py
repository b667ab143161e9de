"""Beyond the paper: reductions, annealing, a Lagrangian bound, and proofs of optimality."""
