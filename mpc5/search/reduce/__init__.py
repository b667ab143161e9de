"""Making the graph smaller while keeping its optimum."""
