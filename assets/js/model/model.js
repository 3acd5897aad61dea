// @ts-check
// What fails and what counts, as every view reads it. What fails is an item: a node, or a link numbered after the nodes.

import { unpack } from "../lib/packed.js";
import { amount, count, counted, percent, share } from "../lib/format.js";
import { nodeRadii } from "./frame.js";
import { askJson } from "./opening.js";
import { scenario, state as untypedState, update, watchFirst } from "./state.js";

/**
 * @typedef {{size: number, linkCount: number}} Network
 * @typedef {{remove: string, measure: string}} Scenario
 * @typedef {{sources: number[], demand: Float64Array, whole: number, scale: number, stranded: number, unit: string, notes: string[]}} Supply
 */
const state = /** @type {{network: Network | null, model: Model | null}} */ (/** @type {unknown} */ (untypedState));

export class Model {
  /**
   * @param {Network} network
   * @param {Scenario} choices
   */
  constructor(network, choices) {
    this.network = network;
    this.key = JSON.stringify(choices);
    this.ofLinks = choices.remove === "links";
    this.ofSupply = choices.measure === "supply";
    this.noun = this.ofLinks ? "link" : "node";
    this.itemCount = this.ofLinks ? network.linkCount : network.size;
    this.heading = this.ofSupply ? "Demand supplied" : "Largest component";
    /** @type {Supply | null} */
    this.supply = null;
    /** @type {Float32Array | null} */
    this.radii = null;
    /** Why supply cannot be measured yet. */
    this.fault = "";
    /** What a claim such as "proven" rests on in this network. */
    this.assumptions = "";
  }

  get isReady() {
    return !this.ofSupply || this.supply !== null;
  }

  /** All nodes, or all demand. */
  get whole() {
    return this.supply?.whole ?? this.network.size;
  }

  /** @param {{supply?: Omit<Supply, "demand"> & {demand: string}, assumptions?: string, fault?: string}} answer */
  absorb({ supply, assumptions = "", fault = "" }) {
    Object.assign(this, { assumptions, fault });
    if (!supply) return;
    this.supply = { ...supply, demand: unpack(supply.demand, Float64Array) };
    this.radii = nodeRadii(this.supply.demand);
  }

  /** @param {number} value Such as "2,613 connected" or "59% supplied". */
  left(value) {
    return this.ofSupply ? `${share(value, this.whole)} supplied` : `${count(value)} connected`;
  }

  /** @param {number} value For a cell of a table. */
  figure(value) {
    return this.ofSupply ? percent(value, this.whole) : count(value);
  }

  /** @param {number} value Such as "12 nodes" or "4,512 GPM". */
  quantity(value) {
    return this.supply ? amount(value, this.supply.unit) : counted(value, "node");
  }
}

function reconcile() {
  const { network } = state;
  const choices = scenario();
  if (!network || (state.model?.network === network && state.model.key === JSON.stringify(choices))) return;
  const model = new Model(network, choices);
  update({ model });
  const wasReady = model.isReady;
  askJson("model", { settings: { strategy: "optimized", ...choices } }, /** @type {any} */ (network))
    .catch((error) => ({ fault: error.message }))
    .then((answer) => {
      model.absorb(answer);
      if (state.model === model) update(wasReady ? { assumptions: model.assumptions } : { model });
    });
}

watchFirst(["network", "settings"], reconcile);
