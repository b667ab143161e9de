"""The way in: a solver, the state of one call, and labels in and out."""
