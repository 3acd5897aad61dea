"""What keeps a newcomer from misreading the page."""

import numpy as np
from playwright.sync_api import expect

from tests.browser.driving import row, settle, traces, upload
from tests.browser.test_showing import picture_of
from tests.browser.test_verdict import figures
from tests.failing import STATES

_VIEW = "(await import('./assets/js/explore/stage.js')).views.main"
_COVERED = """() => {
  const texts = [], walker = document.createTreeWalker(document.getElementById("comparison"), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) texts.push(walker.currentNode);
  const stops = [...document.querySelectorAll("#comparison .icon-stop")].map((stop) => stop.getBoundingClientRect());
  return texts.filter((text) => {
    const range = new Range();
    range.selectNode(text);
    const a = range.getBoundingClientRect();
    return stops.some((b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
      && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3);
  }).map((text) => text.data);
}"""


def alter_news(page, alter):
    def answer(route):
        jobs = route.fetch().json()
        for news in jobs.values():
            alter(news)
        route.fulfill(json=jobs)

    page.route("**/api/poll", answer)


def test_the_worst_case_has_a_line_and_only_the_real_best_is_green(visit):
    page = visit("?network=karate")
    fewest = [int(figure.partition(",")[0]) for figure in figures(page)]
    settle(page)
    curves = traces(page)
    worst = curves.pop("Worst case found")[1]
    assert worst[fewest[0]] <= 50 < worst[fewest[0] - 1]
    assert all(least <= left for _, y in curves.values() for least, left in zip(worst, y, strict=False))
    for name in "spectral", "betweenness", "degree", "random", "optimized":
        for cell, least in zip(row(page, name).locator("td").all(), fewest, strict=False):
            assert (cell.get_attribute("class") == "best") == (cell.inner_text() == str(least))


def test_failures_that_work_together_are_named_and_ringed(visit):
    page = visit("?network=lattice:rows=4,columns=12&strategy=optimized&goal=smallest&budget=4")
    settle(page)
    expect(page.locator("#sentence")).to_contain_text("the first of 4 that together")
    expect(page.locator("#legend")).to_contain_text("Fails with it")
    assert page.evaluate(f"async () => {_VIEW}.frame.partners.length") == 3


def test_a_scene_stays_as_it_is_when_the_verdict_comes(visit):
    page, held = visit("api/catalog"), []
    page.route("**/api/verdict", lambda route: held.append(route))
    page.goto(page.url.replace("api/catalog", "?network=karate"))
    settle(page)
    page.click("#present")
    page.keyboard.press("End")
    expect(page.locator("#story-waiting")).to_contain_text("Working out")
    expect(page.locator("#story-heading")).to_contain_text("can halve")
    told = page.locator("#story-words").text_content()
    held[0].continue_()
    figures(page)
    assert page.locator("#story-words").text_content() == told
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#story-heading")).to_contain_text("and no 3 can")


def test_notes_stand_above_the_graph_and_a_one_way_link_has_an_arrowhead(visit):
    page = visit("?network=barbell")
    upload(page, STATES / "check_valve.inp")
    expect(page.locator("#supplied")).to_have_text("100%")
    settle(page)
    notes, graph = (page.locator(name).bounding_box() for name in ("#opened", "#graph"))
    assert notes["y"] + notes["height"] <= graph["y"]
    assert "--" not in page.inner_text("#opened")
    start, end = np.array(
        page.evaluate(
            f"""async () => {{ const {{ network, xy }} = {_VIEW};
            return network.nodesOf([...network.oneWay][0]).map((node) => [xy[2 * node], xy[2 * node + 1]]); }}"""
        )
    )
    pixels = picture_of(page.locator("#graph-pane"))
    head, tail = (np.round(start + along * (end - start)).astype(int) for along in (0.68, 0.32))
    assert tuple(pixels[head[1], head[0]]) == (85, 96, 114) != tuple(pixels[tail[1], tail[0]])


def test_a_town_keeps_its_pipes(visit, tmp_path):
    nodes, width = range(15_000), 150
    pipes = [(node - 1, node) for node in nodes if node % width]
    pipes += [(node - width, node) for node in nodes[width::10]]
    lines = [
        *["[RESERVOIRS]", "0 9", "[JUNCTIONS]", *(f"{node} 0 1" for node in nodes[1:])],
        *["[PIPES]", *(f"P{number} {a} {b}" for number, (a, b) in enumerate(pipes))],
        *["[COORDINATES]", *(f"{node} {node % width} {node // width}" for node in nodes), "[END]"],
    ]
    (path := tmp_path / "town.inp").write_text("\n".join(lines))
    page = visit("?network=barbell")
    upload(page, path)
    expect(page.locator("#network-size")).to_contain_text("15,000 nodes")
    expect(page.locator("#supplied")).to_have_text("100%")
    assert page.evaluate(f"async () => {_VIEW}.scene.reduced") is False
    assert (picture_of(page.locator("#graph-pane")) == (0, 114, 178)).all(axis=2).mean() < 0.3  # Nodes leave room.


def test_defend_draws_the_attack_before_there_is_a_plan(visit):
    page = visit("?network=dolphins&view=defend")
    expect(page.locator("#defence-curves .scatterlayer .trace")).to_have_count(1)
    assert traces(page, "defence-curves")["Before"][1][0] == 100


def test_stop_buttons_cover_no_name_or_figure(visit):
    def as_on_a_large_network(news):
        news["done"] = False
        if "removals_to" in news:
            news["removals_to"] = dict.fromkeys(news["removals_to"], 1978)
        for answer in news.get("answers", []):
            answer["record"] |= {"at_least": 200, "order": [0] * 265}
            answer["limit"] = -1

    page = visit("api/catalog")
    alter_news(page, as_on_a_large_network)
    page.goto(page.url.replace("api/catalog", "?network=karate"))
    expect(page.locator("#verdict td > button")).to_have_text(["200–265"] * 3)
    expect(page.locator("#comparison .icon-stop:visible")).to_have_count(6)
    for width in 1440, 1280, 1024:
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_timeout(500)
        assert page.evaluate(_COVERED) == [], width
        assert page.locator("#comparison").evaluate("box => box.firstChild.offsetWidth <= box.clientWidth"), width
    page.unroute_all(behavior="ignoreErrors")


def test_keys_leave_a_focused_control_alone(visit):
    page = visit("?network=karate&step=2")
    settle(page)
    for field in "#find", "#speed":
        page.focus(field)
        page.keyboard.press("End")
        page.locator(field).blur()
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#removed")).to_have_text("1")
