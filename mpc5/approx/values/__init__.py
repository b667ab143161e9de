"""The values that the paper's phases exchange."""
