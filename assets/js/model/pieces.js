// Telling the detached pieces apart: by colours that they keep from step to step, and by pulling them away.

import { DETACHED, FIRST_PIECE, PIECE_COLOURS } from "./shades.js";

/**
 * @typedef {{born: number, keeper: number, size: number, first: number, x: number, y: number, shade: number}} Line
 *   A piece, and after each split its largest part. `keeper` is a node that stays in it to the end.
 */

const PULL = 0.9; // A piece moves outwards by this much of its distance from the centre.
const [CROWDED, SPREADING_ROUNDS, MOST_SPREAD] = [1.5, 30, 60]; // Pieces closer than this many spreads push apart.

/** @param {Network} network Smaller pieces stay grey. */
const leastColoured = ({ size }) => Math.max(3, size / 200);

/** @type {WeakMap<object, {network: Network, lines: Line[]}>} */
const known = new WeakMap();

/**
 * Puts the removals back in reverse. A line's colour depends only on the steps before it, so it holds while a run grows.
 * @param {Network} network
 * @param {Int32Array} order
 */
function linesOf(network, order) {
  const cached = known.get(order);
  if (cached?.network === network) return cached.lines;
  const { size, edges, places } = network;
  const [parent, keeper, first] = [0, 1, 2].map(() => Int32Array.from({ length: size }, (_, node) => node));
  const [sizes, sums, linksLeft] = [new Int32Array(size).fill(1), Float64Array.from(places), network.linksOn.slice()];
  const gone = new Uint8Array(size);
  for (const item of order) {
    if (network.isLink(item)) linksLeft[network.edgeOf(item)]--;
    else gone[item] = 1;
  }
  /** @param {number} node */
  const find = (node) => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  /** @type {(heir: number, other: number) => void} */
  const join = (heir, other) => {
    if (heir === other) return;
    [parent[other], first[heir]] = [heir, Math.min(first[heir], first[other])];
    sizes[heir] += sizes[other];
    for (const axis of [0, 1]) sums[2 * heir + axis] += sums[2 * other + axis];
  };
  /** @type {Line[]} */
  const lines = [];
  /** @type {(root: number, born: number) => void} */
  const begin = (root, born) => {
    const [x, y] = [sums[2 * root] / sizes[root], sums[2 * root + 1] / sizes[root]];
    if (sizes[root] >= leastColoured(network))
      lines.push({ born, keeper: keeper[root], size: sizes[root], first: first[root], x, y, shade: 0 });
  };
  for (let end = 0; end < edges.length; end += 2) {
    if (linksLeft[end >> 1] && !gone[edges[end]] && !gone[edges[end + 1]]) join(find(edges[end]), find(edges[end + 1]));
  }
  for (let step = order.length; step > 0; step--) {
    const item = order[step - 1];
    const around = network.isLink(item) ? network.nodesOf(item) : [...network.neighbours(item)];
    const roots = new Set(around.filter((node) => !gone[node]).map(find));
    const [heir = item, ...others] = [...roots].sort((a, b) => sizes[b] - sizes[a] || first[a] - first[b]);
    for (const root of others) begin(root, step);
    for (const root of network.isLink(item) ? others : [...others, item]) join(heir, root);
    if (!network.isLink(item)) gone[item] = 0;
  }
  for (let node = 0; node < size; node++) if (parent[node] === node) begin(node, 0);
  lines.sort((a, b) => a.born - b.born || b.size - a.size || a.first - b.first);
  // Each takes the colour that is farthest away.
  lines.forEach((line, place) => {
    const nearest = Array(PIECE_COLOURS).fill(Infinity);
    for (const { x, y, shade } of lines.slice(0, place))
      nearest[shade - FIRST_PIECE] = Math.min(nearest[shade - FIRST_PIECE], Math.hypot(x - line.x, y - line.y));
    line.shade = FIRST_PIECE + nearest.indexOf(Math.max(...nearest));
  });
  known.set(order, { network, lines });
  return lines;
}

/**
 * The frame's kinds, with a colour for each of the larger detached pieces.
 * @param {Network} network
 * @param {Frame} frame
 * @param {Int32Array} order The whole run that the frame is a step of.
 */
export function pieceShades(network, { kinds, component, sizes, removed }, order) {
  const least = leastColoured(network);
  if (sizes.filter((size) => size >= least).length < 2) return kinds;
  const shadeOf = new Uint8Array(sizes.length).fill(DETACHED);
  for (const { born, keeper, shade } of linesOf(network, order))
    if (born <= removed.length && sizes[component[keeper]] >= least) shadeOf[component[keeper]] = shade;
  const shades = kinds.slice();
  for (let node = 0; node < kinds.length; node++) if (kinds[node] === DETACHED) shades[node] = shadeOf[component[node]];
  return shades;
}

/**
 * An exploded view, scaled back into the drawing's own box. Scraps and removed nodes go with the piece beside them.
 * @param {Network} network
 * @param {Frame} frame
 */
export function pulledApart(network, { component, sizes }) {
  const { size, places, starts, adjacent } = network;
  const large = [...sizes.keys()].filter((label) => sizes[label] >= Math.min(leastColoured(network), size / 20));
  if (large.length < 2) return places;
  const pieces = new Map(large.map((label) => [label, { size: sizes[label], x: 0, y: 0, spread: 0, dx: 0, dy: 0 }]));
  const pieceOf = Array.from(component, (label) => pieces.get(label));
  /** @type {typeof pieceOf} */
  const hosts = Array(sizes.length);
  const queue = [...pieceOf.keys()].filter((node) => pieceOf[node]);
  for (const node of queue) {
    const [piece, x, y] = [
      /** @type {NonNullable<typeof pieceOf[0]>} */ (pieceOf[node]),
      places[2 * node],
      places[2 * node + 1],
    ];
    piece.x += x / piece.size;
    piece.y += y / piece.size;
    piece.spread += (x * x + y * y) / piece.size;
  }
  for (const piece of pieces.values()) {
    piece.spread = Math.sqrt(Math.max(piece.spread - piece.x ** 2 - piece.y ** 2, 0));
    [piece.dx, piece.dy] = [PULL * piece.x, PULL * piece.y];
  }
  spread([...pieces.values()].sort((a, b) => b.size - a.size).slice(0, MOST_SPREAD));
  for (const node of queue) {
    for (let entry = starts[node]; entry < starts[node + 1]; entry++) {
      const [other, label] = [adjacent[entry], component[adjacent[entry]]];
      if (pieceOf[other]) continue;
      pieceOf[other] = label < 0 ? pieceOf[node] : (hosts[label] ??= pieceOf[node]);
      queue.push(other);
    }
  }
  const moved = places.map((value, i) => {
    const piece = pieceOf[i >> 1];
    return value + (piece ? (i & 1 ? piece.dy : piece.dx) : PULL * value);
  });
  const [box, now] = [places, moved].map(boxOf);
  const scale = Math.min(
    1,
    ...[0, 1].map((axis) => Math.max(box.spans[axis], box.spans[1 - axis] / 4) / now.spans[axis]),
  );
  return moved.map((value, i) => (value - now.middles[i & 1]) * scale + box.middles[i & 1]);
}

/** @param {{size: number, x: number, y: number, spread: number, dx: number, dy: number}[]} pieces Those that lie on each other. */
function spread(pieces) {
  for (let round = 0; round < SPREADING_ROUNDS; round++) {
    pieces.forEach((a, place) => {
      for (let other = 0; other < place; other++) {
        const b = pieces[other];
        const [x, y] = [a.x + a.dx - b.x - b.dx || 1e-3, a.y + a.dy - b.y - b.dy];
        const push = (CROWDED * (a.spread + b.spread)) / Math.sqrt(x * x + y * y) - 1;
        if (push <= 0) continue;
        const share = b.size / (a.size + b.size);
        a.dx += (x * push * share) / 2;
        a.dy += (y * push * share) / 2;
        b.dx -= (x * push * (1 - share)) / 2;
        b.dy -= (y * push * (1 - share)) / 2;
      }
    });
  }
}

/** @param {Float32Array} places */
function boxOf(places) {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (let i = 0; i < places.length; i++) {
    low[i & 1] = Math.min(low[i & 1], places[i]);
    high[i & 1] = Math.max(high[i & 1], places[i]);
  }
  return {
    spans: [0, 1].map((axis) => high[axis] - low[axis]),
    middles: [0, 1].map((axis) => (low[axis] + high[axis]) / 2),
  };
}

/**
 * The frame, ready to be drawn.
 * @param {Network} network
 * @param {Frame} frame
 * @param {Int32Array} order
 * @param {boolean} apart
 */
export const withPieces = (network, frame, order, apart) => ({
  ...frame,
  shades: pieceShades(network, frame, order),
  places: apart ? pulledApart(network, frame) : undefined,
});
