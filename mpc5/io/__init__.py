"""Read graph files, and read and write covers."""
