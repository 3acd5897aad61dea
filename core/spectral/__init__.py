"""The mathematics of Chen and Hero, "Node Removal Vulnerability of the Largest Component of a Network"."""
