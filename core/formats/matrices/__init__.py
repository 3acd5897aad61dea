"""Readers for adjacency matrices from numerical software."""
