"""What an audience sees: pieces, maps, the story, the report's player and the GIF."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.driving import export, node_positions, settle
from tests.browser.test_decide import serious_violations
from tests.browser.test_verdict import figures
from weaklink.core import attack, load, prove

SEA, LAND = (233, 240, 246), (255, 255, 255)
_MAIN_VIEW = "(await import('./assets/js/explore/stage.js')).views.main"


def picture_of(locator):
    return np.array(Image.open(io.BytesIO(locator.screenshot())).convert("RGB")).astype(int)


@pytest.mark.parametrize("motion", ["reduce", "no-preference"])
def test_pieces_are_pulled_apart_whole(visit, motion):
    page = visit("?network=lattice:rows=6,columns=12&step=6")
    page.emulate_media(reduced_motion=motion)
    settle(page)
    expect(page.locator("#pieces")).to_have_text("2")

    def places():
        return np.reshape(page.evaluate(f"async () => [...{_MAIN_VIEW}.xy]"), (-1, 2))

    before = places()
    pieces = np.array(page.evaluate(f"async () => [...{_MAIN_VIEW}.frame.component]"))
    moving = page.evaluate(
        f"""async () => {{ const {{ painter }} = {_MAIN_VIEW}; document.getElementById("pull-apart").click();
        await null; await null; return painter.places !== painter.to; }}"""
    )
    assert moving == (motion != "reduce")
    page.wait_for_timeout(1000)
    after = places()

    def gap_and_shape(points):
        first, second = points[pieces == 0], points[pieces == 1]
        return np.linalg.norm(first[:, None] - second, axis=2).min() / first.std(), (first - first[0]) / np.ptp(
            first[:, 0]
        )

    assert gap_and_shape(after)[0] > 1.5 * gap_and_shape(before)[0]
    assert gap_and_shape(after)[1] == pytest.approx(gap_and_shape(before)[1], abs=1e-3)
    page.keyboard.press("a")
    page.wait_for_timeout(1000)
    assert places() == pytest.approx(before)


def test_a_map_is_fetched_only_for_a_network_on_one(visit):
    page, requests = visit("?network=karate"), []
    page.on("request", lambda request: requests.append(request.url))
    settle(page)
    expect(page.locator("#pull-apart")).to_be_hidden()
    assert not any("basemap" in url for url in requests)
    page.goto(page.url.split("?")[0] + "?network=germany50&strategy=degree")
    settle(page)
    page.wait_for_timeout(500)
    ids, nodes = load("germany50").ids, node_positions(page)
    for pixels in (
        picture_of(page.locator("#graph-pane")),
        np.array(Image.open(export(page, "graph-png")).convert("RGB")),
    ):
        for city, shift, colour in ("Norden", (-25, -45), SEA), ("Berlin", (110, 12), LAND):
            node = nodes[ids.index(city)]
            assert tuple(pixels[round(node["y"] + shift[1]), round(node["x"] + shift[0])]) == colour


def test_crowded_links_fade(visit):
    page = visit("?network=erdos-renyi:nodes=1200,degree=30&strategy=degree&budget=1")
    expect(page.locator("#lcc")).to_have_text("1,200")
    page.wait_for_timeout(500)
    pixels = picture_of(page.locator("#graph-pane"))
    middle = pixels[len(pixels) // 2 - 100 :][:200, pixels.shape[1] // 2 - 100 :][:, :200]
    assert (np.abs(middle - (139, 188, 219)).sum(axis=2) < 12).mean() < 0.1  # The links' colour at full strength.


def test_present_tells_a_story(visit):
    page, verdict = visit("?network=dolphins&view=defend"), prove("dolphins")
    page.fill("#defence-budget", "2")
    page.click("#defence-start")
    expect(page.locator("#defence-plan table")).to_be_visible()
    page.click("#views [value=explore]")
    figures(page)
    page.click("#present")
    expect(page.locator("#story-page .pull-apart")).to_have_attribute("aria-pressed", "true")
    by_chance = attack("dolphins", "random").largest_component[verdict.at_most - 1]
    for heading, figure in [
        ("Dolphins", "0 failed100%"),
        ("7 nodes fail at random", f"7 failed{100 * by_chance / 62:.1f}%"),
        ("Now 7 nodes fail, chosen to do harm", "7 failed"),
        (verdict.sentence, "7 failed"),
        ("Add 2 links", "7 failed"),
    ]:
        expect(page.locator("#story-heading")).to_have_text(heading)
        expect(page.locator("#story-figures")).to_contain_text(figure)
        assert not {"cut", "candidate"} & set(page.locator("#story-words").inner_text().split())
        assert serious_violations(page) == []
        page.keyboard.press("PageDown")
    page.keyboard.press("t")
    expect(page.locator("#sentence")).to_contain_text("candidates")
    page.keyboard.press("t")
    page.keyboard.press("Escape")
    expect(page.locator("#story-page")).to_be_hidden()
    expect(page.locator("#removed")).to_have_text("0")


def test_the_report_replays_offline_and_the_gif_moves(visit, tmp_path):
    page, result = visit("?network=germany50"), attack("germany50")
    figures(page)
    (path := tmp_path / "report.html").write_bytes(export(page, "report-html").read_bytes())
    report = visit(link=path.as_uri())
    report.select_option("#replay-attack", label="Spectral cut")
    report.locator("#replay-step").fill("0")
    intact = picture_of(report.locator("#replay-picture"))
    assert (intact == SEA).all(axis=2).any()
    report.locator("#replay-step").fill("8")
    standing = f"{2 * result.largest_component[7]}.0% of the network still hangs together"
    caption = f"After 8 failures, {standing}. The last was {result.removed[7]}."
    expect(report.locator("#replay-caption")).to_have_text(caption)
    assert (picture_of(report.locator("#replay-picture")) != intact).any()
    report.click("#replay-play")
    expect(report.locator("#replay-caption")).to_contain_text(f"After {len(result.removed)} failures")
    expect(report.locator("#replay-play")).to_have_text("Play")
    assert serious_violations(report) == []
    report.emulate_media(media="print")
    names = [name.bounding_box() for name in report.locator(".pair text").all()]
    assert len(names) > 3
    for place, a in enumerate(names):
        for b in names[:place]:
            assert any(
                min(a[p] + a[s], b[p] + b[s]) - max(a[p], b[p]) < 1.5 for p, s in [("x", "width"), ("y", "height")]
            )

    with Image.open(export(page, "animation-gif")) as gif:
        assert (gif.size, gif.n_frames) == ((960, 600), result.removals_to(0.1) + 1)
        blue = []
        for frame in 0, gif.n_frames - 1:
            gif.seek(frame)
            blue.append((np.abs(np.array(gif.convert("RGB")) - (0, 114, 178)).sum(axis=2) < 30).sum())
        assert gif.convert("RGB").getpixel((0, 0)) == LAND
    assert blue[0] > 5 * blue[1] > 0


def test_a_click_on_a_framed_graph_brings_the_keyboard(visit, server):
    page = visit("api/catalog")
    page.set_content(f'<input autofocus><iframe src="{server.link}?network=karate" width=1200 height=760></iframe>')
    frame = page.frame_locator("iframe")
    expect(frame.locator("#sentence")).to_contain_text("candidates")
    page.click("input")
    frame.locator("#graph").click(position={"x": 10, "y": 200})
    page.keyboard.press("ArrowRight")
    expect(frame.locator("#removed")).to_have_text("1")
