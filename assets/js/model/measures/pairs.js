// The pairs of nodes that can reach each other count. The pieces look as they do around the largest component.

import { largest } from "./largest.js";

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
      left: parts.sizes.reduce((sum, size) => sum + (size * (size - 1)) / 2, 0),
    }),
    figures: ({ left, sizes }) => ({ pairs: { value: left }, parts: { count: sizes.length } }),
    leastDrop: 0,
  };
}
