// One strategy's run, as far as it has arrived.
import { unpack } from "../lib/packed.js";
import { bigDrops, blowAt } from "./drops.js";
import { settingsFor, state, strategyOf } from "./state.js";

export const unpackCut = (cut) => ({
  ...cut,
  edges: unpack(cut.edges),
  candidates: unpack(cut.candidates),
  scores: unpack(cut.scores),
});

function spliced(known, from, text, Kind = Int32Array) {
  const rest = unpack(text, Kind);
  const whole = new Kind(from + rest.length);
  whole.set(known.subarray(0, from));
  whole.set(rest, from);
  return whole;
}

export class Run {
  /** A saved run brings its own settings, and stands until the page's settings change. */
  constructor(name, settings = settingsFor(name)) {
    Object.assign(this, { name, settings, askedFor: JSON.stringify(settingsFor(name)) });
    this.order = new Int32Array(0);
    this.largest = new Int32Array(0);
    // What counts after each step.
    this.left = new Float64Array(0);
    this.cuts = new Map();
    this.facts = { stopped: "running", progress: 0, notes: [], removals_to: {}, unavailable: {} };
    this.done = false;
    this.error = null;
    this.revision = 0;
    // Counts the changes to the steps, so that views can skip a redraw.
    this.version = 0;
  }

  get length() {
    return this.order.length;
  }

  /** With a warning, if the result rests on a sample. */
  get title() {
    return (
      strategyOf(this.name).title + (this.facts.notes.some((note) => note.includes("is estimated")) ? " (sampled)" : "")
    );
  }

  get isCurrent() {
    return this.askedFor === JSON.stringify(settingsFor(this.name));
  }

  /** The run as the server takes it back, for exports. */
  record() {
    const pairs = (ends) => Array.from({ length: ends.length / 2 }, (_, i) => [ends[2 * i], ends[2 * i + 1]]);
    const plain = (cut) => ({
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
    };
  }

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
    this.order = spliced(this.order, from, order);
    this.largest = spliced(this.largest, from, largest);
    this.left = spliced(this.left, from, left, Float64Array);
    for (const [index, cut] of Object.entries(cuts)) this.cuts.set(Number(index), unpackCut(cut));
    this.facts = facts;
  }

  /** The step at which the cut behind the next removal was made. All links of a cut go before the next is made. */
  cutStart(step) {
    if (this.settings.remove !== "links" || step >= this.length) return step;
    return [...this.cuts].find(([start, cut]) => start <= step && step < start + cut.candidateCount)?.[0] ?? step;
  }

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

  /** If the run is a plan, the steps whose removals only pay together with the one after this step. */
  blowAt(step) {
    const given = this.name === "verdict" ? 0 : (this.settings.start?.length ?? 0);
    const isPlan = this.name === "verdict" || strategyOf(this.settings.strategy).aims;
    return isPlan && step >= given ? blowAt(this.left, given, step) : null;
  }
}
