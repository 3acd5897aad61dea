// The fewest removals to 50%, 10% and 1%, from both sides.
import { count, fullPrice } from "../lib/format.js";
import { unpack } from "../lib/packed.js";
import { knownRuns, state } from "./state.js";

/** The runs that the verdict must do as well as. One that a program saved may ignore what is protected. */
function rivals() {
  const guarded = state.settings.protected;
  const obeys = (/** @type {Run} */ run) => run.job || !guarded.some((item) => run.order.includes(item));
  return [...knownRuns().values()].filter(obeys);
}

/**
 * The answer with the cheapest attack among its own and the runs on screen, which may have come later.
 * @param {Answer} answer
 */
export function bestOf({ record, limit, sentence, ifBeaten, basis, isFinal }) {
  const { model } = state;
  let { order } = record;
  let atMost = order ? model.costOf(order) : Infinity;
  for (const run of rivals()) {
    const steps = run.left.findIndex((size) => size <= limit);
    if (order && steps >= 0 && run.spent[steps] < atMost)
      [order, atMost] = [[...run.order.subarray(0, steps)], run.spent[steps]];
  }
  const { at_least: atLeast, target } = record;
  const said = order === record.order ? sentence : sentenceAt(atMost, atLeast ?? 0, ifBeaten);
  return { record, order, atLeast, atMost, target, limit, sentence: said, basis, isFinal };
}

/**
 * @param {number} atMost
 * @param {number} atLeast
 * @param {Answer["ifBeaten"]} sentences
 */
function sentenceAt(atMost, atLeast, { atTheBound, aboveIt }) {
  const { costs } = state.model;
  if (atMost <= (costs ? atLeast : Math.max(atLeast, 1))) return atTheBound;
  return aboveIt.replace("{most}", costs ? fullPrice(atMost, "up") : count(atMost));
}

export const answers = () => state.verdict?.answers.map(bestOf) ?? [];

/** A network that is in pieces already is judged by the first target that takes any removal. */
export const leadingAnswer = () => answers().find(({ order }) => order?.length !== 0);

/**
 * The least that is known to be left, at each amount spent where that falls, and at the end of the verdict's searches.
 * Both lists are empty until it has one.
 */
export function worstFound() {
  const pairs = unpack(state.verdict?.worstFound ?? "", Float64Array);
  const points = Array.from({ length: pairs.length / 2 }, (_, i) => [pairs[2 * i], pairs[2 * i + 1]]);
  const end = points.at(-1)?.[0] ?? -1;
  for (const run of rivals()) {
    const { left, spent } = run;
    for (let step = 1; step < left.length && spent[step] <= end; step++)
      if (left[step] < left[step - 1]) points.push([spent[step], left[step]]);
  }
  /** @type {{spent: number[], left: number[]}} */
  const least = { spent: [], left: [] };
  for (const [spent, left] of points.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    const before = least.left.at(-1) ?? Infinity;
    if (left >= before && (spent < end || least.spent.at(-1) === end)) continue;
    least.spent.push(spent);
    least.left.push(Math.min(left, before));
  }
  return least;
}
