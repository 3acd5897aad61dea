"""A real server in its own process, and a real browser. The benchmarks use these too."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

WEAKLINK = shutil.which("weaklink", path=Path(sys.executable).parent)


def cache_variables(folder=None):
    """Only on Linux is the variable sure to move the cache, so elsewhere it stays off."""
    if folder is None or sys.platform != "linux":
        return {"WEAKLINK_NO_CACHE": "1"}
    return {"WEAKLINK_NO_CACHE": "0", "XDG_CACHE_HOME": str(folder)}


@contextlib.contextmanager
def served(*arguments, port=0, command=WEAKLINK, cache=None, **options):
    """Yields the process, with its printed link as `link`. It keeps results only if given a folder as `cache`."""
    words = [command, "serve", *map(str, arguments), "--port", str(port), "--no-browser"]
    environment = {**options.pop("env", os.environ), **cache_variables(cache)}
    with subprocess.Popen(words, stdout=subprocess.PIPE, encoding="utf-8", env=environment, **options) as process:
        try:
            process.link = re.search(r"http\S+", process.stdout.readline()).group()
            process.port = int(re.search(r":(\d+)/", process.link).group(1))
            yield process
        finally:
            process.kill()


def launch_chromium(playwright, *, for_many_pages=False):
    """For many pages, the headless shell and a single process halve the work. The benchmarks take the usual browser."""
    names = ["chromium", "chromium-browser", "google-chrome", "chrome", "chromium-headless-shell"]
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    if for_many_pages:
        names.insert(0, names.pop())
        flags.append("--process-per-site")
    return playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, names)), None), args=flags)
