// The browser's side of each measure in core/measures: how a frame looks. All words come from the server.

import { flow } from "./flow.js";
import { largest } from "./largest.js";
import { pairs } from "./pairs.js";
import { supply } from "./supply.js";

/**
 * @typedef {object} Parts What is left of the network. A removed node's component is -1.
 * @property {Int32Array} removed
 * @property {Int32Array} linksLeft For each edge.
 * @property {Int32Array} component
 * @property {number[]} sizes
 * @property {number} largestLabel
 * @typedef {object} Look
 * @property {Uint8Array} kinds Each node's shade.
 * @property {number} left
 * @property {Float32Array} [widths] For each edge, as a multiple of the usual.
 * @property {number[]} [fullLinks] Pairs of ends.
 * @property {number[]} [fullNodes] Those whose own capacity keeps the short region short.
 * @property {{needs: number, gets: number, isScattered: boolean, isAllOfTheLoss: boolean}} [why] The short region.
 * @typedef {object} Measure A measure on one network.
 * @property {(network: Network, parts: Parts) => Look} look The network may have more links than at first.
 * @property {(item: number, intact: Parts & Look, frame: Parts & Look) => number[]} cutOff By one failure alone.
 * @property {(nodes: number[], frame: Parts & Look) => number} heldBy What counts at these nodes themselves.
 * @property {(plainly: boolean) => [string, string][]} keys For a legend: a symbol and its word. What counts is first.
 * @property {(frame: Parts & Look) => Record<string, {value: number} | {count: number}>} figures What stands above the graph.
 * @property {number} leastDrop What any removal takes, which is no news.
 * @property {number[]} sources
 * @property {Float64Array | null} weights What each node is worth, if they differ.
 * @property {Float64Array} [capacities] For each link.
 * @property {Float64Array} [nodeCapacities] For each node.
 */

/** @type {Record<string, (network: Network, arrays: Record<string, Float64Array>) => Measure>} */
export const MEASURES = { largest, pairs, supply, flow };

/** For a network that has no measure, or none yet. */
export const plainMeasure = largest;
