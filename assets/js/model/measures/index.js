// The browser's side of each measure in core/measures: how a frame looks. All words come from the server.

import { largest } from "./largest.js";
import { supply } from "./supply.js";

/**
 * @typedef {object} Parts What is left of the network. A removed node's component is -1.
 * @property {Int32Array} removed
 * @property {Int32Array} linksLeft For each edge.
 * @property {Int32Array} component
 * @property {number[]} sizes
 * @property {number} largestLabel
 * @typedef {{kinds: Uint8Array, left: number}} Look Each node's shade, and the value that is left.
 * @typedef {object} Measure A measure on one network.
 * @property {(network: Network, parts: Parts) => Look} look The network may have more links than at first.
 * @property {(item: number, intact: Parts & Look, frame: Parts & Look) => number[]} cutOff By one failure alone.
 * @property {(plainly: boolean) => [string, string][]} keys For a legend: a symbol and its word. What counts is first.
 * @property {(frame: Look) => Record<string, {value: number} | {count: number}>} figures What stands above the graph.
 * @property {number} leastDrop What any removal takes, which is no news.
 * @property {number[]} sources
 * @property {Float64Array | null} weights What each node is worth, if they differ.
 */

/** @type {Record<string, (network: Network, arrays: Record<string, Float64Array>) => Measure>} */
export const MEASURES = { largest, supply };

/** For a network that has no measure, or none yet. */
export const plainMeasure = largest;
