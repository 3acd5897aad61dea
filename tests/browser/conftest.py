import pytest
from playwright.sync_api import expect, sync_playwright

from tests.serving import launch_chromium, served

expect.set_options(timeout=60_000)  # The first runs include compilation.


@pytest.fixture(scope="session")
def server():
    with served() as process:
        yield process


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def visit(browser, server):
    """Opens pages, and fails the test if one logs an error or asks another machine for anything."""
    faults, contexts = [], []

    def open_page(place="", *, link=server.link, size=(1440, 900), refusals=False, **options):
        contexts.append(browser.new_context(viewport={"width": size[0], "height": size[1]}, **options))
        page = contexts[-1].new_page()

        def on_console(message):
            if message.type == "error" and not (refusals and "Failed to load resource" in message.text):
                faults.append(message.text)

        page.on("console", on_console)
        page.on("pageerror", lambda error: faults.append(error.stack))
        local = ("http://127.0.0.1:", "blob:", "data:", "file:")
        page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
        page.goto(link + place)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
