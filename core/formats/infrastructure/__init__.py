"""Readers for models of water, power, transport and telecommunication networks."""
