// The short story that Present tells, from the results that the page has so far.

import { count, counted, percent, price } from "../lib/format.js";
import { eventSentence, radiusOf, strike, titleOf } from "../model/event.js";
import { defendedFrame, deriveFrame } from "../model/frame.js";
import { whySentence } from "../model/why.js";
import { state } from "../model/state.js";
import { leadingAnswer } from "../model/verdict.js";

/**
 * @typedef {object} Scene
 * @property {string} name
 * @property {string} heading
 * @property {(string | Nothing)[]} text
 * @property {Int32Array} order The failures that it shows.
 * @property {boolean} [plays] They come one by one.
 * @property {{label: string, value: number, figure: string}[]} [bars]
 * @property {Plan} [plan]
 * @property {Strike} [strike] An event, which needs no verdict.
 * @typedef {{links: number[], guarded: number[], capacity?: number | null}} Plan
 */
const NOTHING = new Int32Array(0);
const MOST_NAMED = 6;

/** @param {string} name */
const runOf = (name) => state.runs.get(name);

/** @param {Int32Array} order @param {Plan} [plan] */
function leftAfter(order, plan) {
  const { network, model } = state;
  return defendedFrame(network, plan ?? { links: [] }, order, model).frame.left;
}

/** A verdict only has to reach its target, so a run may do more for as much. @param {Int32Array} order */
function mostHarmful(order) {
  let [best, least] = [order, leftAfter(order)];
  for (const run of state.runs.values()) {
    const steps = run.affordable(state.model.costOf(order));
    if (run.left[steps] < least) [best, least] = [run.order.slice(0, steps), run.left[steps]];
  }
  return best;
}

/** The verdict's attack or, until there is one, the best that a strategy has to offer. */
function worstFew() {
  const { model } = state;
  const lead = leadingAnswer();
  if (lead?.order) {
    const { atLeast, limit, sentence } = lead;
    return { order: mostHarmful(Int32Array.from(lead.order)), limit, sentence, atLeast: atLeast ?? 0 };
  }
  const limit = model.whole / 2;
  const halving = [...state.runs.keys()].flatMap((name) => {
    const steps = runOf(name)?.left.findIndex((left) => left <= limit) ?? 0;
    return steps > 0 ? [runOf(name)?.order.slice(0, steps) ?? NOTHING] : [];
  });
  const [order] = halving.sort((a, b) => model.costOf(a) - model.costOf(b));
  const goal = model.say("half");
  const can =
    order &&
    (model.costs ? `It costs at most ${price(model.costOf(order))} to` : `${counted(order.length, "failure")} can`);
  if (order) return { order, limit, sentence: `${can} ${goal}.`, atLeast: 0 };
  const search = runOf("optimized");
  const sentence = lead?.sentence ?? "The verdict is still being worked out.";
  return { order: search?.order.slice(0, search.bigDrops[0] ?? 0) ?? NOTHING, limit: null, sentence, atLeast: 0 };
}

/** @param {number | null} limit The random failures that it takes on average, or their cost, to two digits, or else in the one run. */
function byChance(limit) {
  const run = runOf("random");
  if (!run || limit === null) return null;
  const { band } = run.facts;
  const takes = state.model.costs ? "costs" : "takes";
  const place = band?.mean.findIndex((left) => left <= limit) ?? -1;
  if (!band || place < 1) {
    const steps = run.left.findIndex((left) => left <= limit);
    return steps > 0 ? { steps: run.spent[steps], text: `In this run it ${takes} ${price(run.spent[steps])}` } : null;
  }
  const [from, to] = [place - 1, place].map((i) => ({ step: band.steps[i], left: band.mean[i] }));
  const crossing = from.step + ((to.step - from.step) * (from.left - limit)) / (from.left - to.left);
  const steps = Number((state.model.costs ? crossing : Math.ceil(crossing)).toPrecision(2));
  return { steps, text: `On average it ${takes} about ${price(steps)}` };
}

/** @param {Int32Array} order @param {Plan} [plan] */
const whatIsLeft = (order, plan) => state.model.say("standing", leftAfter(order, plan));

/** One draw can be lucky or unlucky. @param {number} failures */
function onAverage(failures) {
  const band = runOf("random")?.facts.band;
  const left = state.model.costs ? undefined : band?.mean[band.steps.indexOf(failures)];
  return band && left !== undefined
    ? ` Over ${band.orders} draws, the average is ${percent(left, state.model.whole)}.`
    : "";
}

/** Whether the numbers of the scenes after the first will stay as they are. */
export function isSettled() {
  const chance = state.runs.get("random");
  return Boolean((leadingAnswer()?.isFinal || state.verdict?.done) && chance?.done);
}

/** @returns {Scene[]} */
function eventScenes() {
  const { network, model, event, settings } = state;
  const struck = event && strike(model, event, deriveFrame(network, NOTHING, null, model), settings.protected);
  if (!struck) return [];
  const { circle, valves } = struck.event;
  const text = [
    circle && `It is a circle of ${radiusOf(network, circle)}.`,
    valves && `To isolate it, ${counted(valves.length, "valve")} must be closed.`,
    eventSentence(model, struck, "It"),
    whySentence(model, struck.frame),
    model.assumptions,
  ];
  const heading = `${titleOf(network, struck.event)}${circle ? "" : " fails"}`;
  return [{ name: "All at once", heading, text, order: struck.frame.removed, strike: struck }];
}

export const scenes = () => [...attackScenes(), ...eventScenes()];

/** @returns {Scene[]} */
function attackScenes() {
  const { network, model, defence } = state;
  const { order, limit, sentence, atLeast } = worstFew();
  const [chance, spent, drawn] = [byChance(limit), model.costOf(order), runOf("random")];
  const random = drawn?.order.slice(0, drawn.affordable(spent)) ?? NOTHING;
  const links = counted(model.ofLinks ? network.linkCount : network.edgeCount, "link");
  const names = [...order].map((item) => network.labelOf(item));
  const named = names.length > 0 && !names.every((name) => /^[\d –]+$/.test(name));
  const fail = (/** @type {number} */ many) => `${counted(many, model.noun)} ${many === 1 ? "fails" : "fail"}`;
  const guarded = state.settings.protected.length;
  const isProven = order.length > 0 && atLeast >= spent;
  /** @type {Scene[]} */
  const story = [
    {
      name: "The network",
      heading: network.title,
      text: [
        network.about,
        `${counted(network.size, "node")} are joined by ${links}.`,
        model.words.introduction,
        model.costs ? `Some ${model.noun}s cost more to take out than others.` : false,
        guarded > 0 && `${counted(guarded, model.noun)} ${guarded === 1 ? "is" : "are"} protected, and cannot fail.`,
        model.costs ? "What does it cost to break it?" : `How many ${model.noun}s must fail to break it?`,
      ],
      order: NOTHING,
    },
    {
      name: "By chance",
      heading: random.length ? `${fail(random.length)} at random` : "Random failures",
      text: random.length
        ? [
            `In this draw, ${whatIsLeft(random)}.${onAverage(random.length)}`,
            chance
              ? `${chance.text} ${model.costs ? "in " : ""}random failures to ${limit && limit >= 0.4 * model.whole ? "lose half" : "break it"}.`
              : false,
          ]
        : [
            drawn?.done && order.length
              ? "The first one drawn already costs more than the whole attack that comes next."
              : "They are still being worked out.",
          ],
      order: random,
      plays: true,
    },
    {
      name: "The worst few",
      heading: order.length ? `Now ${fail(order.length)}, chosen to do harm` : "The worst failures",
      text: order.length
        ? [
            `${whatIsLeft(order)}.`,
            whySentence(model, deriveFrame(network, order, null, model)),
            named &&
              `${names.slice(0, MOST_NAMED).join(", ")}${names.length > MOST_NAMED ? ` and ${count(names.length - MOST_NAMED)} more` : ""}.`,
          ]
        : ["None have been found yet."],
      order,
      plays: true,
    },
    {
      name: "The verdict",
      heading: sentence,
      text: [
        isProven &&
          order.length > 1 &&
          `That is proven: no ${model.costs ? "cheaper" : "smaller"} set of ${guarded ? `unprotected ${model.noun}s` : "failures"} can do it.`,
        !isProven && limit !== null && "The true minimum may be lower than what was found.",
        model.assumptions,
        model.words.caveat,
      ],
      order,
      bars: chance
        ? [
            { label: "Failures at random", value: chance.steps, figure: `about ${price(chance.steps)}` },
            { label: "Chosen to do harm", value: spent, figure: price(spent) },
          ]
        : [],
    },
  ];
  if (!defence?.attacks.length || !defence.additions.length) return story;
  const added = defence.additions.flat();
  /** @type {Plan} */
  const plan =
    defence.by === "links"
      ? { links: added, guarded: [], capacity: defence.newCapacity }
      : { links: [], guarded: added };
  const same = order.filter((item) => !plan.guarded.includes(item));
  const helps = leftAfter(same, plan) > leftAfter(order) + 1e-9 * model.whole;
  const size = defence.additions.length;
  return [
    ...story,
    {
      name: "The defence",
      heading: plan.links.length ? `Add ${counted(size, "link")}` : `Protect ${counted(size, model.noun)}`,
      text: [
        helps
          ? `Under the same attack, ${whatIsLeft(same, plan)}.`
          : `It does not stop this attack: as before, ${whatIsLeft(same, plan)}.`,
        `An attacker would adapt, so it was attacked afresh. ${defence.sentence}`,
      ],
      order: same,
      plan,
    },
  ];
}
