// The fewest removals to 50%, 10% and 1%, from both sides.
import { counted, fullPrice } from "../lib/format.js";
import { unpack } from "../lib/packed.js";
import { scenario, state, update } from "./state.js";

/** Of the settings, only these change the verdict. */
export const question = () => JSON.stringify([state.settings.seed, state.settings.protected, scenario()]);

/**
 * @param {Answer[]} answers From a saved analysis. They stand if they are whole and for its settings.
 * @param {string} worstFound
 */
export function restoreVerdict(answers, worstFound) {
  const fits = answers.length === 3 && `${answers[0].record.protected}` === `${state.settings.protected}`;
  if (fits) update({ verdict: { asked: question(), network: state.network, answers, worstFound, done: true } });
}

/**
 * The answer with the cheapest attack among its own and the runs on screen, which may have come later.
 * @param {Answer} answer
 */
export function bestOf({ record, limit, sentence, basis, isFinal }) {
  const { model } = state;
  let { order } = record;
  let atMost = order ? model.costOf(order) : Infinity;
  for (const run of state.runs.values()) {
    const count = run.isCurrent ? run.left.findIndex((size) => size <= limit) : -1;
    if (order && count >= 0 && run.spent[count] < atMost)
      [order, atMost] = [[...run.order.subarray(0, count)], run.spent[count]];
  }
  const said =
    order === record.order
      ? sentence
      : sentence
          .replace(/^[\d,]+ ((?:link )?failure)s?/, (_, noun) => counted(atMost, noun))
          .replace(/^It costs at most \S+/, `It costs at most ${fullPrice(atMost, "up")}`);
  return { order, atLeast: record.at_least, atMost, target: record.target, limit, sentence: said, basis, isFinal };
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
  for (const run of state.runs.values()) {
    const { left, spent } = run;
    for (let step = 1; run.isCurrent && step < left.length && spent[step] <= end; step++)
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
