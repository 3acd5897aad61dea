"""The `Draft` that every reader fills in, and the shared rules that turn it into a `Network`."""
