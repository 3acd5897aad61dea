// The demand that can be delivered within limits counts. A region that gets less than it needs is short.

import { Deliveries, Pipes } from "../delivery.js";
import { REMOVED, SHORT, SIDE_A, UNSUPPLIED } from "../shades.js";
import { supply } from "./supply.js";

// A link's width, as a multiple of the usual: when it carries nothing, and at the most.
const [NARROWEST, WIDEST] = [0.45, 2.6];
const WIDEST_FROM = 0.98; // Of the limits in order, so that a few huge ones do not make the rest look alike.
const NEGLIGIBLE = 1e-6; // As in core/supply/whole_units.py.

/** @param {number} value */
const roundedDown = (value) =>
  Math.round(value) - value <= NEGLIGIBLE * value ? Math.round(value) : Math.floor(value);

/**
 * The capacity that is drawn widest, or 0 if all links are alike.
 * @param {Float64Array} capacities
 */
function widestOf(capacities) {
  if (capacities.every((capacity) => capacity === capacities[0])) return 0;
  const limits = capacities.filter(Number.isFinite).sort();
  const usual = limits[Math.floor(WIDEST_FROM * limits.length)] || 1;
  return limits.length < capacities.length ? 2 * usual : usual; // No limit is wider than any limit.
}

/**
 * @param {Network} network
 * @param {number[]} capacities
 * @param {Int32Array} removed
 * @param {number} widest
 */
function edgeWidths(network, capacities, removed, widest) {
  const [summed, gone] = [new Float32Array(network.edgeCount), new Set(removed)];
  capacities.forEach((capacity, link) => {
    if (!gone.has(network.size + link)) summed[network.edgeOf(network.size + link)] += capacity;
  });
  return summed.map((capacity) => NARROWEST + (WIDEST - NARROWEST) * Math.sqrt(Math.min(capacity / widest, 1)));
}

/**
 * Whether the region is in parts that no link joins.
 * @param {Network} network
 * @param {Uint8Array} short
 * @param {Int32Array} linksLeft
 */
function isScattered({ starts, adjacent, edgeAt }, short, linksLeft) {
  const [unseen, queue] = [short.slice(), [short.indexOf(1)]];
  unseen[queue[0]] = 0;
  for (const node of queue) {
    for (let entry = starts[node]; entry < starts[node + 1]; entry++) {
      if (!unseen[adjacent[entry]] || !linksLeft[edgeAt[entry]]) continue;
      unseen[adjacent[entry]] = 0;
      queue.push(adjacent[entry]);
    }
  }
  return unseen.includes(1);
}

/**
 * `needs`, `outputs`, `linkLimits` and `nodeLimits` are whole numbers, `scale` times the file's. Capacities are as in the file.
 * @param {Network} network
 * @param {Record<string, Float64Array>} arrays
 * @returns {import("./index.js").Measure}
 */
export function flow(network, arrays) {
  const { needs, outputs, capacities, nodeCapacities, nodeLimits } = arrays;
  const [paths, [scale], widest] = [supply(network, arrays), arrays.scale, widestOf(capacities)];
  const unlimited = needs.reduce((a, b) => a + b) + 1;
  /** @type {WeakMap<Network, {limits: number[], deliveries: Deliveries}>} */
  const known = new WeakMap();

  /** @param {Network} now */
  function flowsIn(now) {
    const limits = Array.from({ length: now.linkCount }, (_, link) => capacities[link] ?? now.addedCapacity);
    const ofLinks = Float64Array.from(
      limits,
      (limit, link) => arrays.linkLimits[link] ?? Math.min(roundedDown(limit * scale), unlimited),
    );
    const pipes = new Pipes(now, { needs, outputs, ofLinks, ofNodes: nodeLimits });
    const flows = { limits, deliveries: new Deliveries(pipes) };
    known.set(now, flows);
    return flows;
  }

  return {
    ...paths,
    look(now, parts) {
      const { limits, deliveries } = known.get(now) ?? flowsIn(now);
      const delivery = deliveries.after(parts.removed);
      const [{ kinds }, { short, shortfall }] = [paths.look(now, parts), delivery.shortRegion()];
      let [standing, wanted] = [0, 0];
      for (let node = 0; node < kinds.length; node++) {
        if (kinds[node] !== REMOVED) standing += needs[node];
        if (short[node]) wanted += needs[node];
        if (short[node] && kinds[node] === SIDE_A) kinds[node] = SHORT;
      }
      const why = shortfall > 0 && {
        needs: wanted / scale,
        gets: (wanted - shortfall) / scale,
        isScattered: isScattered(now, short.subarray(0, now.size), parts.linksLeft),
        isAllOfTheLoss: standing === unlimited - 1,
      };
      return {
        kinds,
        left: (standing - shortfall) / scale,
        fullLinks: delivery.fullEnds(short),
        ...(nodeLimits && {
          fullNodes: delivery.pipes.inletOf.flatMap((inlet, node) => (short[node] && !short[inlet] ? [node] : [])),
        }),
        ...(widest && { widths: edgeWidths(now, limits, parts.removed, widest) }),
        ...(why && { why }),
      };
    },
    keys(plainly) {
      const [kept, ...others] = paths.keys(plainly);
      /** @type {[string, string][]} */
      const own = [["short", "short"]];
      if (capacities.some(Number.isFinite)) own.push(["full", "full"]);
      if (!widest || plainly) return [kept, ...own, ...others];
      return [["kept", "kept"], ...own, ...others, ["wide", "wide"]];
    },
    figures: ({ kinds, left }) => ({
      supplied: { value: left },
      dark: { count: kinds.reduce((sum, kind) => sum + Number(kind === UNSUPPLIED || kind === SHORT), 0) },
    }),
    capacities,
    nodeCapacities,
  };
}
