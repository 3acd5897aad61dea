// The results that the page has for one network, each under the key of its inputs.

const MOST_KEPT = 100; // About a dozen sets of settings to go back to.

/** @typedef {{model: Model, run: Run, verdict: Verdict, defence: Defence}} Kinds */

export class Results {
  constructor() {
    /** @type {Map<string, Kinds[keyof Kinds]>} The least recently used comes first. */
    this.kept = new Map();
  }

  /**
   * @template {keyof Kinds} Kind
   * @param {Kind} kind
   * @param {unknown} inputs
   */
  get(kind, inputs) {
    const result = /** @type {Kinds[Kind] | undefined} */ (this.kept.get(keyOf(kind, inputs)));
    if (result) this.put(kind, inputs, result);
    return result;
  }

  /**
   * Null forgets it.
   * @template {keyof Kinds} Kind
   * @param {Kind} kind
   * @param {unknown} inputs
   * @param {Kinds[Kind] | null} result
   */
  put(kind, inputs, result) {
    const key = keyOf(kind, inputs);
    this.kept.delete(key);
    if (result) this.kept.set(key, result);
    if (this.kept.size > MOST_KEPT) this.kept.delete([...this.kept.keys()][0]);
  }

  /**
   * @template {keyof Kinds} Kind
   * @param {Kind} kind
   */
  all(kind) {
    const entries = [...this.kept].filter(([key]) => key.startsWith(kind));
    return entries.map(([, result]) => /** @type {Kinds[Kind]} */ (result));
  }

  /**
   * Stops the work on those that are unfinished, and forgets them.
   * @param {"run" | "verdict" | "defence"} kind
   * @param {unknown[]} spared
   */
  abandon(kind, spared = []) {
    for (const [key, result] of this.kept) {
      if (!key.startsWith(kind) || !("job" in result) || result.done || spared.includes(result)) continue;
      result.job?.cancel();
      this.kept.delete(key);
    }
  }
}

/** @type {WeakMap<object, string>} Long lists of nodes are written out once, and not at every poll. */
const written = new WeakMap();

/**
 * @param {string} kind
 * @param {unknown} inputs
 */
function keyOf(kind, inputs) {
  if (typeof inputs !== "object" || !inputs) return kind;
  if (!written.has(inputs)) written.set(inputs, JSON.stringify(inputs));
  return `${kind} ${written.get(inputs)}`;
}
