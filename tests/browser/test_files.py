import csv
import json
import zipfile
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.browser.driving import drawn, export, find, node_positions, row, settle, traces, upload
from weaklink.core import attack, load, open_results

MADE = Path(__file__).parents[1] / "files" / "made"


def test_a_dropped_file_opens_and_its_names_stay_text(visit):
    page = visit("?network=karate")
    settle(page)
    page.evaluate(
        """(text) => { const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "<i>names</i>.csv".replace("/", "")));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true })); }""",
        "source,target\n<b>x</b>,=1+1\n<b>x</b>,a\n<b>x</b>,b\n=1+1,c\n=1+1,d\na,a\n",
    )
    expect(page.locator("#opened")).to_contain_text("Dropped 1 self-loop")
    expect(page.locator("#network-title")).to_have_text("<i>names<i>.csv")
    settle(page)
    expect(page.locator("#sentence")).to_contain_text("<b>x</b>")
    expect(page.locator("#out-of-reach")).to_contain_text("Pink")
    assert list(traces(page))[1] == "Spectral cut"
    page.evaluate(
        "Plotly.Fx.hover(document.querySelector('#curves .js-plotly-plot'), [{curveNumber: 1, pointNumber: 1}])"
    )
    expect(page.locator("#curves .hovertext")).to_contain_text("<b>x</b>")
    assert page.locator("#page b, #top i").count() == 0
    assert [line[1] for line in csv.reader(export(page, "removals-csv").read_text().splitlines())] == [
        "node",
        "<b>x</b>",
        "'=1+1",
    ]
    page.keyboard.press("ArrowRight")
    page.reload()
    expect(page.locator("#removed")).to_have_text("1")
    expect(page.locator("#network-title")).to_have_text("<i>names<i>.csv")


def test_a_refusal_keeps_the_network_and_a_preview_settles_doubt(visit):
    page = visit("?network=karate", refusals=True)
    settle(page)
    upload(page, MADE / "refuse_truncated.graphml")
    expect(page.locator("#picker-error")).to_contain_text("Line 8")
    expect(page.locator("#lcc")).to_have_text("34")
    page.set_input_files("#network-file", MADE / "refuse_no_endpoint_columns.csv")
    expect(page.locator(".preview")).to_contain_text("Mast Aller")
    page.select_option("#picker [name=second]", label="owner")
    page.click("#open-as-chosen")
    expect(page.locator("#network-size")).to_have_text("7 nodes · 5 links")


def test_the_parts_of_a_shapefile_open_together_whatever_they_are_called(visit, tmp_path):
    pytest.importorskip("pyogrio")
    with zipfile.ZipFile(MADE.parent / "meanings" / "shapefile.zip") as archive:
        for name in archive.namelist():
            (tmp_path / f"bus_network{Path(name).suffix}").write_bytes(archive.read(name))
    page = visit("?network=karate")
    upload(page, sorted(tmp_path.glob("bus_network.*")))
    expect(page.locator("#network-size")).to_have_text("5 nodes · 5 links")
    expect(page.locator("#network-title")).to_have_text("bus_network.shp")


def test_pasted_edges_take_a_node_table(visit, tmp_path):
    page = visit("?network=karate")
    settle(page)
    page.click("#choose-network")
    page.click("#picker-tab [value=paste]")
    page.fill("#pasted", "1\t2\n2\t3")
    page.click("#picker-paste button")
    expect(page.locator("#lcc")).to_have_text("3")
    (tmp_path / "nodes.csv").write_text("id,name,lat,lon\n1,Kiel,54.3,10.1\n2,Hof,50.3,11.9\n3,Ulm,48.4,10\n")
    page.set_input_files("#node-file", tmp_path / "nodes.csv")
    expect(page.locator("#sentence")).to_contain_text("Hof")
    kiel, hof, ulm = node_positions(page)
    assert kiel["y"] < hof["y"] < ulm["y"]


def test_a_link_holds_the_place_and_exports_match_it(visit):
    page = visit("?network=dolphins&strategy=degree&step=4")
    settle(page)
    expect(page.locator("#lcc")).to_have_text(str(attack("dolphins", "degree").largest_component[3]))
    page.select_option("#shown", "spectral")
    page.wait_for_url("**/?network=dolphins&strategy=spectral&step=4")
    result = attack("dolphins")
    assert json.loads(export(page, "removals-json").read_text())["removed"] == result.removed
    for name, read in [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)]:
        graph = read(export(page, f"graph-{name}"))
        assert [graph.nodes[node]["removal_rank"] for node in result.removed[:5]] == [1, 2, 3, 4, 5]
        assert sum(component == 1 for _, component in graph.nodes(data="component")) == result.largest_component[3]
        sides = dict(graph.nodes(data="side"))
        assert {frozenset(edge) for edge in graph.edges if sides[edge[0]] != sides[edge[1]]} == set(
            map(frozenset, result.steps[4].cut.edges)
        )
    assert "Spectral cut" in export(page, "curves-svg").read_text("utf-8")
    assert export(page, "lambda-png").read_bytes().startswith(b"\x89PNG")

    # The exported picture has the screen's colour at each node.
    picture = list(export(page, "graph-png").read_bytes())
    orange = page.evaluate(
        """async ([bytes, points]) => { const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const sheet = new OffscreenCanvas(image.width, image.height).getContext("2d");
        sheet.drawImage(image, 0, 0);
        return points.map(({ x, y }) => sheet.getImageData(x, y, 1, 1).data).map(([r, , b]) => r > 200 && b < 60); }""",
        [picture, node_positions(page)],
    )
    assert sum(orange) == pytest.approx((drawn(page) == "b").sum(), abs=2)
    assert sum(orange) > 10


def test_a_saved_analysis_reopens_without_running_anything(visit):
    page = visit("?network=karate&strategy=betweenness&step=7&seed=3")
    settle(page)
    row(page, "degree").get_by_role("checkbox").uncheck()
    find(page, "33")
    expect(page.locator("#verdict")).to_have_attribute("aria-busy", "false")
    before = traces(page), node_positions(page)
    saved = export(page, "analysis-save")
    assert open_results(saved)["random"].removed == attack("karate", "random", seed=3).removed
    assert load(saved).edge_count == 78

    other = visit("?network=barbell")
    settle(other)
    runs = []
    other.on("request", lambda request: request.url.endswith("/run") and runs.append(request))
    upload(other, saved)
    expect(other.locator("#removed")).to_have_text("7")
    expect(other.locator("#node-card h2")).to_have_text("Node 33")
    expect(row(other, "degree").get_by_role("checkbox")).not_to_be_checked()
    other.click("#opened .icon")  # The notes take room from the graph.
    assert (traces(other), node_positions(other)) == before
    assert runs == []


def test_an_unclear_layout_is_settled_with_one_click(visit, tmp_path):
    page = visit("?network=karate", refusals=True)
    (tmp_path / "tree.txt").write_text("1 2 3\n2 4 5\n3 6 7\n")
    upload(page, tmp_path / "tree.txt")
    expect(page.locator("#picker-error")).to_contain_text("adjacency list")
    expect(page.locator("#picker-error")).not_to_contain_text("--")
    page.click("#remedies >> text=Each row is a node and its neighbours")
    expect(page.locator("#network-size")).to_have_text("7 nodes · 6 links")
