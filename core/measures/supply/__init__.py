"""Who is supplied from the sources, and the worst that a few failures can do to that."""
