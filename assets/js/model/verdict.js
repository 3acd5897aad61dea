// The fewest removals to 50%, 10% and 1%, from both sides.
import { counted } from "../lib/format.js";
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
 * The answer with the smallest attack among its own and the runs on screen, which may have come later.
 * @param {Answer} answer
 */
export function bestOf({ record, limit, sentence, basis, isFinal }) {
  let { order } = record;
  for (const run of state.runs.values()) {
    const count = run.isCurrent ? run.left.findIndex((size) => size <= limit) : -1;
    if (order && count >= 0 && count < order.length) order = [...run.order.subarray(0, count)];
  }
  const said =
    order === record.order
      ? sentence
      : sentence.replace(/^[\d,]+ ((?:link )?failure)s?/, (_, noun) => counted(order?.length ?? 0, noun));
  return { order, atLeast: record.at_least, target: record.target, limit, sentence: said, basis, isFinal };
}

export const answers = () => state.verdict?.answers.map(bestOf) ?? [];

/** A network that is in pieces already is judged by the first target that takes any removal. */
export const leadingAnswer = () => answers().find(({ order }) => order?.length !== 0);

/** For 0, 1, 2, … failures, the least that any run or any of the verdict's searches leaves. Empty until that has one. */
export function worstFound() {
  const least = unpack(state.verdict?.worstFound ?? "", Float64Array);
  for (const { isCurrent, left } of state.runs.values())
    for (let step = 0; isCurrent && step < Math.min(least.length, left.length); step++)
      least[step] = Math.min(least[step], left[step]);
  for (let step = 1; step < least.length; step++) least[step] = Math.min(least[step], least[step - 1]);
  return least;
}
