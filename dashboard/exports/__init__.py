"""Files that take results away."""
