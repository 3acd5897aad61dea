"""Capacities, as a grid planner and someone with a sheet of routes would use them."""

from playwright.sync_api import expect

from tests.browser.driving import export, find, settle, upload
from tests.browser.test_decide import serious_violations
from weaklink.core import open_results

ROUTES = "route,from,to,tonnes\nA,Port,Hub,60\nB,Port,Hub,50\nC,Hub,Town,45\nD,Port,Town,5\n"
DEPOTS = "id,stock,orders\nPort,200,0\nHub,0,40\nTown,0,40\n"


def test_a_power_case_opens_within_capacities_and_says_why_demand_is_lost(visit):
    page = visit("?network=ieee-57&strategy=optimized&goal=smallest&budget=3&step=3")
    settle(page)
    expect(page.locator("#within-capacities")).to_be_checked()
    expect(page.locator("#measure [value=supply]")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#sentence")).to_contain_text("fail: this region needs 1,101 MW, and 824 MW can reach it.")
    expect(page.locator("#supplied")).to_have_text("77.9%")
    assert not serious_violations(page)

    page.uncheck("#within-capacities")
    expect(page.locator("#supplied")).to_have_text("94.7%")
    expect(page.locator("#legend")).not_to_contain_text("Full link")
    page.reload()
    expect(page.locator("#supplied")).to_have_text("94.7%")


def test_a_depot_keeps_within_its_capacity(visit, tmp_path):
    (tmp_path / "routes.csv").write_text(ROUTES)
    (tmp_path / "depots.csv").write_text("id,stock,orders,handles\nPort,200,0,\nHub,0,40,55\nTown,0,40,\n")
    page = visit("?network=barbell")
    settle(page)
    upload(page, [tmp_path / "routes.csv", tmp_path / "depots.csv"])
    expect(page.locator("#network-title")).to_contain_text("routes")
    page.click("#measure [value=supply]")
    page.check("#within-capacities")
    page.select_option("#output-from", "stock")
    page.select_option("#demand-from", "orders")
    page.select_option("#node-capacity-from", "handles")
    page.click("#apply-supply")
    expect(page.locator("#supplied")).to_have_text("75.0%")
    find(page, "Hub")
    expect(page.locator("#node-card")).to_contain_text("Capacity55, full")


def test_a_sheet_of_routes_goes_from_its_columns_to_a_saved_defence(visit, tmp_path):
    (tmp_path / "routes.csv").write_text(ROUTES)
    (tmp_path / "depots.csv").write_text(DEPOTS)
    page = visit("?network=barbell")
    settle(page)
    upload(page, [tmp_path / "routes.csv", tmp_path / "depots.csv"])
    expect(page.locator("#network-title")).to_contain_text("routes")
    page.click("#remove [value=links]")
    page.click("#measure [value=supply]")
    page.check("#within-capacities")
    expect(page.locator("#capacity-from")).to_have_value("tonnes")
    page.select_option("#output-from", "stock")
    page.select_option("#demand-from", "orders")
    page.click("#apply-supply")
    expect(page.locator("#supplied")).to_have_text("100%")
    settle(page)

    find(page, "C")
    expect(page.locator("#node-card")).to_contain_text("Capacity45")
    page.get_by_role("button", name="Remove now").click()
    expect(page.locator("#sentence")).to_contain_text("C fails: this region needs 40, and 5 can reach it.")

    page.click("#views [value=defend]")
    page.fill("#defence-budget", "1")
    page.fill("#defence-capacity", "12")
    page.click("#defence-start")
    expect(page.locator("#defence-plan table")).to_be_visible()
    expect(page.locator("#defence-start")).to_be_visible()
    expect(page.locator("#defence-sentence")).to_contain_text("With this link for 12,")
    saved = open_results(export(page, "analysis-save"))
    assert saved["yours"].shortfall["full_links"] == ["D"]
