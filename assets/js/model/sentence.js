// Each step in plain words.
import { count, counted, price, shortened } from "../lib/format.js";
import { REMOVED } from "./shades.js";
import { strategyOf } from "./state.js";
import { whyClause, whySentence } from "./why.js";

const MOST_LISTED = 3; // More names would crowd out what their failure does.

/**
 * @param {Model} model
 * @param {number} item
 * @param {boolean} startsSentence
 */
const nameOf = ({ network }, item, startsSentence = false) =>
  shortened(network.nameOf(item, startsSentence), network.isLink(item) ? 48 : 32);

/**
 * With `brief`, a big drop gets the whole sentence.
 * @param {Model} model
 * @param {Run | undefined} run
 * @param {number} step
 * @param {Frame} frame
 * @param {boolean} brief
 */
export function stepSentence(model, run, step, frame, brief) {
  if (!run) return "Tick a strategy to attack this network.";
  if (!run.left.length) return run.error ?? (run.done ? "The run was stopped." : "Working out the first removal…");
  if (brief && run.bigDrops.includes(step)) {
    return `${lastRemoval(model, run, step, frame)} After ${counted(step, "removal")}, ${model.say("standing", run.left[step])}.`;
  }
  const next = step < run.length ? nextRemoval(model, run, step, frame) : ending(model, run);
  return `${lastRemoval(model, run, step, frame)} ${next}`.trim();
}

/**
 * For one failure in the intact network.
 * @param {Model} model
 * @param {number} item
 * @param {Frame} intact
 * @param {Frame} frame
 */
export function aloneSentence(model, item, intact, frame) {
  const nodes = model.measure.cutOff(item, intact, frame).length;
  const step = failure(model, item, [intact.left, frame.left], 0, false);
  const others = nodes ? counted(nodes, "node") : "no other node";
  const loss = model.say("alone", intact.left - frame.left, { Name: nameOf(model, item, true), step, others });
  return intact.left > frame.left ? `${loss} ${whySentence(model, frame)}`.trim() : loss;
}

/**
 * After `earlier` failures, the loss must not read as this one's alone.
 * @param {Model} model
 * @param {number} item
 * @param {Values} values
 * @param {number} earlier
 * @param {boolean} isBig
 */
function failure(model, item, [before, now], earlier, isBig) {
  const name = nameOf(model, item);
  const word = isBig ? "big_step" : before > now ? "small_step" : "idle_step";
  return model.say(word, before - now, {
    name,
    Name: nameOf(model, item, true),
    after: earlier ? `With ${count(earlier)} gone already, ${name}` : nameOf(model, item, true),
    more: earlier ? "more " : "",
    further: before < model.whole ? "more " : "",
    first: count(before),
    now: count(now),
  });
}

/**
 * @param {Model} model
 * @param {Run} run
 * @param {number} step
 * @param {Frame} frame
 */
function lastRemoval(model, run, step, frame) {
  if (!step) return "";
  const loss = failure(model, run.order[step - 1], run.left.subarray(step - 1), step - 1, run.bigDrops.includes(step));
  if (!frame.why || run.left[step] === run.left[step - 1]) return loss;
  if (step > MOST_LISTED || !frame.why.isAllOfTheLoss) return `${loss} ${whySentence(model, frame)}`;
  const names = Array.from(run.order.subarray(0, step), (item, place) => nameOf(model, item, place === 0));
  const who = new Intl.ListFormat("en-GB").format(names);
  return `${who} ${step > 1 ? "fail" : "fails"}: ${whyClause(model, frame)}.`;
}

/**
 * @param {number} place
 * @param {number} total
 */
function ordinal(place, total) {
  if (place === total) return "the last";
  return ["the first", "the second", "the third"][place - 1] ?? `number ${count(place)}`;
}

/**
 * @param {Model} model
 * @param {Run} run
 * @param {number} step
 * @param {Frame} frame
 */
function nextRemoval(model, run, step, frame) {
  const [item, start] = [run.order[step], run.cutStart(step)];
  const [name, leaves, cut] = [nameOf(model, item), model.say("left", run.left[step + 1]), run.cuts.get(start)];
  if (cut) {
    const sides = frame.sideB
      ? ` between ${count(frame.largest - frame.sideB)} and ${counted(frame.sideB, "node")}`
      : "";
    const where = `${step && step === start ? "The next" : "The"} cut crosses ${counted(cut.edgeCount, "link")}${sides}.`;
    if (model.ofLinks)
      return `${where} Next is ${name}, number ${count(step - start + 1)} of the ${count(cut.candidateCount)} that must go.`;
    const fewest = `${count(run.largest[step + 1])} connected`;
    if (model.costs)
      return `${where} Of ${counted(cut.candidateCount, "candidate")}, ${name} does the most for its cost of ${price(model.costOf([item]))}, and leaves ${fewest}.`;
    if (cut.tied === 1)
      return `${where} Of ${counted(cut.candidateCount, "candidate")}, ${name} leaves the fewest: ${fewest}.`;
    const rule = cut.decidedBy === "eigenvalue" ? "the λ₁ tie-break picks" : "λ₁ ties too, so node order picks";
    return `${where} ${count(cut.tied)} of ${count(cut.candidateCount)} candidates would leave ${fewest}; ${rule} ${name}.`;
  }
  const group = run.groupAt(step);
  if (group) {
    const [before, now, size] = [run.left[group.from], run.left[group.to], group.to - group.from];
    const does = model.say("together", before - now, { first: count(before), now: count(now) });
    return `Next is ${name}, ${ordinal(step - group.from + 1, size)} of ${count(size)} that together ${does}.`;
  }
  const neighbours = model.ofLinks
    ? null
    : model.network.neighbours(item).filter((other) => frame.kinds[other] !== REMOVED);
  const facts = [
    neighbours && counted(neighbours.length, "link"),
    model.costs && `cost ${price(model.costOf([item]))}`,
  ];
  const links = facts.some(Boolean) ? ` (${facts.filter(Boolean).join(", ")})` : "";
  const given =
    run.name === "verdict" ? `belongs to the ${model.costs ? "cheapest" : "smallest"} attack found` : "you chose";
  // With nothing left to break, the measure picks the removals, whatever the strategy's own rule is.
  const isSpent = !model.ofLinks && run.largest[step] < 2;
  const own = (isSpent && model.words.spent) || strategyOf(run.settings.strategy).reason;
  return `Next is ${name}${links}, which ${step < (run.settings.start?.length ?? 0) ? given : own}. That leaves ${leaves}.`;
}

/**
 * @param {Model} model
 * @param {Run} run
 */
function ending(model, run) {
  if (run.error) return run.error;
  if (!run.done) return "Working out the next removal…";
  const left = run.left[run.length];
  /** @type {Record<string, string>} */
  const why = {
    target: "",
    budget:
      { yours: ` Remove another ${model.noun}, or let a strategy carry on.`, verdict: "" }[run.settings.strategy] ??
      " The budget is spent.",
    cancelled: " The run was stopped here.",
    unreachable: ` ${model.say("held", left)}, so it cannot shrink further.`,
  };
  const cost = model.costs ? ` at a cost of ${price(run.spent[run.length])},` : "";
  return `After ${counted(run.length, "removal")}${cost} ${model.say("ending", left)}.${why[run.facts.stopped] ?? ""}`;
}
