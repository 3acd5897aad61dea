"""Links and supply, as a utility's analyst would use them."""

import csv
import json

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.browser.driving import click_node, drawn, export, find, node_positions, row, settle, traces, upload
from tests.browser.test_decide import serious_violations
from tests.browser.test_verdict import figures
from weaklink.core import attack, load, open_results

NAMES = "lake", "a", "b", "c", "d", "<i>e"
WATER = """[RESERVOIRS]
lake 9
[JUNCTIONS]
a 0 10
b 0 20
c 0 29
d 0 11
<i>e 0 30
[PIPES]
1 lake a
2 a lake
3 a b
4 b c
5 c a
233 c d
=7 d <i>e
[COORDINATES]
lake 0 0
a 1 0
b 2 1
c 2 -1
d 3 -1
<i>e 4 0
[END]
"""


def open_water(visit, tmp_path):
    (path := tmp_path / "town.inp").write_text(WATER)
    page = visit("?network=barbell")
    settle(page)
    upload(page, path)
    expect(page.locator("#supplied")).to_have_text("100%")
    settle(page)
    page.click("#opened .icon")
    return page


def click_between(page, first, second):
    ends = [node_positions(page)[NAMES.index(name)] for name in (first, second)]
    page.wait_for_timeout(300)
    page.locator("#graph").click(position={axis: (ends[0][axis] + ends[1][axis]) / 2 for axis in "xy"})


def test_a_water_file_opens_on_its_supply(visit, tmp_path):
    page = open_water(visit, tmp_path)
    expect(page.locator("#choices [aria-pressed=true]")).to_have_text(["Links", "Supply"])
    expect(page.locator("#about-supply")).to_contain_text("1 source, 100 GPM")
    assert figures(page) == ["2, proven"] * 3
    # As on a large grid. A clipped number would read as a smaller one.
    table_overhang = """() => { const box = document.getElementById("comparison");
      const table = box.appendChild(box.firstChild.cloneNode(true));
      for (const figure of table.querySelectorAll("#verdict td > button")) figure.prepend("38");
      for (const cell of table.querySelectorAll("tbody td:not(:last-child)")) cell.textContent = "1,978";
      box.classList.add("tight");
      const overhang = table.offsetWidth - box.clientWidth;
      table.remove();
      return overhang; }"""
    expect(page.locator("#comparison")).not_to_have_class("tight")
    assert page.evaluate(table_overhang) <= 0

    expect(page.locator(".singles tbody tr")).to_have_text(["1 Pipe 23341%2<i>e, d", "2 Pipe =730%1<i>e"])
    page.locator(".singles tbody tr").first.click()
    expect(page.locator("#sentence")).to_contain_text("Pipe 233 fails: 41% of demand loses supply (41 GPM)")
    assert list(drawn(page)[1:]) == ["a", "a", "a", "ink", "ink"]
    assert serious_violations(page) == []
    page.fill("#find-single", "d")
    expect(page.locator(".singles tbody tr")).to_have_count(1)
    rows = list(csv.DictReader(export(page, "singles-csv").read_text().splitlines()))
    assert [(each["link"], each["demand_lost"], each["cut_off"]) for each in rows] == [
        ("233", "41.0", "d; <i>e"),
        ("'=7", "30.0", "<i>e"),
    ]

    page.click("#measure [value=largest]")
    expect(page.locator("#supplied-figure")).to_be_hidden()
    expect(page.locator("#curves-card h2")).to_have_text("Largest component")
    expect(page.locator(".singles tbody tr")).to_have_text(["1 Pipe 2332d, <i>e"])


def test_a_double_pipe_takes_two_clicks_and_everything_follows(visit, tmp_path):
    page = open_water(visit, tmp_path)
    click_between(page, "lake", "a")
    expect(page.locator("#node-card")).to_contain_text("Parallel toPipe 2")
    page.click("#remove-node")
    expect(page.locator("#sentence")).to_contain_text("Pipe 1 fails: no demand loses supply")
    click_between(page, "lake", "a")
    page.click("#remove-node")
    expect(page.locator("#sentence")).to_contain_text("With 1 gone already, Pipe 2 fails: 100% of demand")
    assert json.loads(export(page, "removals-json").read_text())["supplied"] == [1, 0]
    left = nx.read_graphml(export(page, "graph-graphml"))
    assert (left.number_of_edges(), left.nodes["c"]["supplied"], left.nodes["c"]["demand"]) == (5, False, 29)
    page.click("#undo")
    page.click("#undo")

    find(page, "Pipe 2")
    page.click("#protect-node")
    expect(page.locator("#verdict")).to_contain_text("never")
    page.select_option("#goal", "smallest")
    expect(page.locator("#run-notes")).to_contain_text("Proven the worst: this cuts off 41% of the demand")
    settle(page)
    figures(page)

    page.click("#views [value=defend]")
    page.click("#defence-kind [value=nodes]")
    expect(page.locator("#defence-kind [value=nodes]")).to_have_text("Protect links")
    page.fill("#defence-budget", "1")
    page.click("#defence-start")
    expect(page.locator("#defence-sentence")).to_contain_text("With this protected link, the worst single link failure")
    expect(page.locator("#defence-sentence")).to_contain_text("while Pipe 2 is protected")
    losses = [y for _, y in traces(page, "defence-curves").values()]
    assert losses == [pytest.approx([41, 90, 90]), pytest.approx([41, 41, 61])]
    page.click("#defence-scene [value=after]")
    expect(page.locator("#defence-graph-pane .caption")).to_contain_text("supplied")
    assert serious_violations(page) == []

    (report := tmp_path / "report.html").write_bytes(export(page, "report-html").read_bytes())
    written = visit(link=report.as_uri())
    expect(written.locator(".finding")).to_contain_text("Pipe 233 alone cuts off 41%")
    expect(written.locator("main")).to_contain_text("assumed never to fail: Pipe 2.")
    expect(written.locator("#singles")).to_contain_text("<i>e, d")
    expect(written.locator("main")).to_contain_text("real losses can be larger")

    saved = export(page, "analysis-save")
    assert open_results(saved)["optimized"].settings.protected == ("2",)
    other = visit("?network=barbell")
    settle(other)
    upload(other, saved)
    expect(other.locator("#defence-sentence")).to_have_text(page.locator("#defence-sentence").inner_text())
    other.click("#views [value=explore]")
    expect(other.locator("#run-notes")).to_contain_text("Proven the worst")


def test_links_fail_in_any_network_and_a_link_brings_it_back(visit):
    page = visit("?network=karate&strategy=gnd")
    settle(page)
    page.click("#remove [value=links]")
    expect(row(page, "gnd")).to_have_count(0)
    assert figures(page)[0] == "10, proven"
    page.select_option("#shown", "spectral")
    expected = attack("karate", remove="links")
    for step in (3, 10, 14):
        page.fill("#step input[type=number]", str(step))
        page.keyboard.press("Enter")
        expect(page.locator("#removed")).to_have_text(str(step))
        expect(page.locator("#lcc")).to_have_text(str(expected.largest_component[step - 1]))
        expect(page.locator("#sentence")).to_contain_text(f"Next is link {expected.steps[step].label}")
    page.click("#detail-tab [value=fiedler]")
    expect(page.locator("#legend")).to_contain_text("Negative")
    page.wait_for_function("location.search.includes('step=14&remove=links')")
    expect(visit(link=page.url).locator("#lcc")).to_have_text(str(expected.largest_component[13]))
    page.click("#open-settings")
    expect(page.locator("#settings [name=strategy]")).to_have_count(5)


def test_sources_are_chosen_by_click_id_or_column(visit, tmp_path):
    page = visit("?network=germany50&measure=supply")
    expect(page.locator("#sentence")).to_contain_text("Where does supply come from?")
    click_node(page, load("germany50").ids.index("Berlin"))
    page.click("#toggle-source")
    assert figures(page)[0] == "1, proven"
    page.click("#open-supply")
    page.fill("#source-ids", "Berlin, Atlantis")
    page.click("#apply-supply")
    expect(page.locator("#supply [role=alert]")).to_have_text("There is no node “Atlantis”.")
    assert serious_violations(page) == []
    page.fill("#source-ids", "Berlin\nKiel\nUlm")
    page.click("#apply-supply")
    expect(page.locator("#verdict")).to_contain_text("3, proven")
    page.wait_for_function("location.search.includes('sources')")
    expect(visit(link=page.url).locator("#about-supply")).to_contain_text("3 sources")

    (tmp_path / "edges.csv").write_text("from,to\na,b\nb,c\nc,b\n")
    (tmp_path / "nodes.csv").write_text("id,kind,load,note\na,plant,0,\nb,town,1,9x\nc,town,3,\n")
    upload(page, [tmp_path / "edges.csv", tmp_path / "nodes.csv"])
    expect(page.locator("#network-title")).to_have_text("edges.csv")
    page.click("#measure [value=supply]")
    for column, said in ("note", "is '9x', which is not a number"), ("load", "The cut crosses"):
        page.click("#open-supply")
        page.select_option("#sources-by", ":kind=plant")
        page.select_option("#demand-from", column)
        page.click("#apply-supply")
        expect(page.locator("#sentence")).to_contain_text(said)
    page.click("#remove [value=links]")
    expect(page.locator("#network-size")).to_contain_text("2 links")
    page.click("#choose-network")
    page.select_option("#repeats", "parallel")
    expect(page.locator("#picker")).to_be_hidden()
    expect(page.locator("#choices [aria-pressed=true]")).to_have_text(["Links", "Supply"])
    expect(page.locator("#network-size")).to_contain_text("3 links")
