import itertools
import re

from playwright.sync_api import expect

from tests.browser.driving import click_node, node_positions, settle, traces
from tests.browser.test_decide import serious_violations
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
    page.click("#lesson-pages [value='6']")
    page.locator("#lesson-control input").fill("9")
    expect(page.locator("#learn-graph-pane .caption")).to_have_text("9 removed: 2,613 connected (52.9%)")
    expect(page.locator("#paper-claims")).to_contain_text("52.8% is left after 10")
    expect(page.locator("#paper-claims")).to_contain_text("50.2% is left after 30")
    assert traces(page, "paper-candidates")["Candidates"][1][:3] == [40, 23, 18]


def test_the_numbers_follow_each_edit(visit):
    page = visit("?network=karate&view=learn&page=1")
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


def test_a_teacher_puts_a_graph_on_a_page_and_shares_it(visit):
    page = visit("?network=karate&view=learn&page=1")
    page.click("#open-own-graph")
    page.fill("#own-links", "\n".join(f"{node} {node + 1}" for node in range(1, 70)))
    page.click("#own-paste")
    expect(page.locator("#own-graph [role=alert]")).to_contain_text("up to 64 nodes")
    assert serious_violations(page) == []
    page.fill("#own-links", "Ann-Bo\nBo Cy\nCy <b>Di")
    page.click("#own-paste")
    expect(figure(page, "Links")).to_have_text("3")
    page.click("#learn-tool [value=add]")
    page.locator("#learn-graph").click(position={"x": 60, "y": 60})
    click_node(page, 4, "learn-graph")
    click_node(page, 0, "learn-graph")
    expect(figure(page, "Links")).to_have_text("4")
    page.click("#lesson-next")
    expect(figure(page, "λ₂")).to_have_text("0.382")  # A path of five: 2 − 2 cos(π / 5).
    page.wait_for_function("location.search.includes('page=2&links=1-2,2-3,3-4,5-1')")
    student = visit(link=page.url)
    expect(figure(student, "λ₂")).to_have_text("0.382")
    expect(student.locator("#learn-editor select").first).to_contain_text("4 (<b>Di)")
    student.get_by_role("button", name="One bridge").click()
    expect(figure(student, "λ₂")).to_have_text("0.354")

    page.click("#open-own-graph")
    page.click("#own-open")
    expect(figure(page, "λ₂")).to_have_text("0.469")
    expect(figure(visit("?network=karate&view=learn&page=2&links=1-2,2-3,3-1"), "λ₂")).to_have_text("3.000")
    damaged = visit("?view=learn&page=1&links=1-1,x")
    expect(damaged.locator("#messages")).to_contain_text("damaged")
    expect(figure(damaged, "Links")).to_have_text("6")
    damaged.click("#open-own-graph")
    damaged.click("#own-open")
    expect(damaged.locator("#learn-editor select").first.locator("option")).to_have_count(16)


def test_a_phone_fits_both_views_and_takes_taps(browser, server):
    phone = browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    page = phone.new_page()

    def clipped_or_overlapping(selector):
        boxes = [part.bounding_box() for part in page.locator(f"{selector} >> visible=true").all()]
        sides = [(box["x"], box["x"] + box["width"], box["y"], box["y"] + box["height"]) for box in boxes]
        assert len(sides) > 2
        return [side for side in sides if side[0] < 0 or side[1] > 390] + [
            (a, b)
            for a, b in itertools.combinations(sides, 2)
            if min(a[1], b[1]) - max(a[0], b[0]) > 1 and min(a[3], b[3]) - max(a[2], b[2]) > 1
        ]

    page.goto(f"{server.link}?network=karate")
    settle(page)
    assert clipped_or_overlapping("#top button, .headline .figure, .headline select, .player button") == []
    page.locator("#graph").tap(position=node_positions(page)[0])
    page.tap("#remove-node")
    expect(page.locator("#lcc")).to_have_text("27")
    page.tap("#views [value=learn]")
    expect(figure(page, "Links")).to_have_text("6")
    assert clipped_or_overlapping("#learn-tools button, #learn-edits button, #lesson-steps button") == []
    page.tap("#learn-tool [value=link]")
    for node in 0, 4:
        page.wait_for_timeout(400)
        page.locator("#learn-graph").tap(position=node_positions(page, "learn-graph")[node])
    expect(figure(page, "Links")).to_have_text("7")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    phone.close()
