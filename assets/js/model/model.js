// What fails and what counts, as every view reads it. What fails is an item: a node, or a link numbered after the nodes.

import { amount, count, counted, percent, share, withoutNoise } from "../lib/format.js";
import { unpack } from "../lib/packed.js";
import { MEASURES, plainMeasure } from "./measures/index.js";

// A node's radius, as a multiple of the usual: when it is worth nothing, and at the most.
const [SMALLEST, LARGEST] = [0.55, 2.8];

/** @param {Float64Array | null} weights */
function radiiFor(weights) {
  const most = weights?.reduce((a, b) => Math.max(a, b)) ?? 0;
  if (!weights || weights.every((value) => value === most)) return null;
  const roots = Float32Array.from(weights, (value) => Math.sqrt(value / most));
  const mean = roots.reduce((a, b) => a + b) / roots.length;
  // The average node keeps the usual size. Where most are worth nearly the most, they would otherwise hide the links.
  const growth = Math.min(LARGEST - SMALLEST, (1 - SMALLEST) / mean);
  return roots.map((root) => SMALLEST + growth * root);
}

export class Model {
  /**
   * Until it has absorbed its facts, it draws the network plainly.
   * @param {Network} network
   * @param {ModelOutline} outline
   * @param {string} key Tells one scenario from another.
   */
  constructor(network, { remove, measure, words, findsWorstCases }, key = "") {
    this.network = network;
    this.key = key;
    this.ofLinks = remove === "links";
    this.noun = this.ofLinks ? "link" : "node";
    this.itemCount = this.ofLinks ? network.linkCount : network.size;
    this.words = words;
    this.findsWorstCases = findsWorstCases;
    this.makeMeasure = MEASURES[measure];
    this.measure = plainMeasure(network);
    this.isReady = false;
    /** Why it cannot be ready. */
    this.fault = "";
    this.isAboutCosts = false;
    this.whole = network.size;
    this.stranded = 0;
    this.scale = 1;
    /** @type {number | null} What a new link carries, unless the person says otherwise. */
    this.newCapacity = null;
    this.unit = this.assumptions = this.limits = "";
    /** @type {string[]} */
    this.notes = [];
    /** @type {Float32Array | null} */
    this.radii = null;
    /** @type {{units: Float64Array, scale: number, notes: string[]} | null} Whole units by item, so sums are exact. */
    this.costs = null;
  }

  /** @param {ModelFacts} facts */
  absorb({ words, whole, stranded, scale, unit, notes, assumptions, limits, arrays, newCapacity, costs }) {
    Object.assign(this, {
      words,
      whole,
      stranded,
      scale,
      unit,
      notes,
      assumptions,
      limits,
      newCapacity,
      isReady: true,
    });
    const unpacked = Object.entries(arrays).map(([name, text]) => [name, unpack(text, Float64Array)]);
    this.measure = this.makeMeasure(this.network, Object.fromEntries(unpacked));
    this.radii = radiiFor(this.measure.weights);
    this.costs = costs ? { ...costs, units: unpack(costs.units, Float64Array) } : null;
    return this;
  }

  /**
   * What is spent after 0, 1, 2, … of these removals. Without costs, that is their number.
   * @param {Numbers} order
   */
  spending(order) {
    const { units, scale = 1 } = this.costs ?? {};
    const spent = new Float64Array(order.length + 1);
    for (let step = 0, sum = 0; step < order.length; step++) {
      sum += units?.[order[step]] ?? 1;
      spent[step + 1] = sum / scale;
    }
    return spent;
  }

  /** @param {Numbers} order */
  costOf(order) {
    return this.costs ? this.spending(order)[order.length] : order.length;
  }

  /** What the charts' horizontal axis counts. */
  get spendingTitle() {
    return this.costs ? "Cost spent" : `${this.ofLinks ? "Links" : "Nodes"} removed`;
  }

  /**
   * One of the measure's words, about this value.
   * @param {string} word
   * @param {number} value
   * @param {Record<string, string>} more
   */
  say(word, value = 0, more = {}) {
    /** @type {Record<string, (side?: import("../lib/format.js").Side) => string>} */
    const forms = {
      count: () => count(value),
      nodes: () => counted(value, "node"),
      share: (side) => share(value, this.whole, side),
      percent: () => percent(value, this.whole),
      amount: (side) => amount(withoutNoise(value, this.whole), this.unit, side),
      exactly: (side) => (this.unit && value ? ` (${forms.amount(side)})` : ""),
      stranded: (side) => share(this.stranded, this.whole, side),
    };
    return this.words[word].replace(/\{(\w+)(?::(up|down))?\}/g, (_, name, side) => more[name] ?? forms[name](side));
  }

  /**
   * The legend's entries for what counts, first, and what does not.
   * @param {boolean} plainly For a lay audience.
   * @returns {[string, string][]}
   */
  keys(plainly = false) {
    if (!this.isReady) return [];
    return this.measure.keys(plainly).map(([symbol, word]) => [symbol, this.words.keys[word]]);
  }
}
