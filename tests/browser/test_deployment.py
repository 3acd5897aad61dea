"""Large networks, proxies and restarts."""

import http.client
import http.server
import re
import threading

import pytest
from playwright.sync_api import expect

from tests.browser.driving import row, settle, upload
from tests.serving import served
from weaklink.core import attack


def test_a_large_network_gets_a_reduced_view_with_whole_numbers(visit):
    source = "lattice:rows=140,columns=150"
    page = visit(f"?network={source}&budget=3&step=2&seconds=0.5")
    settle(page)
    expect(page.locator("#graph-pane .caption")).to_contain_text("Reduced view")
    expect(page.locator("#lcc")).to_have_text(f"{attack(source, budget=2).largest_component[-1]:,}")
    expect(page.locator("#sentence")).to_contain_text("candidates")
    expect(page.locator("#run-notes")).to_contain_text("Betweenness is estimated")
    for _ in range(2):
        page.get_by_label("Zoom in").first.click()
    expect(page.locator("#graph-pane .caption")).to_be_empty()


def test_the_page_recovers_from_a_restart(visit, tmp_path):
    (path := tmp_path / "mine.csv").write_text("a,b\nb,c\nc,d\nd,e\n")
    with served("karate") as first:
        page = visit(link=first.link, refusals=True)
        settle(page)
        upload(page, path)
        expect(page.locator("#lcc")).to_have_text("5")
        settle(page)
    row(page, "degree").get_by_role("checkbox").uncheck()
    page.select_option("#goal", "fewest")
    expect(page.locator("#messages")).to_contain_text("does not answer")
    with served("karate", port=first.port):
        settle(page)
        expect(row(page, "optimized").locator("td").nth(2)).to_have_text("2")
        expect(page.locator("#messages")).not_to_contain_text("does not answer")
    with served("karate", port=first.port):
        page.reload()
        expect(page.locator("#messages")).to_contain_text("Open that file")
        expect(page.locator("#lcc")).to_have_text("34")


@pytest.mark.parametrize("strips_prefix", [False, True])
def test_behind_a_proxy_under_a_prefix(visit, strips_prefix):
    class Proxy(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            if not self.path.startswith("/class/net/"):
                return self.send_error(404)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            upstream = http.client.HTTPConnection("127.0.0.1", server.port)
            headers = {name: value for name, value in self.headers.items() if name != "Host"}
            upstream.request(self.command, self.path.removeprefix("/class/net" * strips_prefix), body, headers)
            answer = upstream.getresponse()
            self.send_response_only(answer.status)
            for name, value in answer.getheaders():
                if name != "Transfer-Encoding":
                    self.send_header(name, value)
            self.end_headers()
            return self.wfile.write(answer.read())

        def do_POST(self):
            self.do_GET()

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        public = f"127.0.0.1:{proxy.server_port}"
        with served("karate", "--prefix", "class/net", "--public-host", public) as server:
            page = visit(link=server.link.replace(f"127.0.0.1:{server.port}", public))
            settle(page)
            expect(page.locator("#lcc")).to_have_text("34")
            page.click("#views [value=learn]")
            expect(page.locator("#lesson-text mjx-container").first).to_be_visible()
            expect(page.locator("#lesson-question button").first).to_be_visible()
            expect(page).to_have_url(re.compile("view=learn.*token="))
            page.close()
        proxy.shutdown()
