"""Makes the images in docs/images, and the examples' small pictures, from the running page."""

import base64
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import export, settle
from tests.serving import launch_chromium, served
from weaklink.core.datasets import DATASETS

IMAGES, EXAMPLES = Path(__file__).parents[1] / "docs" / "images", Path(__file__).parents[1] / "assets" / "examples"
STORM_RADIUS = 20  # Small enough to show that most of the loss lies beyond the circle.
_SMALL_PICTURE = """async (key) => {
  const names = ["lib/api", "model/network", "model/frame", "graph/painter", "graph/picture"];
  const page = Object.assign({}, ...(await Promise.all(names.map((name) => import(`./assets/js/${name}.js`)))));
  const network = page.Network.fromPayload(await page.call("network", { network: key }));
  if (network.hasBasemap) network.basemap = await page.call("basemap", { network: key });
  network.labels = network.labels.map(() => "");
  const [painter, width] = [new page.Painter(null), network.size > 300 ? 480 : 240];
  const box = { width, height: 0.75 * width, ratio: 1, scale: 1 };
  page.paintWhole(painter, network, page.deriveFrame(network), box);
  const sheet = Object.assign(document.createElement("canvas"), { width: 192, height: 144 });
  const context = Object.assign(sheet.getContext("2d"), { imageSmoothingQuality: "high" });
  for (const layer of [painter.backdrop.canvas, painter.canvas]) context.drawImage(layer, 0, 0, 192, 144);
  return sheet.toDataURL().split(",")[1];
}"""


def small_pictures(page):
    EXAMPLES.mkdir(exist_ok=True)
    for name in DATASETS:
        (EXAMPLES / f"{name}.png").write_bytes(base64.b64decode(page.evaluate(_SMALL_PICTURE, name)))


def main():
    expect.set_options(timeout=180_000)
    IMAGES.mkdir(exist_ok=True)
    with sync_playwright() as playwright, served() as server:
        page = launch_chromium(playwright).new_page(viewport={"width": 1440, "height": 900})

        def shoot(name):
            page.wait_for_timeout(1500)
            page.screenshot(path=IMAGES / f"{name}.png")

        page.goto(f"{server.link}?step=9")
        settle(page)
        expect(page.locator("#verdict")).to_have_attribute("aria-busy", "false")
        shoot("explore")
        (IMAGES / "curves.png").write_bytes(export(page, "curves-png").read_bytes())
        page.select_option("#shown", "optimized")
        (IMAGES / "attack.gif").write_bytes(export(page, "animation-gif").read_bytes())
        small_pictures(page)
        page.goto(f"{server.link}?network=water-net6&strategy=optimized&step=9")
        settle(page)
        expect(page.locator("#verdict")).to_have_attribute("aria-busy", "false")
        shoot("supply")
        page.goto(f'{server.link}?network=water-net6&event={{"circle":[0,0,{STORM_RADIUS}]}}')
        settle(page)
        page.click("#detail-tab [value=whatif]")
        page.click("#worst-place")
        expect(page.locator("#event-note")).to_contain_text("worse")
        shoot("storm")
        page.goto(f"{server.link}?network=europe-backbone")
        settle(page)
        expect(page.locator("#verdict")).to_have_attribute("aria-busy", "false")
        page.click("#present")
        page.get_by_role("button", name="The worst few").click()
        page.wait_for_timeout(2000)
        shoot("story")
        page.goto(f"{server.link}?view=learn&page=3")
        expect(page.locator("#lesson-text mjx-container").first).to_be_visible()
        shoot("learn")
        page.goto(f"{server.link}?network=germany50&view=defend")
        expect(page.locator("#network-title")).to_have_text("German backbone")
        page.fill("#defence-length", "350")
        page.click("#defence-start")
        expect(page.locator("#defence-plan table")).to_be_visible()
        shoot("defend")


if __name__ == "__main__":
    main()
