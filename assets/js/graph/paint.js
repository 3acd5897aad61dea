// Nodes and edges painted on a canvas, for networks too large to restyle in Cytoscape at each step.
import { channels, colours, isSquare } from "./colours.js";
import { DETACHED, REMOVED } from "../model/frame.js";

export function nodeShape(context, x, y, radius, shade) {
  context.beginPath();
  if (isSquare(shade)) context.rect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
  else context.arc(x, y, shade === DETACHED ? 0.75 * radius : radius, 0, 2 * Math.PI);
  context.fill();
}

/** `scene` has the network, its `shades`, screen coordinates `xy`, which nodes are `inView`, and the node `radius`. */
export function paintShapes(context, { network: { edges }, shades, xy, inView, visible, radius, width, height }) {
  const palette = colours();
  const edgesByShade = palette.edges.map(() => []);
  for (let end = 0; end < edges.length; end += 2) {
    const [a, b] = [edges[end], edges[end + 1]];
    if (inView[a] || inView[b] || mayCross(xy, a, b, width, height))
      edgesByShade[Math.min(shades[a], shades[b])].push(a, b);
  }
  context.lineWidth = Math.max(1, radius / 2.5);
  edgesByShade.forEach((ends, shade) => {
    context.strokeStyle = palette.edges[shade];
    if (shade !== REMOVED) strokePairs(context, xy, ends);
  });
  const nodesByShade = palette.nodes.map(() => []);
  for (const node of visible) nodesByShade[shades[node]].push(node);
  nodesByShade.forEach((nodes, shade) => {
    context.fillStyle = palette.nodes[shade];
    if (shade !== REMOVED) for (const node of nodes) nodeShape(context, xy[2 * node], xy[2 * node + 1], radius, shade);
  });
}

function mayCross(xy, a, b, width, height) {
  const spans = (axis, size) => {
    const [p, q] = [xy[2 * a + axis], xy[2 * b + axis]];
    return Math.max(p, q) > 0 && Math.min(p, q) < size;
  };
  return spans(0, width) && spans(1, height);
}

/** One path for each line: the rasteriser slows sharply on a path that holds many scattered shapes. */
export function strokePairs(context, xy, ends) {
  for (let end = 0; end < ends.length; end += 2) {
    context.beginPath();
    context.moveTo(xy[2 * ends[end]], xy[2 * ends[end] + 1]);
    context.lineTo(xy[2 * ends[end + 1]], xy[2 * ends[end + 1] + 1]);
    context.stroke();
  }
}

/** The reduced view: each node is a dot of pixels, and edges are left out. */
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
  sheet.getContext("2d").putImageData(image, 0, 0);
  context.drawImage(sheet, 0, 0);
}
