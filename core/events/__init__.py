"""Joint failures. An event takes out a set of nodes and links at once."""
