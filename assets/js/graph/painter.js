// Puts a frame on a canvas, for the page, the story, the report and the GIF alike.

import { Backdrop } from "./backdrop.js";
import { paintMarks } from "./marks.js";
import { paintDots, paintShapes } from "./paint.js";

export const DETAIL_UP_TO = { nodes: 10000, edges: 30000 };
const LINKS_UP_TO = { nodes: 30000, edges: 40000 }; // In view. So a sparse network keeps its links up to a city's size.
const EASING_MS = 600;

export const prefersStillness = () => matchMedia("(prefers-reduced-motion)").matches;

/**
 * @param {Float32Array} from
 * @param {Float32Array} to
 * @param {number} time From 0 to 1.
 */
export function eased(from, to, time) {
  const rest = (1 - time) ** 3;
  return to.map((value, i) => value + (from[i] - value) * rest);
}

/**
 * The zoom and pan that show these nodes, or all.
 * @param {Network} network
 * @param {{width: number, height: number, scale: number, topMargin: number}} box
 * @param {number[]} [nodes]
 * @param {Float32Array} [places]
 */
export function viewportFor(network, { width, height, scale, topMargin }, nodes, places = network.places) {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const node of nodes ?? network.ids.keys()) {
    [left, right] = [Math.min(left, places[2 * node]), Math.max(right, places[2 * node])];
    [top, bottom] = [Math.min(top, places[2 * node + 1]), Math.max(bottom, places[2 * node + 1])];
  }
  const roomy = nodes || network.size <= 300;
  const margin = Math.min(roomy ? 44 + 40 * (scale - 1) : 18, width / 11);
  const above = roomy || network.located ? margin + topMargin : 24;
  const least = 3000 / Math.sqrt(network.size + 25) / 2;
  const zoom = Math.min(
    Math.max(width - 2 * margin, 20) / Math.max(right - left, least),
    Math.max(height - margin - above, 20) / Math.max(bottom - top, least),
  );
  const pan = { x: (width - zoom * (left + right)) / 2, y: (height + above - margin - zoom * (top + bottom)) / 2 };
  return { zoom, pan };
}

export class Painter {
  /** @param {(() => void) | null} again Asks for another painting soon. Without it, nodes jump to new places. */
  constructor(again) {
    this.again = again;
    this.canvas = Object.assign(document.createElement("canvas"), { className: "layer", ariaHidden: "true" });
    this.backdrop = new Backdrop();
    this.began = -Infinity;
    /** @type {Float32Array} */
    this.places = this.from = this.to = this.map = this.xy = new Float32Array(0);
    this.inView = new Uint8Array(0);
    this.visible = new Int32Array(0);
  }

  /**
   * @param {Network} network
   * @param {Frame} frame
   */
  aim(network, frame) {
    const to = frame.places ?? network.places;
    const sameMap = this.map === network.places;
    if (!sameMap) {
      const { size, places } = network;
      Object.assign(this, {
        map: places,
        xy: new Float32Array(2 * size),
        inView: new Uint8Array(size),
        visible: new Int32Array(size),
      });
    }
    if (sameMap && (to === this.to || to.every((value, i) => value === this.to[i]))) return;
    const eases = sameMap && this.again && network.size <= DETAIL_UP_TO.nodes && !prefersStillness();
    Object.assign(this, {
      to,
      from: this.places,
      places: eases ? this.places : to,
      began: eases ? performance.now() : -Infinity,
    });
  }

  /**
   * @param {Network} network
   * @param {Frame} frame
   * @param {Viewport & {fitZoom: number, scale: number}} viewport
   * @returns {Projection}
   */
  project(network, frame, { zoom, pan, width, height, ratio, fitZoom, scale }) {
    const time = (performance.now() - this.began) / EASING_MS;
    const places = (this.places = time < 1 ? eased(this.from, this.to, time) : this.to);
    if (time < 1) this.again?.();
    const { xy, inView } = this;
    let count = 0;
    for (let node = 0; node < network.size; node++) {
      const x = (xy[2 * node] = places[2 * node] * zoom + pan.x);
      const y = (xy[2 * node + 1] = places[2 * node + 1] * zoom + pan.y);
      inView[node] = x > -8 && y > -8 && x < width + 8 && y < height + 8 ? 1 : 0;
      if (inView[node]) this.visible[count++] = node;
    }
    const room = Math.sqrt((width * height) / network.size) * (zoom / fitZoom) ** 0.6;
    const radius = Math.max(width < 500 ? 0.9 : 1.4, Math.min(9 * scale, 0.5 * room ** 0.56 * Math.sqrt(scale)));
    const [shades, visible, textSize] = [frame.shades ?? frame.kinds, this.visible.subarray(0, count), 12 * scale];
    return {
      network,
      frame,
      shades,
      xy,
      inView,
      visible,
      radius,
      width,
      height,
      zoom,
      pan,
      ratio,
      textSize,
      backdrop: this.backdrop,
    };
  }

  /**
   * @param {Network} network
   * @param {Frame} frame
   * @param {Viewport & {fitZoom: number, scale: number}} viewport
   * @param {boolean} onlyMarks Cytoscape draws the nodes and edges.
   */
  paint(network, frame, viewport, onlyMarks) {
    const scene = this.project(network, frame, viewport);
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    const [width, height] = [scene.width, scene.height].map((length) => Math.round(length * scene.ratio));
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    // A map under nodes that have moved would put them in the wrong place.
    this.backdrop.paint(this.places === network.places ? network.basemap : null, viewport);
    context.reset();
    context.scale(scene.ratio, scene.ratio);
    const reduced = !onlyMarks && isCrowded(scene);
    if (!onlyMarks) (reduced ? paintDots : paintShapes)(context, scene);
    paintMarks(context, scene);
    return { ...scene, reduced };
  }
}

/** @param {{network: Network, visible: Int32Array}} scene */
function isCrowded({ network, visible }) {
  if (visible.length > LINKS_UP_TO.nodes) return true;
  return visible.reduce((ends, node) => ends + network.degree(node), 0) > 2 * LINKS_UP_TO.edges;
}
