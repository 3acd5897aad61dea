import re

from playwright.sync_api import expect

from tests.browser.driving import click_node, traces
from weaklink.dashboard.learn.lessons import LESSONS


def figure(page, name):
    return page.locator("#lesson-live .figure", has_text=name).locator("strong")


def test_every_page_typesets_its_own_formulas_and_reveals_an_answer(visit):
    page = visit("?view=learn")
    displayed = set()
    for lesson in LESSONS:
        expect(page.locator("#lesson-title")).to_have_text(lesson.title)
        expect(page.locator("#lesson-text mjx-container")).to_have_count(
            len(re.findall(r"\$\$[^$]+\$\$|\$[^$]+\$", lesson.text))
        )
        displayed.add(page.locator("#lesson-text mjx-container[display=true] svg").first.get_attribute("viewBox"))
        page.locator("#lesson-question button").first.click()
        expect(page.locator("#lesson-question button.right")).to_have_count(1)
        if lesson is not LESSONS[-1]:
            page.click("#lesson-next")
    assert len(displayed) == len(LESSONS)
    expect(page.locator("#paper-claims")).to_contain_text("52.8% is left after 10")
    expect(page.locator("#paper-claims")).to_contain_text("50.2% is left after 30")
    assert traces(page, "paper-candidates")["Candidates"][1][:3] == [40, 23, 18]


def test_the_numbers_follow_each_edit(visit):
    page = visit("?view=learn&page=1")
    expect(figure(page, "Links")).to_have_text("6")
    page.locator('.matrix td[data-row="0"][data-column="4"]').first.click()
    expect(figure(page, "Links")).to_have_text("7")
    click_node(page, 3, "learn-graph")
    expect(figure(page, "Links")).to_have_text("4")
    click_node(page, 3, "learn-graph")
    expect(figure(page, "Links")).to_have_text("7")

    page.click("#lesson-next")
    page.get_by_role("button", name="One bridge").click()
    expect(figure(page, "λ₂")).to_have_text("0.354")  # 3 − √7
    click_node(page, 2, "learn-graph")
    click_node(page, 5, "learn-graph")
    expect(figure(page, "Zero eigenvalues")).to_have_text("2")

    page.click("#lesson-next")
    expect(figure(page, "Links cut")).to_have_text("2")
    page.locator("#lesson-control input").fill("0.6")
    expect(figure(page, "Links cut")).to_have_text("0")

    page.click("#lesson-next")
    expect(figure(page, "Rank of X")).to_have_text("0")
    page.locator("#lesson-control input").fill("2")
    expect(figure(page, "‖X‖₁")).to_have_text("2")
