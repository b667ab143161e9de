"""A module for each file format. Its ``read`` takes a `Source` and yields a builder per graph."""
