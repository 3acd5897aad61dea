// Nodes and edges as Cytoscape elements.
import { colours, isSquare } from "./colours.js";
import { DETACHED, REMOVED } from "../model/frame.js";

const KIND_CLASSES = ["removed", "detached", "side-a", "side-b"];
const classOf = (shade) => KIND_CLASSES[shade] ?? `shade-${shade}`;

export class Elements {
  /** If not `drawn`, the elements are transparent, because restyling thousands of them takes half a second. */
  constructor(cy, network, drawn) {
    Object.assign(this, { cy, network, drawn, styledFor: null });
    const { places, edges } = network;
    this.style(1, 1);
    // An edge with the id of a node would vanish, hence the prefixes.
    this.nodes = cy.add(
      network.labels.map((label, node) => ({
        data: { id: `n${node}`, label },
        position: { x: places[2 * node], y: places[2 * node + 1] },
      })),
    );
    this.edges = cy.add(
      Array.from({ length: network.edgeCount }, (_, edge) => ({
        data: { id: `e${edge}`, source: `n${edges[2 * edge]}`, target: `n${edges[2 * edge + 1]}` },
      })),
    );
    this.nodes.panify();
    this.shades = new Int16Array(network.size).fill(-1);
  }

  show(shades) {
    if (!this.drawn) return;
    const { edges } = this.network;
    const changed = (node) => shades[node] !== this.shades[node];
    this.cy.batch(() => {
      this.nodes.forEach((element, node) => {
        if (changed(node)) element.classes(classOf(shades[node]));
      });
      this.edges.forEach((element, edge) => {
        const [a, b] = [edges[2 * edge], edges[2 * edge + 1]];
        if (changed(a) || changed(b)) element.classes(classOf(Math.min(shades[a], shades[b])));
      });
    });
    this.shades.set(shades);
  }

  /** Sizes are given on screen, so they are set again when the zoom has changed enough to show. */
  style(radius, zoom) {
    const palette = colours();
    const size = (2 * radius) / zoom;
    const last = this.styledFor;
    if (last && (!this.drawn || (last.palette === palette && Math.abs(Math.log(size / last.size)) < 0.12))) return;
    this.styledFor = { palette, size };
    const rules = [
      { selector: "core", style: { "active-bg-opacity": 0 } },
      { selector: "node, edge", style: { events: "no" } },
      { selector: "node", style: { width: size, height: size, opacity: this.drawn ? 1 : 0 } },
      {
        selector: "edge",
        style: { width: Math.min(size / 5, 2 / zoom), "curve-style": "haystack", "haystack-radius": 0 },
      },
    ];
    const byShade = palette.nodes.flatMap((colour, shade) => {
      const width = size * (shade === DETACHED ? 0.75 : isSquare(shade) ? 0.9 : 1);
      const shape = isSquare(shade) ? "rectangle" : "ellipse";
      return [
        { selector: `node.${classOf(shade)}`, style: { "background-color": colour, shape, width, height: width } },
        { selector: `edge.${classOf(shade)}`, style: { "line-color": palette.edges[shade] } },
      ];
    });
    const hidden = { selector: this.drawn ? `.${classOf(REMOVED)}` : "edge", style: { display: "none" } };
    this.cy.style([...rules, ...(this.drawn ? byShade : []), hidden]);
  }
}
