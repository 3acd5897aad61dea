// The demand with a path from a source counts, and the rest is dark.

import { suppliedNodes } from "../routes.js";
import { REMOVED, SIDE_A, UNSUPPLIED } from "../shades.js";

/**
 * @param {Network} network
 * @param {Record<string, Float64Array>} arrays
 * @returns {import("./index.js").Measure}
 */
export function supply(network, { sources: listed, demand }) {
  const sources = [...listed];
  const isEven = demand.every((value) => value === demand[0]);
  return {
    look(now, { removed, linksLeft, component }) {
      const [lit, kinds] = [suppliedNodes(now, sources, removed, linksLeft), new Uint8Array(now.size)];
      let left = 0;
      for (let node = 0; node < kinds.length; node++) {
        if (component[node] >= 0) kinds[node] = lit[node] ? SIDE_A : UNSUPPLIED;
        if (lit[node]) left += demand[node];
      }
      return { kinds, left };
    },
    cutOff: (_, intact, { kinds }) =>
      [...network.ids.keys()].filter((node) => kinds[node] !== intact.kinds[node] && kinds[node] !== REMOVED),
    heldBy: (nodes, { kinds }) => nodes.reduce((sum, node) => sum + (kinds[node] === UNSUPPLIED ? 0 : demand[node]), 0),
    keys: () => [
      ["kept", isEven ? "kept" : "sized"],
      ["dark", "lost"],
      ["source", "source"],
    ],
    figures: ({ kinds, left }) => ({
      supplied: { value: left },
      dark: { count: kinds.reduce((sum, kind) => sum + Number(kind === UNSUPPLIED), 0) },
    }),
    leastDrop: 0,
    sources,
    weights: demand,
  };
}
