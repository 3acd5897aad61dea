import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["WEAKLINK_NO_CACHE"] = "1"  # Tests of the cache give it a folder of their own.
