from playwright.sync_api import expect

from tests.browser.driving import export, row, upload
from tests.browser.test_decide import serious_violations
from weaklink.core import prove


def figures(page):
    expect(page.locator("#verdict")).to_have_attribute("aria-busy", "false")
    return page.locator("#verdict td > button").all_text_contents()


def test_the_verdict_fills_in_plays_and_leads_everywhere(visit, tmp_path):
    page = visit("?network=karate")
    assert figures(page) == ["4, proven", "10, proven", "14, proven"]
    shade = page.evaluate("document.querySelector('#curves .js-plotly-plot').data.at(-1)")
    assert shade["x"] == [0, 4, 4, 10, 10, 14]
    assert shade["y"][::2] == [50, 100 * 3 / 34, 100 * 1 / 34]
    expect(page.locator("#out-of-reach")).to_be_visible()

    page.locator("#verdict td > button").first.click()
    expect(page.locator("#removed")).to_have_text("4")
    assert int(page.locator("#lcc").inner_text()) <= 17
    assert serious_violations(page) == []
    page.wait_for_function("location.search.includes('step=4')")
    linked = visit(link=page.url)
    expect(linked.locator("#lcc")).to_have_text(page.locator("#lcc").inner_text())

    sentence = "4 failures can halve this network, and no 3 can."
    (path := tmp_path / "report.html").write_bytes(export(page, "report-html").read_bytes())
    expect(visit(link=path.as_uri()).locator(".finding")).to_contain_text(sentence)
    saved = export(page, "analysis-save")
    row(page, "degree").get_by_role("button", name="Degree", exact=True).click()
    page.click("#present")
    page.keyboard.press("t")
    page.click("#show-verdict")
    expect(page.locator("#curves-card h2")).to_contain_text("Fewest found")
    expect(page.locator("#verdict-sentence")).to_have_text(sentence)

    other = visit("?network=barbell")
    figures(other)
    requests = []
    other.on("request", lambda request: requests.append(request.url))
    upload(other, saved)
    expect(other.locator("#verdict")).to_contain_text("14, proven")
    assert not any(url.endswith("/verdict") for url in requests)


def test_the_verdict_follows_protection(visit):
    verdict = prove("karate", protected=["1", "34"])
    page = visit(f"?network=karate&protected={verdict.network.numbers(verdict.protected).tolist()}".replace(" ", ""))
    assert figures(page)[0] == verdict.figure != "4, proven"
