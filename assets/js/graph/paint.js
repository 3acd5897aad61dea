// Nodes and edges painted on a canvas, for networks too large to restyle in Cytoscape at each step.
import { channels, colours, isSquare } from "./colours.js";
import { DETACHED, FIRST_GROUP, FIRST_PIECE, GROUP_COLOURS, REMOVED, UNSUPPLIED } from "../model/shades.js";
import { densities, opacity } from "./fading.js";
import { Raster } from "./raster.js";

/** @param {number} shade */
export function sizeOf(shade) {
  if (shade === DETACHED) return 0.75;
  if (shade >= FIRST_PIECE && shade < FIRST_GROUP) return 0.85;
  return isSquare(shade) ? 0.9 : 1;
}

/**
 * A one-way link can lead from a node without supply to one that has it, and carries nothing.
 * @param {number} a
 * @param {number} b
 */
export function edgeShade(a, b) {
  const [low, high] = a < b ? [a, b] : [b, a];
  if (low >= FIRST_GROUP && low >> 1 !== high >> 1) return FIRST_GROUP + 2 * GROUP_COLOURS; // Between two groups.
  return low !== REMOVED && high === UNSUPPLIED ? high : low;
}

/**
 * @param {Pen} context
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {number} shade
 */
export function nodeShape(context, x, y, radius, shade) {
  const size = radius * sizeOf(shade);
  context.beginPath();
  if (isSquare(shade)) context.rect(x - size, y - size, 2 * size, 2 * size);
  else context.arc(x, y, size, 0, 2 * Math.PI);
  context.fill();
}

// Above this many pixels of line, a graphics card wins if there is one.
const MOST_RASTERED = 3e6;
/** @type {WeakMap<Pen, Raster>} */
const rasters = new WeakMap();

/**
 * @typedef {Projection & {edges: Int32Array, radii: Float32Array | null, edgesByShade: number[][], nodesByShade: number[][],
 *   widthOf: (edge: number) => number, fade: (edge: number) => number}} Sorted What is in view, by shade.
 */

/**
 * @param {Pen} context
 * @param {Projection} scene
 */
export function paintShapes(context, scene) {
  const { network, frame, shades, xy, inView, visible, radius, width, height } = scene;
  const [{ edges }, { linksLeft, widths }] = [network, frame];
  const palette = colours();
  /** @type {number[][]} */
  const edgesByShade = palette.edges.map(() => []);
  let length = 0;
  for (let end = 0; end < edges.length; end += 2) {
    const a = edges[end];
    const b = edges[end + 1];
    if (!linksLeft[end >> 1] || (!inView[a] && !inView[b] && !mayCross(xy, a, b, width, height))) continue;
    edgesByShade[edgeShade(shades[a], shades[b])].push(end >> 1);
    length += Math.min(Math.abs(xy[2 * a] - xy[2 * b]) + Math.abs(xy[2 * a + 1] - xy[2 * b + 1]), width);
  }
  /** @type {number[][]} */
  const nodesByShade = palette.nodes.map(() => []);
  for (const node of visible) nodesByShade[shades[node]].push(node);
  edgesByShade[REMOVED] = nodesByShade[REMOVED] = [];
  const thickness = Math.max(1, radius / 2.5);
  const paint = length * thickness * scene.ratio ** 2 > MOST_RASTERED ? withPaths : withPixels;
  const crowding = densities(network);
  const fade = (/** @type {number} */ edge) => opacity(crowding[edge], thickness / scene.zoom);
  const widthOf = (/** @type {number} */ edge) => thickness * (widths?.[edge] ?? 1);
  paint(context, { ...scene, edges, radii: frame.radii, edgesByShade, nodesByShade, widthOf, fade });
}

/**
 * @param {Pen} context
 * @param {Sorted} scene
 */
function withPaths(context, { edges, fade, edgesByShade, nodesByShade, xy, radius, radii, widthOf }) {
  edgesByShade.forEach((listed, shade) => {
    context.strokeStyle = colours().edges[shade];
    for (const edge of listed) {
      context.globalAlpha = fade(edge);
      context.lineWidth = widthOf(edge);
      strokePairs(context, xy, [edges[2 * edge], edges[2 * edge + 1]]);
    }
  });
  context.globalAlpha = 1;
  nodesByShade.forEach((nodes, shade) => {
    context.fillStyle = colours().nodes[shade];
    for (const node of nodes) nodeShape(context, xy[2 * node], xy[2 * node + 1], radius * (radii?.[node] ?? 1), shade);
  });
}

/**
 * @param {Pen} context
 * @param {Sorted} scene
 */
function withPixels(
  context,
  { edges, fade, backdrop, ratio: scale, edgesByShade, nodesByShade, xy, radius, radii, widthOf },
) {
  const { width, height } = context.canvas;
  let raster = rasters.get(context);
  if (raster?.width !== width || raster.height !== height) rasters.set(context, (raster = new Raster(width, height)));
  if (backdrop.pixels) raster.pixels.set(backdrop.pixels);
  else raster.clear(channels(colours().card));
  edgesByShade.forEach((listed, shade) => {
    raster.use(channels(colours().edges[shade]));
    for (const edge of listed) {
      const a = 2 * edges[2 * edge];
      const b = 2 * edges[2 * edge + 1];
      raster.line(
        xy[a] * scale,
        xy[a + 1] * scale,
        xy[b] * scale,
        xy[b + 1] * scale,
        widthOf(edge) * scale,
        fade(edge),
      );
    }
  });
  nodesByShade.forEach((nodes, shade) => {
    raster.use(channels(colours().nodes[shade]));
    const size = radius * scale * sizeOf(shade);
    for (const node of nodes)
      raster.dot(xy[2 * node] * scale, xy[2 * node + 1] * scale, radii ? size * radii[node] : size, isSquare(shade));
  });
  context.putImageData(raster.image, 0, 0);
}

/**
 * @param {Values} xy
 * @param {number} a
 * @param {number} b
 * @param {number} width
 * @param {number} height
 */
function mayCross(xy, a, b, width, height) {
  const spans = (/** @type {number} */ axis, /** @type {number} */ size) => {
    const [p, q] = [xy[2 * a + axis], xy[2 * b + axis]];
    return Math.max(p, q) > 0 && Math.min(p, q) < size;
  };
  return spans(0, width) && spans(1, height);
}

/**
 * One path for each line: the rasteriser slows sharply on a path that holds many scattered shapes.
 * @param {Pen} context
 * @param {Values} xy
 * @param {Numbers} ends
 */
export function strokePairs(context, xy, ends) {
  for (let end = 0; end < ends.length; end += 2) {
    context.beginPath();
    context.moveTo(xy[2 * ends[end]], xy[2 * ends[end] + 1]);
    context.lineTo(xy[2 * ends[end + 1]], xy[2 * ends[end + 1] + 1]);
    context.stroke();
  }
}

/**
 * The reduced view: each node is a dot of pixels, and edges are left out.
 * @param {Pen} context
 * @param {Projection} scene
 */
export function paintDots(context, { shades, xy, visible, width, height }) {
  const [columns, rows] = [Math.ceil(width), Math.ceil(height)];
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  const packed = colours().nodes.map((colour) => new Uint32Array(Uint8Array.of(...channels(colour), 255).buffer)[0]);
  const wide = visible.length < 60000;
  for (const detachedPass of [true, false]) {
    for (const node of visible) {
      if (shades[node] === REMOVED || (shades[node] === DETACHED) !== detachedPass) continue;
      const [x, y] = [xy[2 * node] | 0, xy[2 * node + 1] | 0];
      if (x < 0 || y < 0 || x >= columns - 1 || y >= rows - 1) continue;
      const at = y * columns + x;
      pixels[at] = packed[shades[node]];
      if (wide) pixels[at + 1] = pixels[at + columns] = pixels[at + columns + 1] = pixels[at];
    }
  }
  const sheet = new OffscreenCanvas(columns, rows);
  sheet.getContext("2d")?.putImageData(image, 0, 0);
  context.drawImage(sheet, 0, 0);
}
