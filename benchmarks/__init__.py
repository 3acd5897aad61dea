"""Run each from the project's folder with `.venv/bin/python -m benchmarks.NAME`. See docs/benchmarks.md."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the weaklink command does. It helps the peers too.
