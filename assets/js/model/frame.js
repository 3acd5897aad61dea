// What a step looks like, derived from the removals so far. Nothing per node is ever stored for a step.

export const [REMOVED, DETACHED, SIDE_A, SIDE_B] = [0, 1, 2, 3];
const NONE = new Int32Array(0);

/** `cut.edges` holds pairs with the positive end first, which is enough to recover both sides. */
export function deriveFrame(network, removed = NONE, cut = null) {
  const { component, sizes } = components(network, removed);
  let largest = 0;
  for (let label = 1; label < sizes.length; label++) if (sizes[label] > sizes[largest]) largest = label;
  const kinds = new Uint8Array(network.size);
  for (let node = 0; node < network.size; node++) {
    if (component[node] >= 0) kinds[node] = component[node] === largest ? SIDE_A : DETACHED;
  }
  const cutEdges = cut?.edges ?? NONE;
  const sideB = cutEdges.length ? fillNegativeSide(network, kinds, cutEdges) : 0;
  return {
    kinds,
    component,
    sizes,
    largest: sizes[largest] ?? 0,
    sideB,
    removed,
    cutEdges,
    candidates: cut?.candidates ?? NONE,
  };
}

function components({ size, starts, adjacent }, removed) {
  const [gone, unseen] = [-1, -2];
  const component = new Int32Array(size).fill(unseen);
  for (const node of removed) component[node] = gone;
  const queue = new Int32Array(size);
  const sizes = [];
  for (let root = 0; root < size; root++) {
    if (component[root] !== unseen) continue;
    let tail = 0;
    component[(queue[tail++] = root)] = sizes.length;
    for (let head = 0; head < tail; head++) {
      for (let entry = starts[queue[head]]; entry < starts[queue[head] + 1]; entry++) {
        if (component[adjacent[entry]] === unseen) component[(queue[tail++] = adjacent[entry])] = sizes.length;
      }
    }
    sizes.push(tail);
  }
  return { component, sizes };
}

function fillNegativeSide({ size, starts, adjacent }, kinds, cutEdges) {
  const wall = new Uint8Array(size);
  const queue = new Int32Array(size);
  let tail = 0;
  const reach = (node) => {
    if (kinds[node] === SIDE_A && !wall[node]) kinds[(queue[tail++] = node)] = SIDE_B;
  };
  for (let end = 0; end < cutEdges.length; end += 2) wall[cutEdges[end]] = 1;
  for (let end = 1; end < cutEdges.length; end += 2) reach(cutEdges[end]);
  for (let head = 0; head < tail; head++) {
    for (let entry = starts[queue[head]]; entry < starts[queue[head] + 1]; entry++) reach(adjacent[entry]);
  }
  return tail;
}
