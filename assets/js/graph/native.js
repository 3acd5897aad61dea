// Nodes and edges as Cytoscape elements.
import { colours, isSquare } from "./colours.js";
import { REMOVED } from "../model/shades.js";
import { densities, opacity } from "./fading.js";
import { edgeShade, sizeOf } from "./paint.js";

const FIRST_RESULTS_MS = 2000;
const AT_ONCE_UP_TO = 300;
const KIND_CLASSES = ["removed", "detached", "side-a", "side-b"];
/** @param {number} shade */
const classOf = (shade) => KIND_CLASSES[shade] ?? `shade-${shade}`;

export class Elements {
  /**
   * If not `drawn`, the elements are transparent, because restyling thousands of them takes half a second.
   * @param {import("cytoscape").Core} cy
   * @param {Network} network
   * @param {boolean} drawn
   */
  constructor(cy, network, drawn) {
    this.cy = cy;
    this.network = network;
    this.drawn = drawn;
    /** @type {{palette: object, size: number} | null} */
    this.styledFor = null;
    this.shades = new Int16Array(network.size).fill(-1);
    this.style(1, 1);
    // Transparent elements can wait until the first results have been drawn.
    if (drawn || network.size <= AT_ONCE_UP_TO) this.add(0, Infinity);
    else this.timer = setTimeout(() => this.add(0, 2000), FIRST_RESULTS_MS);
  }

  /**
   * Adds the nodes and then the edges, in batches that leave the page responsive.
   * @param {number} from
   * @param {number} batch
   */
  add(from, batch) {
    const { size, edgeCount, labels, places, edges } = this.network;
    // An edge with the id of a node would vanish, hence the prefixes.
    const node = (/** @type {number} */ i) => ({
      data: { id: `n${i}`, label: labels[i] },
      position: { x: places[2 * i], y: places[2 * i + 1] },
    });
    const edge = (/** @type {number} */ i) => ({
      data: { id: `e${i}`, source: `n${edges[2 * i]}`, target: `n${edges[2 * i + 1]}` },
    });
    const to = Math.min(from + batch, size + edgeCount);
    this.cy.add(
      Array.from({ length: to - from }, (_, i) => (from + i < size ? node(from + i) : edge(from + i - size))),
    );
    if (to < size + edgeCount) this.timer = setTimeout(() => this.add(to, batch), 30);
  }

  remove() {
    clearTimeout(this.timer);
    this.cy.elements().remove();
  }

  /** @param {Uint8Array} shades */
  show(shades) {
    if (!this.drawn) return;
    const { edges } = this.network;
    const changed = (/** @type {number} */ node) => shades[node] !== this.shades[node];
    this.cy.batch(() => {
      this.cy.nodes().forEach((element, node) => {
        if (changed(node)) element.classes(classOf(shades[node]));
      });
      this.cy.edges().forEach((element, edge) => {
        const [a, b] = [edges[2 * edge], edges[2 * edge + 1]];
        if (changed(a) || changed(b)) element.classes(classOf(edgeShade(shades[a], shades[b])));
      });
    });
    this.shades.set(shades);
  }

  /**
   * Sizes are given on screen, so they are set again when the zoom has changed enough to show.
   * @param {number} radius
   * @param {number} zoom
   */
  style(radius, zoom) {
    const palette = colours();
    const size = (2 * radius) / zoom;
    const last = this.styledFor;
    if (last && (!this.drawn || (last.palette === palette && Math.abs(Math.log(size / last.size)) < 0.12))) return;
    this.styledFor = { palette, size };
    const thickness = Math.min(size / 5, 2 / zoom);
    const fade = (/** @type {import("cytoscape").EdgeSingular} */ edge) =>
      opacity(densities(this.network)[Number(edge.id().slice(1))], thickness);
    const rules = [
      { selector: "core", style: { "active-bg-opacity": 0 } },
      { selector: "node, edge", style: { events: "no" } },
      { selector: "node", style: { width: size, height: size, opacity: this.drawn ? 1 : 0 } },
      {
        selector: "edge",
        style: {
          width: thickness,
          "line-opacity": this.drawn ? fade : 1,
          "curve-style": "haystack",
          "haystack-radius": 0,
        },
      },
    ];
    const byShade = palette.nodes.flatMap((colour, shade) => {
      const width = size * sizeOf(shade);
      const shape = isSquare(shade) ? "rectangle" : "ellipse";
      return [
        { selector: `node.${classOf(shade)}`, style: { "background-color": colour, shape, width, height: width } },
        { selector: `edge.${classOf(shade)}`, style: { "line-color": palette.edges[shade] } },
      ];
    });
    const hidden = { selector: this.drawn ? `.${classOf(REMOVED)}` : "edge", style: { display: "none" } };
    this.cy.style(
      /** @type {import("cytoscape").StylesheetStyle[]} */ ([...rules, ...(this.drawn ? byShade : []), hidden]),
    );
  }
}
