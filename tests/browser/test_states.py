"""What a file says is off, doubled or one-way, as the page shows it."""

from playwright.sync_api import expect

from tests.browser.driving import choose, export, settle, upload
from tests.failing import STATES
from weaklink.core import open_results


def other_way(page, action):
    page.click("#change-reading")
    page.click(f"#alternatives >> text={action}")
    expect(page.locator("#picker")).to_be_hidden()


def test_a_closed_pipe_is_left_out_and_a_button_brings_it_back(visit):
    page = visit("?network=karate")
    upload(page, STATES / "status.inp")
    expect(page.locator("#weak-list")).to_contain_text("3 single points of failure")
    expect(page.locator("#assumptions")).to_contain_text("1 closed link stays closed")
    expect(page.locator("#about-network")).not_to_contain_text("--")
    other_way(page, "Keep the 1 closed link")
    expect(page.locator("#weak-list")).to_contain_text("No single link that can fail cuts anything off. This assumes")
    expect(page.locator("#weak-list")).to_contain_text("1 closed link is in use")


def test_supply_follows_a_check_valve_in_the_picture_and_in_a_saved_analysis(visit):
    page = visit("?network=karate")
    upload(page, STATES / "check_valve.inp")
    page.click("#weak-list >> text=Pipe P1")
    expect(page.locator("#supplied")).to_have_text("0%")
    settle(page)
    assert open_results(export(page, "analysis-save"))["optimized"].removed == ["P1"]
    other_way(page, "Ignore directions")
    expect(page.locator("#weak-list")).to_contain_text("No single link")


def test_several_dropped_tables_are_one_network(visit):
    page = visit("?network=karate")
    upload(page, [STATES / "lines.csv", STATES / "transformers.csv"])
    expect(page.locator("#network-size")).to_have_text("5 nodes · 4 links")


def test_a_bundled_model_read_another_way_has_a_link_of_its_own(visit):
    page = visit("?network=karate")
    choose(page, "water-net6")
    other_way(page, "Ignore directions")
    expect(page.locator("#assumptions")).to_contain_text("both ways")
    page.wait_for_url("**/?network=water-net6:directed=false*")
    expect(visit(link=page.url).locator("#assumptions")).to_contain_text("both ways")
