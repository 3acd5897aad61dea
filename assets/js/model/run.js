// One strategy's run, as far as it has arrived.
import { unpack } from "../lib/api.js";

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
  constructor(settings) {
    this.settings = settings;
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

  absorb({ from, order, curve, cuts, done = true, error = null, revision = 0, ...facts }) {
    Object.assign(this, { done, error });
    if (!curve) return;
    if (order || !this.curve.largest.length || revision !== this.revision || facts.band) this.version++;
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
