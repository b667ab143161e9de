"""Proving how good a cover can be."""
