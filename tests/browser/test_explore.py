import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, click_node, drawn, export, find, node_positions, row, settle, traces
from weaklink.core import attack, load


def expected_colours(result, step):
    network, cut = result.network, result.steps[step].cut
    colours = np.full(network.node_count, "detached")
    colours[network.numbers(cut.nodes)] = np.where(cut.fiedler > 0, "a", "b")
    colours[result.order[:step]] = "ink"
    return colours


def test_dragging_to_step_9_splits_the_grid_without_the_server(visit, tmp_path):
    page = visit()
    result = attack("us-power-grid")
    expect(page.locator("#lcc")).to_have_text("4,941")
    expect(page.locator("#verdict")).to_contain_text("8, proven")
    page.get_by_label("Stop proving").click()  # It is polled too.
    settle(page)
    expect(page.locator("#sentence")).to_contain_text("Of 40 candidates")
    assert (drawn(page) == expected_colours(result, 0)).mean() > 0.93  # Marks and neighbours cover some nodes.
    before = node_positions(page)
    assert len(before) == 4941
    page.evaluate("document.querySelector('#curves .js-plotly-plot').on('plotly_afterplot', () => (redrawn = true)); 0")
    requests = []
    page.on("request", lambda request: requests.append(request.url))

    thumb = page.locator("#step [role=slider]").bounding_box()
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    for shift in range(40):
        page.mouse.move(x + shift, y)
        page.wait_for_timeout(60)
        if int(page.inner_text("#removed")) >= 7:
            break
    page.mouse.up()
    for _ in range(9 - int(page.inner_text("#removed"))):
        page.keyboard.press("ArrowRight")
    expect(page.locator("#lcc")).to_have_text("2,613")
    expect(page.locator("#sentence")).to_contain_text("4,904 → 2,613")
    expect(page.locator("#step [role=slider]")).to_have_attribute("aria-valuenow", "9")
    assert (drawn(page) == expected_colours(result, 9)).mean() > 0.93
    assert page.locator("#detail-why button").all_inner_texts() == list(result.steps[9].cut.candidates)
    assert node_positions(page) == before
    assert requests == []
    assert not page.evaluate("window.redrawn")

    page.click("#y-scale [value=count]")
    curves = traces(page)
    assert curves["Spectral cut"][1] == [4941, *result.largest_component]
    assert curves["Betweenness"][1][28] == 2481
    assert "Random (mean)" in curves
    expect(row(page, "betweenness")).to_contain_text(re.compile(r"32\s*85\s*277"))
    page.click("#detail-tab [value=cuts]")
    expect(page.locator("#candidate-chart .scatterlayer .trace")).to_be_visible()
    assert traces(page, "candidate-chart")["Candidates"][1][:5] == [40, 23, 18, 17, 13]

    (path := tmp_path / "report.html").write_bytes(export(page, "report-html").read_bytes())
    assert path.stat().st_size < 4_000_000
    expect(visit(link=path.as_uri()).locator("#curves .legendtext")).to_have_count(5)


def test_a_small_network_is_drawn_with_cytoscape_classes(visit):
    page = visit("?network=dolphins")
    settle(page)
    result = attack("dolphins")
    page.click("#forward")
    page.click("#forward")
    expect(page.locator("#lcc")).to_have_text(str(result.largest_component[1]))
    classes = page.evaluate("graph._cyreg.cy.nodes().map(node => node.classes()[0])")
    names = {"a": "side-a", "b": "side-b", "detached": "detached", "ink": "removed"}
    assert classes == [names[colour] for colour in expected_colours(result, 2)]
    assert (
        page.evaluate("graph._cyreg.cy.edges(':visible').length")
        == result.network.graph.without(result.order[:2]).edge_count
    )
    assert (drawn(page) == expected_colours(result, 2)).mean() > 0.85


def test_playing_finding_and_clicking(visit):
    page = visit("?network=karate")
    settle(page)
    choose(page, "germany50")
    settle(page)
    network, by_degree = load("germany50"), attack("germany50", "degree")
    page.select_option("#speed", "100")
    page.click("#play")
    expect(page.locator("#lcc")).to_have_text("1")
    page.keyboard.press("Home")
    page.click("#next-drop")
    expect(page.locator("#sentence")).to_contain_text("split the network")

    find(page, "hamb")
    expect(page.locator("#node-card h2")).to_have_text("Hamburg")
    click_node(page, network.ids.index("Passau"))
    expect(page.locator("#node-card h2")).to_have_text("Passau")
    places = dict(zip(network.ids, node_positions(page), strict=True))
    assert places["Flensburg"]["y"] < places["Konstanz"]["y"]
    page.click("#zoom-to-cut")
    page.wait_for_timeout(500)
    assert node_positions(page) != list(places.values())

    marker = page.locator("#curves-box .marker").bounding_box()
    point = page.evaluate(
        """([x, y]) => { const { xaxis, yaxis } = document.querySelector("#curves .js-plotly-plot")._fullLayout;
        return { x: xaxis._offset + xaxis.d2p(x), y: yaxis._offset + yaxis.d2p(y) }; }""",
        [9, 2 * by_degree.largest_component[8]],
    )
    page.locator("#curves").hover(position=point)
    page.wait_for_timeout(200)
    page.locator("#curves").click(position=point)
    expect(page.locator("#shown")).to_have_value("degree")
    expect(page.locator("#removed")).to_have_text("9")
    assert page.locator("#curves-box .marker").bounding_box()["x"] == pytest.approx(
        page.locator("#curves").bounding_box()["x"] + point["x"], abs=2
    )
    assert marker["x"] != page.locator("#curves-box .marker").bounding_box()["x"]


def test_stopping_or_leaving_a_run_does_not_disturb_another_tab(visit):
    first, second = (visit("?network=karate&ticked=spectral,betweenness") for _ in range(2))
    for page in (first, second):
        settle(page)
        page.click("#choose-network")
        page.click("#picker-tab [value=generate]")
        page.fill("#picker [name=nodes]", "6000")
        page.click("#picker-generate button")
        expect(page.locator("#lcc")).to_have_text("6,000")
    row(first, "betweenness").get_by_label("Stop").click()
    expect(first.locator("#run-notes")).to_contain_text("Betweenness was stopped early")
    choose(first, "karate")
    settle(first)
    length = len(traces(second)["Betweenness"][0])
    curve = "document.querySelector('#curves .js-plotly-plot').data.find(({ name }) => name?.startsWith('Betweenness'))"
    second.wait_for_function(f"{curve}.x.length > {length}")
    first.click("#y-scale [value=count]")
    assert {max(sizes) for _, sizes in traces(first).values()} == {34}


def test_a_failed_run_shows_its_cause(visit):
    page = visit("?network=dolphins&budget=9")
    settle(page)
    page.click("#open-settings")
    page.check("#settings [value=exact]")
    page.click("#settings button.primary")
    expect(page.locator("#run-notes")).to_contain_text("too many")


@pytest.mark.parametrize("size", [(1440, 900), (1024, 768)])
def test_the_page_fits_the_screen_and_the_graph_is_largest(visit, size):
    page = visit("?budget=9&seconds=0.1", size=size, color_scheme="dark")
    expect(page.locator("#lcc")).to_have_text("4,941")
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == list(size)
    graph, curves = (page.locator(name).bounding_box() for name in ("#graph", "#curves"))
    assert graph["width"] * graph["height"] > 2 * curves["width"] * curves["height"]
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.click("#theme")
    expect(page.locator("html")).to_have_attribute("data-theme", "light")


def test_two_strategies_side_by_side_and_the_nodes_they_agree_on(visit):
    page = visit("?network=dolphins&step=6")
    settle(page)
    page.select_option("#beside", "optimized")
    best = attack("dolphins", "optimized")
    expect(page.locator("#graph-beside-pane .caption")).to_have_text(
        f"Optimized: 6 removed, {best.largest_component[5]} connected"
    )
    assert page.evaluate(
        "document.getElementById('graph-beside')._cyreg.cy.$('node.removed').map(n => +n.id().slice(1))"
    ) == sorted(best.order[:6])
    before = node_positions(page)
    box = page.locator("#graph-beside").bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 300)
    page.mouse.down()
    page.mouse.move(box["x"] + 160, box["y"] + 340, steps=4)
    page.mouse.up()
    assert before != node_positions(page) == node_positions(page, "graph-beside")

    page.click("#detail-tab [value=weak]")
    page.select_option("#detail-weak select", "agreed")
    firsts = [
        node
        for name in ("spectral", "betweenness", "degree", "optimized")
        for node in attack("dolphins", name).removed[:6]
    ]
    expect(page.locator("#detail-weak .agreed button").first).to_be_visible()
    assert set(page.locator("#detail-weak .agreed button").all_inner_texts()) == {
        node for node in firsts if firsts.count(node) > 1
    }


def test_the_optimiser_answers_each_question_and_stop_keeps_its_best(visit):
    page = visit("?network=les-miserables&strategy=optimized")
    settle(page)
    page.select_option("#goal", "smallest")
    page.fill("#goal-budget", "3")
    page.keyboard.press("Tab")
    expect(row(page, "optimized").locator("td").nth(3)).to_have_text(
        str(attack("les-miserables", "exact", budget=3).largest_component[-1])
    )

    page = visit("?network=netscience&strategy=optimized&seconds=500")
    expect(row(page, "optimized").locator("td").nth(2)).to_have_text(re.compile(r"\d"))
    row(page, "optimized").get_by_label("Stop").click()
    expect(page.locator("#run-notes")).to_contain_text("Optimized was stopped early")
    assert traces(page)["Optimized"][1][-1] <= 1
