// Cuts and Fiedler vectors that are too large to keep for every step, fetched a little ahead of the slider.
import { unpack } from "../lib/packed.js";
import { complain } from "../lib/messages.js";
import { askJson } from "./opening.js";
import { unpackCut } from "../model/run.js";
import { update } from "../model/state.js";

const AHEAD = 3;
const KEPT = 12;
/** @typedef {{cut?: Cut, nodes?: Int32Array, fiedler?: Float32Array}} Fetched */
/** @type {WeakMap<Run, {revision: number, steps: Map<number, Fetched>}>} */
const caches = new WeakMap();
let fetching = false;

/** @param {Cut} cut */
const isComplete = (cut) => cut.edges.length === 2 * cut.edgeCount;

/** @param {Run} run */
function cacheOf(run) {
  let cache = caches.get(run);
  if (cache?.revision !== run.revision) caches.set(run, (cache = { revision: run.revision, steps: new Map() }));
  return cache.steps;
}

/**
 * @param {Run} run
 * @param {number} step
 */
async function fetchCut(run, step) {
  const cache = cacheOf(run);
  fetching = true;
  try {
    const request = {
      removed: [...run.order.subarray(0, step)],
      protected: run.settings.protected,
      remove: run.settings.remove,
      cost: run.settings.cost,
      weight: run.settings.weight,
    };
    const { cut, nodes, fiedler } = await askJson("cut", request);
    cache.set(step, cut ? { cut: unpackCut(cut), nodes: unpack(nodes), fiedler: unpack(fiedler, Float32Array) } : {});
  } catch (error) {
    cache.set(step, {});
    complain(error);
  }
  if (cache.size > KEPT) cache.delete([...cache.keys()].sort((a, b) => Math.abs(b - step) - Math.abs(a - step))[0]);
  fetching = false;
  update({ fetchedCuts: null });
}

/**
 * What is known of a step now: `cut`, and with `wantVector` also `nodes` and `fiedler`. Watch "fetchedCuts".
 * @param {Run} run
 * @param {number} position
 * @returns {Fetched}
 */
export function cutAt(run, position, wantVector = false) {
  const [cache, step] = [cacheOf(run), run.cutStart(position)];
  for (let ahead = step; !fetching && ahead <= Math.min(step + AHEAD, run.length); ahead++) {
    const stored = run.cuts.get(ahead);
    const isNeeded = run.cutStart(ahead) === ahead && !cache.has(ahead);
    if (isNeeded && (wantVector || (stored && !isComplete(stored)))) fetchCut(run, ahead);
  }
  const [stored, fetched] = [run.cuts.get(step), cache.get(step)];
  const cut = stored && !isComplete(stored) ? (fetched?.cut ?? stored) : stored;
  return wantVector ? { ...fetched, cut: cut ?? fetched?.cut } : { cut };
}
