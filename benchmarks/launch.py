"""From the command to the drawn page, beside a bare Dash page with one Cytoscape node and one Plotly chart."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.measuring import print_table, timed
from tests.serving import WEAKLINK, cache_variables, launch_chromium

ROUNDS, FIRST_LAUNCHES = 7, 3
BARE = """
import dash, dash_cytoscape
from waitress.server import create_server
app = dash.Dash()
app.layout = [
    dash_cytoscape.Cytoscape("graph", elements=[{"data": {"id": "a"}}]),
    dash.dcc.Graph("curves", figure={"data": [{"x": [0, 1], "y": [1, 0]}]}),
]
server = create_server(app.server, host="127.0.0.1", port=0)
print(f"At http://127.0.0.1:{server.effective_port}/", flush=True)
server.run()
"""
DRAWN = """document.querySelector('#curves .js-line')
  && document.querySelector('#curves .js-plotly-plot').data.some((trace) => trace.x.length > 1)
  && document.querySelector('#graph canvas') && document.getElementById('lcc')?.textContent !== '–'"""
ALL_DONE = """document.querySelector('#curves .js-plotly-plot')?.data?.filter((trace) => trace.name).length >= 5
  && !document.querySelector('#comparison progress:not([hidden])')"""
HALVED = "document.querySelector('#verdict-sentence')?.textContent"  # It is shown once it is final.
EVERYTHING = f"""{ALL_DONE} && document.querySelector('#verdict .working').hidden
  && [...document.querySelectorAll('#verdict td button')].every((button) => /\\d/.test(button.textContent))"""


def launch(browser, command, stages, compiled, results=None):
    """The seconds until each stage, in a browser with an empty cache, and the server's megabytes.

    `compiled` is the folder for compiled code. The server keeps results only if it is given one for `results`.
    """
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    environment = {**os.environ, "NUMBA_CACHE_DIR": compiled, **cache_variables(results)}
    began = time.perf_counter()
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=environment) as server:
        page.goto(
            next(word for word in server.stdout.readline().split() if word.startswith("http")), wait_until="commit"
        )
        times = []
        for stage in stages:
            page.wait_for_function(stage, polling=50, timeout=180_000)
            times.append(time.perf_counter() - began)
        memory = server.memory_info().rss / 2**20
        page.close()
        server.kill()
    return *times, memory


def medians(samples):
    return [statistics.median(column) for column in zip(*samples, strict=True)]


def main():
    ours = [WEAKLINK, "serve", "--port", "0", "--no-browser"]
    first, later, bare = [], [], []
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = launch_chromium(playwright)
        for round_ in range(ROUNDS):
            compiled = f"{folder}/{min(round_, FIRST_LAUNCHES - 1)}"
            if round_ < FIRST_LAUNCHES:
                first.append(launch(browser, ours, [DRAWN, ALL_DONE, HALVED], compiled))
            later.append(launch(browser, ours, [DRAWN, HALVED, ALL_DONE], compiled))
            bare.append(launch(browser, [sys.executable, "-c", BARE], [DRAWN], compiled))
        # Only these launches use kept results, from a temporary folder that the first of them fills.
        _, *kept = (launch(browser, ours, [DRAWN, EVERYTHING], compiled, f"{folder}/kept") for _ in range(ROUNDS + 1))
    (_, first_done, _, _), (drawn, halved, done, memory), (bare_drawn, _) = map(medians, (first, later, bare))
    kept_drawn, kept_done, _ = medians(kept)
    helped, imported = (
        statistics.median(timed(subprocess.run, command, capture_output=True)[1] for _ in range(ROUNDS))
        for command in ([WEAKLINK, "--help"], [sys.executable, "-c", "import numpy"])
    )
    rows = [
        ("Launch to the drawn grid and a curve", drawn, "the bare page", bare_drawn),
        ("The very first launch, until all five runs are done", first_done, "a later launch", done),
        ("Launch to the proven verdict for half", halved, "the first drawing", drawn),
        ("A second launch with kept results, until everything stands", kept_done, "its first drawing", kept_drawn),
        ("`weaklink --help`", helped, "importing NumPy", imported),
    ]
    print_table(
        ["Work", "Time", "Against", "Ratio"],
        [
            (work, f"{took:.2f} s", f"{peer}: {theirs:.2f} s", f"{took / theirs:.2f}×")
            for work, took, peer, theirs in rows
        ],
    )
    print(f"The server then holds {memory:.0f} MB.")


if __name__ == "__main__":
    main()
