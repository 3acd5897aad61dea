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


@pytest.fixture(scope="session")
def context(browser):
    """Shared, so that the page's scripts are fetched and compiled once."""
    return browser.new_context()


@pytest.fixture
def visit(context, server):
    """Opens pages, and fails the test if one logs an error or asks another machine for anything."""
    faults, pages = [], []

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
        page.goto(link + place)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []
