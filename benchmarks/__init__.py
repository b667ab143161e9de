"""Benchmarks: `make bench`. Each compares times that were taken in the same run."""
