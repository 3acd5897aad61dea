// What a step looks like, derived from the removals so far. Nothing per node is ever stored for a step.
import { plainMeasure } from "./measures/index.js";
import { REMOVED, SIDE_A, SIDE_B } from "./shades.js";

/** @type {Int32Array} */
const NONE = new Int32Array(0);

/**
 * `cut.edges` holds pairs with the positive end first, which is enough to recover both sides.
 * `linksLeft` is for each edge, and is the network's own array until a link has failed.
 * @param {Network} network
 * @param {Int32Array} removed
 * @param {Pick<Cut, "edges" | "candidates"> | null} cut
 * @param {Model | null} model
 */
export function deriveFrame(network, removed = NONE, cut = null, model = null) {
  const hasLostLinks = removed.some((item) => network.isLink(item));
  const linksLeft = hasLostLinks ? network.linksOn.slice() : network.linksOn;
  for (const item of removed) if (network.isLink(item)) linksLeft[network.edgeOf(item)]--;
  const { component, sizes } = components(network, removed, linksLeft);
  let largest = 0;
  for (let label = 1; label < sizes.length; label++) if (sizes[label] > sizes[largest]) largest = label;
  const { measure = plainMeasure(network), radii = null, ofLinks = false } = model ?? {};
  const parts = { removed, linksLeft, component, sizes, largestLabel: largest };
  const look = measure.look(network, parts);
  const isThere = (/** @type {number} */ a, /** @type {number} */ b) =>
    network.edgesAt(a).some((edge, i) => linksLeft[edge] && network.neighbours(a)[i] === b);
  const wholeCut = cut?.edges ?? NONE;
  return {
    ...parts,
    ...look,
    largest: sizes[largest] ?? 0,
    sideB: wholeCut.length ? fillNegativeSide(network, look.kinds, wholeCut, linksLeft) : 0,
    ofLinks,
    hasLostLinks,
    cutEdges: ofLinks ? wholeCut.filter((node, end) => isThere(node, wholeCut[end ^ 1])) : wholeCut,
    candidates: (!ofLinks && cut?.candidates) || NONE,
    sources: measure.sources,
    radii,
  };
}

/**
 * For the network with these links added, of which `addedLinks` are those that still stand.
 * @param {Network} network
 * @param {{links: number[], capacity?: number | null}} plan
 * @param {Int32Array | undefined} removed
 * @param {Model} model
 */
export function defendedFrame(network, { links, capacity }, removed, model) {
  const defended = links.length ? network.withLinks(links, capacity) : network;
  const frame = deriveFrame(defended, removed, null, model);
  const stands = (/** @type {number} */ end) =>
    frame.kinds[links[end]] !== REMOVED && frame.linksLeft[network.edgeCount + (end >> 1)];
  return { defended, frame: { ...frame, addedLinks: links.filter((_, end) => stands(end) && stands(end ^ 1)) } };
}

/**
 * @param {Network} network
 * @param {Int32Array} removed
 * @param {Int32Array} linksLeft
 */
function components({ size, starts, adjacent, edgeAt }, removed, linksLeft) {
  const [gone, unseen] = [-1, -2];
  const component = new Int32Array(size).fill(unseen);
  for (const item of removed) if (item < size) component[item] = gone;
  const queue = new Int32Array(size);
  /** @type {number[]} */
  const sizes = [];
  for (let root = 0; root < size; root++) {
    if (component[root] !== unseen) continue;
    let tail = 0;
    component[(queue[tail++] = root)] = sizes.length;
    for (let head = 0; head < tail; head++) {
      for (let entry = starts[queue[head]]; entry < starts[queue[head] + 1]; entry++) {
        if (component[adjacent[entry]] === unseen && linksLeft[edgeAt[entry]])
          component[(queue[tail++] = adjacent[entry])] = sizes.length;
      }
    }
    sizes.push(tail);
  }
  return { component, sizes };
}

/**
 * @param {Network} network
 * @param {Uint8Array} kinds
 * @param {Int32Array} cutEdges
 * @param {Int32Array} linksLeft
 */
function fillNegativeSide({ size, starts, adjacent, edgeAt }, kinds, cutEdges, linksLeft) {
  const wall = new Uint8Array(size);
  const queue = new Int32Array(size);
  let tail = 0;
  const reach = (/** @type {number} */ node) => {
    if (kinds[node] === REMOVED || wall[node]) return;
    wall[(queue[tail++] = node)] = 1;
    if (kinds[node] === SIDE_A) kinds[node] = SIDE_B;
  };
  for (let end = 0; end < cutEdges.length; end += 2) wall[cutEdges[end]] = 1;
  for (let end = 1; end < cutEdges.length; end += 2) reach(cutEdges[end]);
  for (let head = 0; head < tail; head++) {
    for (let entry = starts[queue[head]]; entry < starts[queue[head] + 1]; entry++)
      if (linksLeft[edgeAt[entry]]) reach(adjacent[entry]);
  }
  return tail;
}
