"""Changing one's mind: what a study keeps through changes, links, reloads and analyses."""

import json

from playwright.sync_api import expect

from tests.browser.driving import export, find, row, settle, upload
from tests.serving import served

ROUTES = "from,to,tonnes,status\nPort,Hub,60,1\nHub,Town,60,1\nMill,Town,60,1\nMill,Hub,5,0\n"
DEPOTS = "id,stock,spare,orders\nPort,50,50,0\nMill,0,50,0\nHub,0,0,20\nTown,0,0,50\n"


def protect(page, name):
    find(page, name)
    page.click("#protect-node")


def test_a_defence_goes_and_comes_with_its_settings(visit):
    page = visit("?network=barbell:clique=4,path=2&view=defend")
    page.fill("#defence-budget", "1")
    page.click("#defence-start")
    sentence = page.locator("#defence-sentence")
    expect(sentence).to_contain_text("With this link")
    said = sentence.inner_text()
    page.click("#views [value=explore]")
    page.click("#open-settings")
    page.get_by_role("button", name="Apply").click()
    page.click("#views [value=defend]")
    expect(sentence).to_have_text(said)

    page.click("#views [value=explore]")
    protect(page, "5")
    settle(page)
    assert "With this link" not in export(page, "report-html").read_text("utf-8")
    page.click("#views [value=defend]")
    expect(sentence).to_contain_text("Choose a budget")
    page.click("#earlier-defence")
    expect(sentence).to_have_text(said)
    page.reload()
    expect(sentence).to_have_text(said)


def test_a_link_carries_the_study_into_another_browser(visit, browser):
    with served("karate", "--public-host", "example.org") as classroom:
        page = visit(link=classroom.link.replace("http://example.org", f"http://127.0.0.1:{classroom.port}"))
        settle(page)
        page.click("#open-settings")
        page.check("#settings [value=gnd]")
        page.get_by_role("button", name="Apply").click()
        find(page, "3")
        page.click("#remove-node")
        page.select_option("#beside", "gnd")
        page.click("#detail-tab [value=cuts]")
        page.click("#open-export")
        page.click("#export-link-copy")
        with browser.new_context() as stranger:
            student = stranger.new_page()
            student.goto(page.url)
            expect(student.locator("#beside")).to_have_value("gnd")
            expect(student.locator("#shown")).to_have_value("yours")
            expect(student.locator("#detail-tab [value=cuts]")).to_have_attribute("aria-pressed", "true")
            expect(student.locator("#removed")).to_have_text("1")
        assert json.loads(export(page, "removals-json").read_text())["strategy"] == "yours"
        page.close()


def test_an_upload_keeps_its_sources_and_its_reading(visit, tmp_path):
    (tmp_path / "routes.csv").write_text(ROUTES)
    (tmp_path / "depots.csv").write_text(DEPOTS)
    files = [tmp_path / "routes.csv", tmp_path / "depots.csv"]
    page = visit("?network=barbell:clique=3,path=1&budget=2")
    settle(page)
    upload(page, files)
    expect(page.locator("#network-size")).to_contain_text("3 links")
    expect(page.locator("#comparison thead")).to_contain_text("Area")  # With a budget, it would be what is left.
    page.click("#measure [value=supply]")
    page.check("#within-capacities")
    page.select_option("#output-from", "stock")
    page.select_option("#demand-from", "orders")
    page.click("#apply-supply")
    supplied = page.locator("#supplied")
    expect(supplied).to_have_text("71.4%")
    page.click("#open-supply")
    page.select_option("#output-from", "spare")
    page.click("#apply-supply")
    expect(supplied).to_have_text("100%")
    page.uncheck("#within-capacities")
    expect(page.locator("#supply-summary")).to_contain_text("2 sources")

    page.reload()
    expect(supplied).to_have_text("100%")
    page.click("#choose-network")
    page.locator("#alternatives button").first.click()
    expect(page.locator("#network-size")).to_contain_text("4 links")
    page.click("#open-export")
    page.click("#export-link-copy")
    expect(page.locator("#messages")).to_contain_text("It leaves out routes.csv")

    other = visit(link=page.url)
    expect(other.locator("#messages")).to_contain_text("Open that file")
    upload(other, files)
    expect(other.locator("#network-size")).to_contain_text("4 links")
    expect(other.locator("#supplied")).to_have_text("100%")


def test_a_stopped_verdict_reopens_and_the_slider_keeps_to_the_run(visit):
    page = visit("?network=netscience&ticked=degree&strategy=degree&budget=3&seed=5")
    expect(page.locator("#verdict td button").first).to_have_text("0")
    page.locator("#verdict").get_by_label("Stop proving").click()
    figures = page.locator("#verdict td button").all_inner_texts()
    upload(page, export(page, "analysis-save"))
    expect(page.locator("#opened")).to_contain_text("restored")
    expect(page.locator("#verdict td button")).to_have_text(figures)
    expect(page.locator("#verdict").get_by_label("Work the verdict out again")).to_be_visible()

    for _ in range(2):
        page.get_by_label("Go to step").fill("99")
        page.keyboard.press("Enter")
        expect(page.locator("#removed")).to_have_text("3")
        expect(page.get_by_label("Go to step")).to_have_value("3")
    row(page, "degree").get_by_role("checkbox").uncheck()
    expect(page.locator("#sentence")).to_have_text("Tick a strategy to attack this network.")
    expect(page.locator("#removed")).to_have_text("0")
