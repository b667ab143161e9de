"""Certificates: their writer, and a checker that stands apart from the solver."""
