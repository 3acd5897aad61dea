"""Costs, strengths and pairs, as settings of the page."""

from playwright.sync_api import expect

from tests.browser.driving import export, find, row, settle, traces
from weaklink.core import attack, open_results


def test_costs_and_strengths_reach_every_view(visit, tmp_path):
    page = visit("?network=karate")
    settle(page)
    expect(page.locator("#about-costs")).to_be_hidden()
    page.click("#open-settings")
    page.select_option("#cost", "degree")
    page.select_option("#weight", "weight")
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("#about-costs")).to_contain_text("156 in all. Links have strengths")
    settle(page)
    result = attack("karate", cost="degree", weight="weight")
    assert traces(page)["Spectral cut"][0] == [0, *result.spent]
    expect(row(page, "spectral").locator("td").first).to_have_text(f"{result.cost_to(0.5):g}")
    expect(page.locator("#verdict td").first).to_contain_text("proven")

    find(page, "34")
    expect(page.locator("#node-card")).to_contain_text("Cost17")
    page.click("#remove-node")
    expect(page.locator("#removed-note")).to_have_text("cost 17")
    page.reload()
    expect(page.locator("#removed-note")).to_have_text("cost 17")
    expect(page.locator("#verdict")).to_have_attribute("aria-busy", "false")
    settle(page)
    assert open_results(export(page, "analysis-save"))["spectral"].spent == result.spent
    assert "and nothing cheaper can" in export(page, "report-html").read_text()
    page.click("#present")
    page.get_by_role("button", name="The verdict").click()
    expect(page.locator("#story-heading")).to_contain_text("to halve this network, and nothing cheaper can.")
    page.keyboard.press("Escape")

    page.click("#remove [value=links]")
    expect(page.locator("#about-costs")).not_to_contain_text("Costs")
    page.click("#measure [value=pairs]")
    settle(page)
    pairs = attack("karate", remove="links", measure="pairs", weight="weight").pairs
    page.click("#y-scale [value=count]")
    assert traces(page)["Spectral cut"][1] == [561, *pairs]
    expect(page.locator("#pairs")).to_have_text("100%")
