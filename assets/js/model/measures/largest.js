// The largest component counts, and the other pieces are detached.

import { DETACHED, SIDE_A } from "../shades.js";

/**
 * @param {Network} network
 * @returns {import("./index.js").Measure}
 */
export const largest = (network) => ({
  look(_, { component, sizes, largestLabel }) {
    const kinds = new Uint8Array(component.length);
    for (let node = 0; node < kinds.length; node++)
      if (component[node] >= 0) kinds[node] = component[node] === largestLabel ? SIDE_A : DETACHED;
    return { kinds, left: sizes[largestLabel] ?? 0 };
  },

  /** All but the largest piece that is left of its component. */
  cutOff(item, intact, { component, sizes }) {
    const home = intact.component[network.nodesOf(item)[0]];
    const nodes = [...network.ids.keys()].filter((node) => intact.component[node] === home && node !== item);
    const stays = nodes
      .map((node) => component[node])
      .reduce((a, b) => (sizes[a] >= sizes[b] ? a : b), component[nodes[0]]);
    return nodes.filter((node) => component[node] !== stays);
  },

  heldBy: (nodes, { kinds }) => nodes.filter((node) => kinds[node] === SIDE_A).length,
  keys: (plainly) => [
    ["kept", plainly ? "keptPlainly" : "kept"],
    ["pieces", plainly ? "lostPlainly" : "lost"],
  ],
  figures: () => ({}),
  leastDrop: 1,
  sources: [],
  weights: null,
});
