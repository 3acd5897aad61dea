"""A package, so that the benchmarks can import its helpers even if an installed library ships its own `tests`."""
