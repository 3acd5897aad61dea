// Why demand is lost, in words.

import { amount } from "../lib/format.js";

/**
 * What the short region needs and gets, if the measure knows of one.
 * @param {Model} model
 * @param {Pick<Frame, "why">} frame
 */
export function whyClause(model, { why }) {
  if (!why) return "";
  return model.say(why.isScattered ? "why_several" : "why", why.needs, {
    gets: why.gets ? amount(why.gets, model.unit, "down") : "nothing",
  });
}

/**
 * @param {Model} model
 * @param {Pick<Frame, "why">} frame
 */
export const whySentence = (model, frame) =>
  whyClause(model, frame).replace(/^(.)(.*)/, (_, first, rest) => `${first.toUpperCase()}${rest}.`);
