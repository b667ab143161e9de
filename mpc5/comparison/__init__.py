"""Run solvers side by side: `mpc5.compare`."""
