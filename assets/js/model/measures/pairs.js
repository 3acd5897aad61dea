// The pairs of nodes that can reach each other count. The pieces look as they do around the largest component.

import { largest } from "./largest.js";

/** @param {number[]} sizes */
const pairsIn = (sizes) => sizes.reduce((sum, size) => sum + (size * (size - 1)) / 2, 0);

/**
 * @param {Network} network
 * @returns {import("./index.js").Measure}
 */
export function pairs(network) {
  const byPiece = largest(network);
  return {
    ...byPiece,
    look: (now, parts) => ({
      ...byPiece.look(now, parts),
      left: pairsIn(parts.sizes),
    }),
    heldBy(nodes, { component, sizes }) {
      const others = [...sizes];
      for (const node of nodes) others[component[node]]--;
      return pairsIn(sizes) - pairsIn(others);
    },
    figures: ({ left, sizes }) => ({ pairs: { value: left }, parts: { count: sizes.length } }),
    leastDrop: 0,
  };
}
