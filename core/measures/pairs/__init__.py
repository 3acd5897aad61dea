"""The pairs of nodes that can still reach each other."""
