"""Using the page, and reading back what it drew."""

from pathlib import Path

import numpy as np
from playwright.sync_api import expect

_PIXELS = """(id) => {
  const pane = document.getElementById(id + "-pane"), cy = document.getElementById(id)._cyreg.cy;
  const size = [pane.clientWidth, pane.clientHeight];
  const sheet = new OffscreenCanvas(...size).getContext("2d");
  sheet.fillStyle = "white";
  sheet.fillRect(0, 0, 9999, 9999);
  pane.querySelectorAll("canvas").forEach((layer) => sheet.drawImage(layer, 0, 0, ...size));
  const { data, width } = sheet.getImageData(0, 0, ...size);
  const starts = cy.nodes().map((node) => node.renderedPosition()).map(({ x, y }) => 4 * ((y | 0) * width + (x | 0)));
  return starts.map((start) => [...data.slice(start, start + 3)]);
}"""
COLOURS = {"a": (0, 114, 178), "b": (230, 149, 0), "detached": (180, 188, 201), "ink": (20, 27, 38)}


def settle(page):
    """Wait until every run has finished."""
    expect(page.locator("#comparison tbody tr").first).to_be_visible()
    expect(page.locator("#busy")).to_be_empty()
    expect(page.locator("#comparison progress:visible")).to_have_count(0)


def choose(page, name):
    page.click("#choose-network")
    page.click("#picker-tab [value=examples]")
    page.click(f"#picker-examples [value={name}]")
    expect(page.locator("#picker")).to_be_hidden()


def drawn(page, graph="graph"):
    """For each node, the name of the colour on screen at its centre."""
    page.wait_for_function(f"document.getElementById('{graph}')._cyreg.cy.edges().length")
    page.wait_for_timeout(250)
    pixels = np.array(page.evaluate(_PIXELS, graph))
    distances = [np.abs(pixels - colour).sum(axis=1) for colour in COLOURS.values()]
    return np.array(list(COLOURS))[np.argmin(distances, axis=0)]


def node_positions(page, graph="graph"):
    return page.evaluate(f"document.getElementById('{graph}')._cyreg.cy.nodes().map(n => n.renderedPosition())")


def click_node(page, number, graph="graph"):
    page.wait_for_timeout(300)  # Cytoscape reads two quick clicks as a double click.
    page.locator(f"#{graph}").click(position=node_positions(page, graph)[number])


def traces(page, chart="curves"):
    """The x and y values of each named curve."""
    page.wait_for_timeout(250)
    data = page.evaluate(f"document.querySelector('#{chart} .js-plotly-plot').data")
    return {trace["name"]: (trace["x"], trace["y"]) for trace in data if "name" in trace}


def row(page, strategy):
    return page.locator(f"#comparison [data-strategy={strategy}]")


def find(page, name):
    page.fill("#find", name)
    page.keyboard.press("Enter")


def upload(page, path):
    page.click("#choose-network")
    page.click("#picker-tab [value=file]")
    page.set_input_files("#network-file", path)


def export(page, name):
    page.click("#open-export")
    with page.expect_download() as download:
        page.click(f"#export-{name}")
    return Path(download.value.path())
