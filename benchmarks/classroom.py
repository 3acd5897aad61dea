"""Thirty simulated browsers on one server for a minute, on loopback, while one of them runs a heavy job."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import requests

from benchmarks.measuring import print_table
from tests.serving import served
from weaklink.core.strategies import DEFAULT_STRATEGIES

SECONDS = 60


class Browser:
    """Makes the page's requests: it opens a network, starts the default runs and polls five times a second."""

    def __init__(self, link, tab, end):
        self.link, self.tab, self.end = link, tab, end
        self.session, self.polls, self.waits = requests.Session(), [], []

    def post(self, route, **body):
        response = self.session.post(f"{self.link}api/{route}", timeout=120, **body)
        response.raise_for_status()
        return response.json()

    def explore(self, network, strategies=DEFAULT_STRATEGIES, **settings):
        began, ids = time.monotonic(), self.post("network", json={"network": network})["ids"]
        runs = [
            {"tab": self.tab, "network": network, "settings": {"strategy": name, **settings}} for name in strategies
        ]
        cursors = {cursor["job"]: cursor for cursor in (self.post("run", json=run) for run in runs)}
        while cursors and time.monotonic() < self.end:
            time.sleep(0.2)
            asked = time.monotonic()
            answers = self.post("poll", json={"tab": self.tab, "cursors": list(cursors.values())})
            self.polls.append(time.monotonic() - asked)
            for job, news in answers.items():
                assert not news["error"], news["error"]
                cursors[job] |= {"revision": news["revision"], "steps": news["from"] + len(news["order"]) * 3 // 16}
                if news["done"]:
                    del cursors[job]
        if not cursors:
            self.waits.append(time.monotonic() - began)
        return ids


def student(link, number, end):
    browser = Browser(link, f"tab {number}", end)
    if number == 0:
        browser.explore("barabasi-albert:nodes=100000")
        return browser
    browser.explore("us-power-grid")
    for attempt in range(5):
        if time.monotonic() < end:
            own = f"student{number}"
            edges = "".join(f"{own}-{node},{own}-{(node * 7 + attempt) % 40}\n" for node in range(40))
            key = browser.post("upload", files={"file": ("mine.csv", f"from,to\n{edges}")})["key"]
            assert all(name.startswith(f"{own}-") for name in browser.explore(key))
            time.sleep(3)
    return browser


def measure(count):
    with served() as server, ThreadPoolExecutor(count) as pool:
        Browser(server.link, "first", time.monotonic() + 120).explore("lattice")  # Compiles.
        end = time.monotonic() + SECONDS
        numbers = range(count) if count > 1 else [1]
        browsers = list(pool.map(lambda number: student(server.link, number, end), numbers))
        memory = psutil.Process(server.pid).memory_info().rss / 2**20
    polls = statistics.quantiles([seconds for browser in browsers for seconds in browser.polls], n=100)
    grid = [browser.waits[0] for browser in browsers if browser.waits]
    own = [wait for browser in browsers for wait in browser.waits[1:]]
    waits = [f"{statistics.median(times):.1f} s ({len(times)} done)" if times else "none done" for times in (grid, own)]
    return [count, f"{1000 * polls[49]:.0f} ms", f"{1000 * polls[94]:.0f} ms", *waits, f"{memory:.0f} MB"]


if __name__ == "__main__":
    print_table(
        [
            "Browsers",
            "Poll, median",
            "Poll, 95th percentile",
            "Five runs on the grid",
            "On an own file",
            "Server memory",
        ],
        [measure(1), measure(30)],
    )
