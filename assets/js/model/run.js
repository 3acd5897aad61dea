// One strategy's run, as far as it has arrived.
import { unpack } from "../lib/api.js";
import { settingsFor, strategyOf } from "./state.js";

const COLUMNS = ["largest", "largest_edges", "second_largest", "components"];

export const unpackCut = (cut) => ({
  ...cut,
  edges: unpack(cut.edges),
  candidates: unpack(cut.candidates),
  scores: unpack(cut.scores),
});

function spliced(known, from, text) {
  const rest = unpack(text);
  const whole = new Int32Array(from + rest.length);
  whole.set(known.subarray(0, from));
  whole.set(rest, from);
  return whole;
}

export class Run {
  /** A saved run brings its own settings, and stands until the page's settings change. */
  constructor(name, settings = settingsFor(name)) {
    Object.assign(this, { name, settings, askedFor: JSON.stringify(settingsFor(name)) });
    this.order = new Int32Array(0);
    this.curve = Object.fromEntries(COLUMNS.map((name) => [name, new Int32Array(0)]));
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
    };
  }

  absorb({ from, order, curve, cuts, done = true, error = null, revision = 0, ...facts }) {
    Object.assign(this, { done, error });
    if (!curve) return;
    if (order || !this.curve.largest.length || revision !== this.revision || facts.band) this.version++;
    if (from === 0) this.cuts.clear();
    this.revision = revision;
    this.order = spliced(this.order, from, order);
    for (const name of COLUMNS) this.curve[name] = spliced(this.curve[name], from, curve[name]);
    for (const [index, cut] of Object.entries(cuts)) this.cuts.set(Number(index), unpackCut(cut));
    this.facts = facts;
  }

  dropAt(step) {
    return this.curve.largest[step - 1] - this.curve.largest[step];
  }

  /** Steps that cut off at least a tenth of the largest component and 1% of the network, or else the worst one. */
  get bigDrops() {
    if (this.dropsOf !== this.version) {
      this.dropsOf = this.version;
      const { largest } = this.curve;
      let worst = 1;
      this.drops = [];
      for (let step = 1; step <= this.length; step++) {
        if (this.dropAt(step) >= Math.max(2, largest[step - 1] / 10, largest[0] / 100)) this.drops.push(step);
        if (this.dropAt(step) > this.dropAt(worst)) worst = step;
      }
      if (!this.drops.length && this.dropAt(worst) > 1) this.drops.push(worst);
    }
    return this.drops;
  }
}
