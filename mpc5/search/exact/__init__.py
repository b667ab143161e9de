"""Closing the gap that the search leaves."""
