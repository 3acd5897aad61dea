from urllib.parse import urljoin

import pytest
import requests
from playwright.sync_api import expect, sync_playwright

from tests.serving import launch_chromium, served

PATIENCE_MS = 120_000  # The first runs include compilation, and share two cores with other tests.
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def server():
    with served() as process:
        yield process


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright, for_many_pages=True)


@pytest.fixture(scope="session")
def context(browser, server):
    """Shared, so that the page's scripts are fetched and compiled once."""
    shared = browser.new_context()
    shared.set_default_timeout(PATIENCE_MS)
    shared.new_page().goto(urljoin(server.link, "assets/logo.svg"))  # Keeps the process, with its compiled scripts.
    return shared


@pytest.fixture
def visit(context, server):
    """Opens pages, and fails the test if one logs an error or asks another machine for anything."""
    faults, pages, polls = [], [], {}

    def note_poll(request):
        if request.url == urljoin(server.link, "api/poll"):
            polls[request.post_data_json["tab"]] = [cursor["job"] for cursor in request.post_data_json["cursors"]]

    def open_page(place="", *, link=server.link, size=(1440, 900), refusals=False, color_scheme="light"):
        pages.append(page := context.new_page())
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.emulate_media(color_scheme=color_scheme)
        page.add_init_script("localStorage.clear()")

        def on_console(message):
            if message.type == "error" and not (refusals and "Failed to load resource" in message.text):
                faults.append(message.text)

        page.on("console", on_console)
        page.on("pageerror", lambda error: faults.append(error.stack))
        local = ("http://127.0.0.1:", "blob:", "data:", "file:")
        page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
        page.on("request", note_poll)
        page.goto(link + place)
        return page

    yield open_page
    for page in pages:
        page.close()
    for tab, jobs in polls.items():  # The server would go on with them for a while, in case of a reload.
        requests.post(urljoin(server.link, "api/release"), json={"tab": tab, "jobs": jobs}).raise_for_status()
    assert faults == []
