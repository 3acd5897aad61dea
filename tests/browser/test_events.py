"""Storms, groups and valve segments in the page, against the library."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.driving import export, settle, upload
from weaklink.core import attack, load, open_results, rank_events
from weaklink.core.events.ground import Ground

STRIKE = "import('/assets/js/model/state.js').then(({state: {strike: s}}) => s && [s.event, s.items, s.lost, s.there])"
PLACE = """(circle) => import('/assets/js/model/state.js').then(async ({ state, update }) => {
  update({ event: { circle }, showsEvent: true });
  while (state.strike?.event.circle !== circle) await new Promise(requestAnimationFrame);
  return [state.strike.items, state.strike.lost, state.strike.there];
})"""
# A ring of six with a tail, in which the source S feeds the rest. Its coordinates cross the antimeridian.
LINKS = "id,source,target,capacity\np1,S,a,9\np2,a,b,3\np3,b,c,3\np4,c,d,3\np5,d,e,4\np6,e,S,4\np7,c,t,2\n"
NODES = """id,lon,lat,demand,zone
S,178,60,0,north
a,179.5,61,2,north
b,-179,61,1,<img src=x onerror=alert(1)>
c,-177,60,2,=1+1
d,-179,59,1,=1+1
e,179.5,59,1.5,
t,-175,60,1,=1+1
"""


def circle_of(page):
    return page.evaluate(STRIKE)[0]["circle"]


def test_a_storm_is_dragged_resized_sent_to_the_worst_place_and_kept(visit):
    page = visit("?network=germany50")
    settle(page)
    expect(page.locator("#storm, #event-bar, #group-legend").locator("visible=true")).to_have_count(0)
    page.click("#detail-tab [value=whatif]")
    page.click("#open-storm")
    expect(page.locator("#storm")).to_be_focused()
    first = circle_of(page)
    for key in "ArrowRight", "Shift+ArrowUp", "+":
        page.keyboard.press(key)
    moved = circle_of(page)
    assert all(now > before for now, before in zip(moved, first, strict=True))

    box = page.locator("#storm").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 60, y + 80, steps=3)
    dragged = circle_of(page)  # Before it is let go.
    page.mouse.up()
    assert dragged[0] < moved[0]
    assert dragged[1] < moved[1]
    page.locator("#storm-knob").hover()
    page.mouse.down()
    page.mouse.move(x + 10, y + 110, steps=3)
    page.mouse.up()
    radius = circle_of(page)[2]
    assert radius > moved[2]

    page.click("#worst-place")
    expect(page.locator("#event-note")).to_have_text("No place is worse.")
    worst = rank_events("germany50", radius=radius, areas=1)[0]
    assert page.evaluate(STRIKE)[1:] == [worst.outage.items.tolist(), worst.lost, worst.lost_itself]
    expect(page.locator("#storm-loss")).to_contain_text(f"{worst.share:.0%} lost")
    page.wait_for_url("**event=**")
    page.wait_for_timeout(200)
    assert json.loads(parse_qs(urlsplit(page.url).query)["event"][0])["circle"][:2] == pytest.approx(worst.centre)
    sentence = page.inner_text("#sentence")
    expect(visit("?" + urlsplit(page.url).query).locator("#sentence")).to_have_text(sentence)
    page.click("#present")
    page.keyboard.press("Escape")
    expect(page.locator("#storm")).to_be_visible()

    page.bring_to_front()
    page.click("#keep-event")
    expect(page.locator("#storm")).to_be_hidden()
    page.select_option("#continue-with", "degree")
    settle(page)
    expected = attack("germany50", "degree", start=worst.nodes)
    assert open_results(export(page, "analysis-save"))["yours"].order.tolist() == expected.order.tolist()
    told = sentence[sentence.index(" takes out") :]
    assert f"It{told}" in export(page, "report-html").read_text()
    page.click("#present")
    page.get_by_role("button", name="All at once").click()
    expect(page.locator("#story-text")).to_contain_text(f"It{told}")


@pytest.fixture
def ring(visit, tmp_path):
    for name, text in {"links.csv": LINKS, "nodes.csv": NODES}.items():
        (tmp_path / name).write_text(text)
    page = visit("?network=karate", refusals=True)
    upload(page, [tmp_path / "links.csv", tmp_path / "nodes.csv"])
    expect(page.locator("#choose-network")).to_contain_text("7 nodes")
    return page, load(tmp_path / "links.csv", nodes=tmp_path / "nodes.csv")


def choose_scenario(page, **choices):
    page.evaluate("(c) => import('/assets/js/model/editing.js').then((m) => m.changeSettings(c))", choices)
    page.wait_for_function("import('/assets/js/model/state.js').then(({ state }) => state.model.isReady)")
    settle(page)


def test_the_browser_and_the_library_agree_on_every_circle_under_every_measure(ring):
    page, network = ring
    supply = {"sources": ["S"], "demand": "demand"}
    options = {"largest": {}, "pairs": {}, "supply": supply, "flow": {**supply, "capacity": "capacity"}}
    for remove in "nodes", "links":
        for measure, more in options.items():
            numbered = {"sources": network.numbers(["S"]).tolist()} if more else {}
            choose_scenario(page, remove=remove, measure=measure, **{**more, **numbered})
            events = rank_events(network, radius=75, remove=remove, measure=measure, **more)
            judge, ground = events.judge, Ground(events.judge, 75)
            # The worst circles have nodes on their very edge.
            for centre in [*(each.centre for each in events), (180, 61), (-176, 60.5), (0, 0)]:
                items = ground.outage_at(*centre).items
                losses = judge.loss(items), judge.own_loss(items, judge.loss(items))
                found = page.evaluate(PLACE, [*centre, 75])
                assert found[0] == items.tolist()
                assert found[1:] == pytest.approx(list(map(judge.measure.value, losses)))
                assert page.inner_text("#sentence").count(judge.told(items, losses[0])[2:]) == 1


def test_groups_and_segments_are_coloured_ranked_exported_and_saved(ring, tmp_path):
    page, network = ring
    choose_scenario(page, measure="supply", sources=network.numbers(["S"]).tolist(), demand="demand")
    page.click("#detail-tab [value=whatif]")
    page.select_option("#colour-by", "zone")
    expect(page.locator("#group-legend button")).to_have_text(["=1+1", "north", "<img src=x onerror=…"])
    page.locator("#group-legend button").first.click()
    expect(page.locator("#sentence")).to_contain_text("The group “=1+1” takes out 3 nodes, and the network loses 47.1%")
    page.click("#forward")
    expect(page.locator("#event-bar")).to_be_hidden()

    page.click("#detail-tab [value=weak]")
    page.select_option("#weak-view", "groups")
    expect(page.locator("table.events button")).to_have_text(["north", "=1+1", "<img src=x onerror=alert(1)>"])
    expect(page.locator("#weak-list")).to_contain_text("That is exact.")
    assert '"\'=1+1"' in export(page, "events-csv").read_text()

    page.select_option("#weak-view", "valves")
    (valves := tmp_path / "valves.csv").write_text("link,node\np2,S\n")
    page.set_input_files("#event-table", valves)
    expect(page.locator("#weak-list .bad")).to_contain_text("valves.csv, line 2: The valve is not on its link.")
    valves.write_text("link,node\np1,S\np6,S\np3,b\np4,d\n")
    page.set_input_files("#event-table", valves)
    page.fill("#find-single", "p7")
    expect(page.locator("table.events tbody tr")).to_have_count(1)
    page.click("table.events tbody tr")
    expect(page.locator("#event-note")).to_have_text("Valves to close: p3 at b, p4 at d")
    expect(page.locator("#keep-event")).to_be_disabled()
    sentence = "The segment of link p3 takes out 2 nodes and 3 links, and the network loses 35.3% of the demand"
    expect(page.locator("#sentence")).to_contain_text(sentence)
    assert "To isolate it, close: p3 at b, p4 at d." in export(page, "report-html").read_text()

    saved = export(page, "analysis-save").rename(tmp_path / "ring.weaklink")
    page.goto(page.url.split("?")[0] + "?network=karate")
    page.click("#detail-tab [value=whatif]")
    page.click("#open-storm")
    expect(page.locator("#messages")).to_contain_text("a layout is no map")
    upload(page, saved)
    expect(page.locator("#sentence")).to_contain_text(sentence)
    expect(page.locator("table.events tbody tr")).to_have_count(4)


def test_a_finger_moves_the_storm(browser, server):
    phone = browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    page = phone.new_page()
    page.goto(server.link + '?network=germany50&event={"circle":[10,51,120]}')
    expect(page.locator("#storm")).to_be_visible()
    box, touch = page.locator("#storm").bounding_box(), phone.new_cdp_session(page)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for kind, points in ("touchStart", [(x, y)]), ("touchMove", [(x - 20, y - 50)]), ("touchEnd", []):
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": a, "y": b} for a, b in points]})
    page.wait_for_timeout(200)
    longitude, latitude, radius = circle_of(page)
    assert (longitude < 9.8, latitude > 51.5, radius, page.evaluate("scrollY")) == (True, True, 120, 0)
    phone.close()
