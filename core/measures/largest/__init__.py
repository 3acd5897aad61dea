"""The number of nodes in the largest component, as in Chen and Hero."""
