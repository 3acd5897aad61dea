// The verdict on screen: its row above the strategies, its sentence in Present, and its shade on the chart.
import { colours } from "../graph/colours.js";
import { byId, el, fill, iconButton } from "../lib/dom.js";
import { price, provenPrice } from "../lib/format.js";
import { showAttack } from "../model/editing.js";
import { state, watch } from "../model/state.js";
import { answers, leadingAnswer } from "../model/verdict.js";
import { askForVerdict, stopVerdict } from "../sync/verdict.js";

const ABOUT = "The least that any attack needs. A range runs from a proven bound to the best attack found.";

/** @param {ReturnType<typeof answers>[number]} answer */
function figure({ order, atLeast, atMost }) {
  if (!order) return ["never"];
  if (atLeast === atMost) return [provenPrice(atMost), atMost > 0 && el("small", {}, ", proven")];
  return [`${price(atLeast || (state.model.costs ? 0 : 1), "down")}–${price(atMost)}`];
}

/**
 * @param {number[]} order
 * @param {boolean} playing
 */
const show = (order, playing) => showAttack(order, { step: 0, playing, selected: null });

const showThem = el(
  "button",
  { id: "show-verdict", onclick: () => show(leadingAnswer()?.order ?? [], false) },
  "Show them",
);
showThem.addEventListener("click", () => showThem.blur()); // The space bar belongs to the clicker.

const buttons = [0, 1, 2].map((place) =>
  el("button.quiet", { onclick: () => show(answers()[place].order ?? [], true) }),
);
const progress = el("span.working", { "aria-hidden": "true" });
const stop = iconButton("stop", "Stop proving and keep the bounds so far", stopVerdict, ".quiet");
const again = iconButton("again", "Work the verdict out again", askForVerdict, ".quiet");

const [swatchBox, label] = [el("span"), el("span")];
const row = el(
  "tr",
  { id: "verdict" },
  el("th", { scope: "row", title: ABOUT }, el("div.name", {}, swatchBox, label, progress, stop, again)),
  buttons.map((button) => el("td", {}, button)),
  el("td"),
);

/** @param {SVGElement} swatch Of its line on the chart. */
export function verdictRow(swatch) {
  fill(swatchBox, swatch);
  fill(label, state.settings.cost ? "Least possible" : "Fewest possible");
  return row;
}

function render() {
  const known = answers();
  const { verdict } = state;
  buttons.forEach((button, place) => {
    const answer = known[place];
    const parts = answer ? figure(answer) : [verdict?.done ? "–" : "…"];
    if (button.textContent !== parts.map((part) => (part instanceof Node ? part.textContent : part || "")).join(""))
      fill(button, parts);
    button.disabled = !answer?.order?.length;
    button.title = answer ? `${answer.sentence} ${answer.basis} Click to play it.` : (verdict?.error ?? ABOUT);
  });
  const working = verdict?.done === false;
  row.ariaBusy = `${!verdict?.done}`;
  stop.hidden = progress.hidden = !working;
  progress.style.setProperty("--done", `${verdict?.progress ?? 0}`);
  again.hidden = !verdict?.done || (known.length === 3 && known.every(({ isFinal }) => isFinal));
  row.classList.toggle("shown", state.shown === "verdict");
  const heading = byId("verdict-sentence");
  // In front of a room, a number that may still change is left unsaid.
  const lead = leadingAnswer()?.isFinal || verdict?.done ? leadingAnswer() : undefined;
  if (heading.textContent !== (lead?.sentence ?? "")) fill(heading, lead?.sentence);
  showThem.hidden = !lead?.order || state.shown === "verdict";
  const isHatched = [...provenFloors(), ...known].some(({ atLeast }) => atLeast);
  const keys = [
    !state.presenting && state.verdict?.worstFound && "Pink: the worst case found.",
    isHatched && "Hatched: no attack gets there.",
  ];
  const note = byId("out-of-reach");
  fill(note, keys.filter(Boolean).join(" "));
  note.hidden = !note.textContent;
}

/** With a frontier, the optimiser proves a floor for each number of removals, or level of spending. */
function provenFloors() {
  const { model, settings } = state;
  const { floors, grain = 1 } = (model?.isReady && state.runs.get("optimized")?.facts) || {};
  const end = (model?.costs && settings.budget) || Infinity;
  return (floors ?? []).map((floor, level) => ({
    atLeast: Math.min(((level + 1) * grain) / (model.costs?.scale ?? 1), end),
    limit: floor / model.scale,
  }));
}

/**
 * With fewer removals than a bound, every curve is above that bound's limit.
 * @param {(size: number) => number} scaled
 * @param {number} least The first amount on a log scale.
 */
export function outOfReach(scaled, least) {
  /** @type {{x: number[], y: number[]}} */
  const { x, y } = { x: [], y: [] };
  let left = state.xScale === "log" ? least / 2 : 0;
  for (const { atLeast, limit } of [...provenFloors(), ...answers()]) {
    if (!atLeast || atLeast <= left) continue;
    x.push(left, (left = atLeast));
    y.push(scaled(limit), scaled(limit));
  }
  const look = {
    mode: "none",
    fill: "tozeroy",
    fillpattern: {
      shape: "/",
      size: 6,
      solidity: 0.22,
      fgcolor: colours().soft,
      bgcolor: `${colours().soft}14`,
      fgopacity: 0.55,
    },
    hoverinfo: "skip",
    showlegend: false,
  };
  return x.length ? [{ x, y, ...look }] : [];
}

function renderAssumptions() {
  const { model, network } = state;
  const change = el("button.quiet", { id: "change-reading", onclick: () => byId("choose-network").click() }, "Change");
  fill(byId("assumptions"), model.assumptions, model.assumptions && network.alternatives.length > 0 && change);
  fill(byId("verdict-assumptions"), model.assumptions);
}

export function mountVerdict() {
  byId("verdict-lead").append(showThem);
  watch(["verdict", "runs", "shown", "presenting"], render);
  watch(["model"], renderAssumptions);
}
