// A graph on screen. Cytoscape holds the elements and the viewport; a canvas above it follows pan and zoom.
import { byId, el, fill, penOf, until } from "../lib/dom.js";
import { colours } from "./colours.js";
import { Elements } from "./native.js";
import { DETAIL_UP_TO, Painter, prefersStillness, viewportFor } from "./painter.js";

const NATIVE_UP_TO = { nodes: 1000, edges: 3000 };
const LINK_REACH = 7; // Pixels.
const REDUCED_NOTE =
  "Reduced view: nodes are dots and only cut links are drawn. Zoom in for detail.\nAll numbers are for the whole network.";

/**
 * @param {Network} network
 * @param {{nodes: number, edges: number}} limit
 */
const isWithin = (network, limit) => network.size <= limit.nodes && network.edgeCount <= limit.edges;

/**
 * @typedef {{zoomRange(least: number, most: number): void}} ZoomRange Cytoscape has it, and its types leave it out.
 * @typedef {object} Options
 * @property {(item: number | null, place: Point) => void} [onPick]
 * @property {(item: number | null) => void} [onHover]
 * @property {number} [topMargin]
 * @property {number} [scale] Of marks and names.
 */

export class GraphView {
  /** @type {GraphView[]} */
  static all = [];

  static onScreen() {
    return GraphView.all.filter((view) => view.pane.clientWidth);
  }

  /**
   * @param {string} id
   * @param {Options} options
   */
  static async mount(id, options = {}) {
    return new GraphView(id, await until(() => byId(id)?._cyreg?.cy), options);
  }

  /**
   * @param {string} id
   * @param {import("cytoscape").Core} cy
   * @param {Options} options
   */
  constructor(id, cy, { onPick = () => {}, onHover = () => {}, topMargin = 30, scale = 1 }) {
    this.cy = cy;
    this.onHover = onHover;
    this.topMargin = topMargin;
    this.scale = scale;
    /** @type {Network} Like the frame, it is null until the first `show`. */
    this.network = /** @type {never} */ (null);
    /** @type {Frame} */
    this.frame = /** @type {never} */ (null);
    /** @type {GraphView | null} The view whose pan and zoom this one follows. */
    this.leader = null;
    /** @type {unknown[]} What its owner last derived a frame from. */
    this.inputs = [];
    this.caption = "";
    this.afterPainting = () => {};
    this.fitted = true;
    this.fitZoom = 1;
    this.plain = false;
    this.native = false;
    this.pending = 0;
    this.justPainted = 0;
    GraphView.all.push(this);
    this.pane = byId(`${id}-pane`);
    this.painter = new Painter(() => this.redraw());
    this.captionBox = el("div.caption");
    this.pane.prepend(this.painter.backdrop.canvas);
    this.pane.append(this.painter.canvas, this.captionBox);
    // dash-cytoscape would copy every element and viewport change into Dash's store.
    cy.off("add remove dragfree resize viewport minMaxZoomChange");
    cy.on("viewport", () => this.redraw());
    cy.on("dragpan scrollzoom pinchzoom", () => (this.fitted = false));
    cy.on("tap", (event) => onPick(this.itemAt(event.renderedPosition), event.position));
    this.pane.onpointermove = (event) => event.buttons || this.hover({ x: event.offsetX, y: event.offsetY });
    new ResizeObserver(() => this.resize()).observe(this.pane);
  }

  /**
   * @param {Network} network
   * @param {Frame} frame
   */
  show(network, frame) {
    const sameMap = this.network?.places === network.places;
    // Cytoscape draws only the plain case: equal nodes and links in their places, and every link between those that are left.
    this.painter.aim(network, frame);
    const isEven = !frame.radii && !frame.widths;
    const plain =
      isEven && !frame.ofLinks && !frame.hasLostLinks && !frame.places && this.painter.places === network.places;
    const fresh = this.network !== network || (this.plain !== plain && isWithin(network, NATIVE_UP_TO));
    Object.assign(this, { network, frame, plain });
    if (fresh) {
      this.load();
      if (!sameMap) this.fit();
    }
    this.elements?.show(this.shades);
    this.paintNow();
  }

  get xy() {
    return this.painter.xy;
  }

  get shades() {
    return this.frame.shades ?? this.frame.kinds;
  }

  load() {
    const { network, cy } = this;
    this.elements?.remove();
    this.native = this.plain && isWithin(network, NATIVE_UP_TO);
    this.elements = isWithin(network, DETAIL_UP_TO) ? new Elements(cy, network, this.native) : null;
  }

  resize() {
    if (!this.pane.clientWidth) return;
    this.cy.resize();
    if (this.network && (this.fitted || this.leader)) this.fit();
    this.redraw();
  }

  /** @param {number[]} [nodes] The viewport shows these, or all. */
  viewportFor(nodes) {
    const box = {
      width: this.pane.clientWidth || 800,
      height: this.pane.clientHeight || 600,
      scale: this.scale,
      topMargin: this.topMargin,
    };
    return viewportFor(this.network, box, nodes, nodes && this.frame.places);
  }

  fit() {
    const viewport = this.viewportFor();
    this.fitZoom = viewport.zoom;
    this.fitted = true;
    this.cy.stop();
    /** @type {import("cytoscape").Core & ZoomRange} */ (this.cy).zoomRange(viewport.zoom / 3, viewport.zoom * 3000);
    const leading = this.leader?.cy;
    this.cy.viewport(leading ? { zoom: leading.zoom(), pan: { ...leading.pan() } } : viewport);
  }

  /** @param {number[]} items */
  focus(items) {
    if (!items.length) return;
    const nodes = items.flatMap((item) => this.network.nodesOf(item));
    this.fitted = false;
    const still = this.network.size > DETAIL_UP_TO.nodes || prefersStillness();
    if (still) this.cy.viewport(this.viewportFor(nodes));
    else this.cy.stop().animate(this.viewportFor(nodes), { duration: 250 });
  }

  /** @param {Point[]} places If some of these are out of sight, the whole network is shown. */
  bringIntoView(places) {
    const { x1, x2, y1, y2 } = this.cy.extent();
    if (places.some(({ x, y }) => x < x1 || x > x2 || y < y1 || y > y2)) this.fit();
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.fitted = false;
    const renderedPosition = { x: this.pane.clientWidth / 2, y: this.pane.clientHeight / 2 };
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  /**
   * Makes another view share this one's pan and zoom.
   * @param {GraphView} follower
   */
  link(follower) {
    follower.leader = this;
    let copying = false;
    for (const [from, to] of [
      [this, follower],
      [follower, this],
    ]) {
      from.cy.on("viewport", () => {
        if (copying || !from.pane.clientWidth || !to.pane.clientWidth) return;
        copying = true;
        to.cy.viewport({ zoom: from.cy.zoom(), pan: { ...from.cy.pan() } });
        copying = false;
      });
    }
    follower.cy.on("dragpan scrollzoom pinchzoom", () => (this.fitted = false));
  }

  /**
   * The node nearest to a point on screen, if one is within reach. Nodes can be too small to hit exactly.
   * @param {Point} point
   */
  nodeAt({ x, y }) {
    let nearest = null;
    let reach = ((this.scene?.radius ?? 0) + 8) ** 2;
    for (const node of this.scene?.visible ?? []) {
      const distance = (this.xy[2 * node] - x) ** 2 + (this.xy[2 * node + 1] - y) ** 2;
      if (distance < reach) [nearest, reach] = [node, distance];
    }
    return nearest;
  }

  /**
   * When links fail, the nearest link, unless the point is right on a node. Of twins, one that is left.
   * @param {Point} point
   */
  itemAt(point) {
    const node = this.nodeAt(point);
    if (!this.frame?.ofLinks || this.scene?.network !== this.network) return node;
    const { network, xy, frame, scene } = this;
    const radius = scene.radius * (frame.radii?.[node ?? 0] ?? 1);
    if (node !== null && Math.hypot(xy[2 * node] - point.x, xy[2 * node + 1] - point.y) < radius + 2) return node;
    let nearest = null;
    let reach = LINK_REACH ** 2;
    for (let edge = 0; edge < network.edgeCount; edge++) {
      const distance = squaredDistance(point, xy, network.edges[2 * edge], network.edges[2 * edge + 1]);
      if (distance < reach) [nearest, reach] = [edge, distance];
    }
    if (nearest === null) return node;
    const twins = network.linksOf(nearest);
    return twins.find((link) => !frame.removed.includes(link)) ?? twins[0];
  }

  /** @param {Point} point */
  hover(point) {
    if (this.scene?.network !== this.network) return;
    const node = this.itemAt(point);
    this.onHover(node);
    this.pane.style.cursor = node === null ? "grab" : "pointer";
    this.pane.title = node === null ? "" : this.network.labelOf(node);
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      if (this.frame && this.pane.clientWidth) this.paint();
    });
  }

  /** Uses the wait for the next frame, which a step would otherwise add to its own time. At most once a frame. */
  paintNow() {
    if (this.pending || this.justPainted || !this.pane.clientWidth) return this.redraw();
    this.justPainted = requestAnimationFrame(() => (this.justPainted = 0));
    return this.paint();
  }

  paint() {
    const { network, frame, cy, pane, fitZoom, scale } = this;
    const viewport = {
      zoom: cy.zoom(),
      pan: cy.pan(),
      width: pane.clientWidth,
      height: pane.clientHeight,
      ratio: devicePixelRatio,
      fitZoom,
      scale,
    };
    const scene = (this.scene = this.painter.paint(network, frame, viewport, this.native));
    if (this.native) this.elements?.style(scene.radius, cy.zoom());
    fill(this.captionBox, [this.caption, scene.reduced && REDUCED_NOTE].filter(Boolean).join("\n"));
    this.afterPainting();
  }

  /** Every layer as it is on screen. `cy.png()` would leave out the painted one. */
  snapshot() {
    const { width, height } = this.painter.canvas;
    const sheet = el("canvas", { width, height });
    const context = penOf(sheet);
    context.fillStyle = colours().card;
    context.fillRect(0, 0, sheet.width, sheet.height);
    for (const layer of this.pane.querySelectorAll("canvas")) context.drawImage(layer, 0, 0, sheet.width, sheet.height);
    return sheet;
  }
}

/**
 * From a point to the line between two nodes.
 * @param {Point} point
 * @param {Values} xy
 * @param {number} a
 * @param {number} b
 */
function squaredDistance({ x, y }, xy, a, b) {
  const [dx, dy, fromX, fromY] = [
    xy[2 * b] - xy[2 * a],
    xy[2 * b + 1] - xy[2 * a + 1],
    x - xy[2 * a],
    y - xy[2 * a + 1],
  ];
  const along = Math.max(0, Math.min(1, (fromX * dx + fromY * dy) / (dx * dx + dy * dy || 1)));
  return (fromX - along * dx) ** 2 + (fromY - along * dy) ** 2;
}
