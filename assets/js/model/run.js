// One strategy's run, as far as it has arrived.
import { unpack } from "../lib/packed.js";
import { bigDrops, groupAt } from "./drops.js";
import { state, strategyOf } from "./state.js";

/** @param {CutOf<Packed>} cut */
export const unpackCut = (cut) => ({
  ...cut,
  edges: unpack(cut.edges),
  candidates: unpack(cut.candidates),
  scores: unpack(cut.scores),
});

/**
 * @template {Int32Array | Float64Array} List
 * @param {List} known
 * @param {number} from
 * @param {List} rest
 */
function spliced(known, from, rest) {
  const whole = known instanceof Int32Array ? new Int32Array(from + rest.length) : new Float64Array(from + rest.length);
  whole.set(known.subarray(0, from));
  whole.set(rest, from);
  return /** @type {List} */ (whole);
}

export class Run {
  /**
   * @param {string} name
   * @param {RunSettings} settings
   */
  constructor(name, settings) {
    this.name = name;
    this.settings = settings;
    /** @type {Job | null} */
    this.job = null;
    /** @type {WeakSet<Run>} The runs that a search has been compared with. */
    this.met = new WeakSet();
    this.order = new Int32Array(0);
    this.largest = new Int32Array(0);
    // What counts after each step.
    this.left = new Float64Array(0);
    /** @type {Map<number, Cut>} */
    this.cuts = new Map();
    /** @type {RunFacts} */
    this.facts = { stopped: "running", progress: 0, notes: [], removals_to: {}, cost_to: {}, unavailable: {} };
    this.done = false;
    /** @type {string | null} */
    this.error = null;
    this.revision = 0;
    // Counts the changes to the steps, so that views can skip a redraw.
    this.version = 0;
    this.dropsOf = "";
    this.spending = { order: this.order, costs: state.model?.costs, spent: new Float64Array(1) };
    /** @type {number[]} */
    this.drops = [];
  }

  get length() {
    return this.order.length;
  }

  /** After each step. */
  get spent() {
    const [{ order }, { model }] = [this, state];
    if (this.spending.order !== order || this.spending.costs !== model.costs)
      this.spending = { order, costs: model.costs, spent: model.spending(order) };
    return this.spending.spent;
  }

  /**
   * How many of its removals this amount pays for.
   * @param {number} amount
   */
  affordable(amount) {
    const beyond = this.spent.findIndex((spent) => spent > amount);
    return beyond < 0 ? this.length : beyond - 1;
  }

  /** With a warning, if the result rests on a sample. */
  get title() {
    return strategyOf(this.name).title + (this.facts.isSampled ? " (sampled)" : "");
  }

  /** The run as the server takes it back, for exports. */
  record() {
    const pairs = (/** @type {Numbers} */ ends) =>
      Array.from({ length: ends.length / 2 }, (_, i) => [ends[2 * i], ends[2 * i + 1]]);
    const plain = (/** @type {Cut} */ cut) => ({
      lambda2: cut.lambda2,
      edge_count: cut.edgeCount,
      candidate_count: cut.candidateCount,
      tied: cut.tied,
      decided_by: cut.decidedBy,
      edges: pairs(cut.edges),
      candidates: [...cut.candidates],
      scores: [...cut.scores],
    });
    const cuts = Object.fromEntries([...this.cuts].map(([step, cut]) => [step, plain(cut)]));
    return {
      settings: this.settings,
      order: [...this.order],
      cuts,
      stopped: this.facts.stopped,
      notes: this.facts.notes,
      floors: this.facts.floors,
      grain: this.facts.grain,
    };
  }

  /** @param {RunNews} news */
  absorb({ from, order, largest, left, cuts, done = true, error = null, revision = 0, ...facts }) {
    Object.assign(this, { done, error });
    if (!largest) return;
    if (
      order ||
      !this.left.length ||
      revision !== this.revision ||
      facts.band ||
      `${facts.floors}` !== `${this.facts.floors}`
    )
      this.version++;
    if (from === 0) this.cuts.clear();
    this.revision = revision;
    this.order = spliced(this.order, from, unpack(order));
    this.largest = spliced(this.largest, from, unpack(largest));
    this.left = spliced(this.left, from, unpack(left, Float64Array));
    for (const [index, cut] of Object.entries(cuts)) this.cuts.set(Number(index), unpackCut(cut));
    this.facts = facts;
  }

  /**
   * The step at which the cut behind the next removal was made. All links of a cut go before the next is made.
   * @param {number} step
   */
  cutStart(step) {
    if (this.settings.remove !== "links" || step >= this.length) return step;
    return [...this.cuts].find(([start, cut]) => start <= step && step < start + cut.candidateCount)?.[0] ?? step;
  }

  /** @param {number} step */
  dropAt(step) {
    return this.left[step - 1] - this.left[step];
  }

  get bigDrops() {
    const { leastDrop } = state.model.measure;
    if (this.dropsOf !== `${this.version} ${leastDrop}`) {
      this.dropsOf = `${this.version} ${leastDrop}`;
      this.drops = bigDrops(this.left, leastDrop);
    }
    return this.drops;
  }

  /**
   * If the run is a plan, the steps whose removals only pay together with the one after this step.
   * @param {number} step
   */
  groupAt(step) {
    const given = this.name === "verdict" ? 0 : (this.settings.start?.length ?? 0);
    const isPlan = this.name === "verdict" || strategyOf(this.settings.strategy).aims;
    return isPlan && step >= given ? groupAt(this.left, given, step, this.spent) : null;
  }
}
