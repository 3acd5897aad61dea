// The verdict on screen: its row above the strategies, its sentence in Present, and its shade on the chart.
import { colours } from "../graph/colours.js";
import { byId, el, fill, iconButton } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { state, update, watch } from "../model/state.js";
import { answers, leadingAnswer, worstFound } from "../model/verdict.js";
import { askForVerdict, stopVerdict } from "../sync/verdict.js";

const ABOUT = "The fewest removals by any attack. A range runs from a proven bound to the smallest attack found.";

/** @param {ReturnType<typeof answers>[number]} answer */
function figure({ order, atLeast }) {
  if (!order) return ["never"];
  if (atLeast === order.length) return [count(order.length), order.length > 0 && el("small", {}, ", proven")];
  return [`${count(Math.max(atLeast ?? 0, 1))}–${count(order.length)}`];
}

/**
 * @param {number[]} played
 * @param {boolean} playing
 */
function show(played, playing) {
  const ticked = [...new Set([...state.ticked, "verdict"])];
  update({ played, ticked, shown: "verdict", step: 0, playing, selected: null });
}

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

const swatchBox = el("span");
const row = el(
  "tr",
  { id: "verdict" },
  el("th", { scope: "row", title: ABOUT }, el("div.name", {}, swatchBox, "Fewest possible", progress, stop, again)),
  buttons.map((button) => el("td", {}, button)),
  el("td"),
);

/** @param {SVGElement} swatch Of its line on the chart. */
export function verdictRow(swatch) {
  fill(swatchBox, swatch);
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
  again.hidden = !verdict?.done || (known.length === 3 && (verdict.progress ?? 1) === 1);
  row.classList.toggle("shown", state.shown === "verdict");
  const heading = byId("verdict-sentence");
  // In front of a room, a number that may still change is left unsaid.
  const lead = leadingAnswer()?.isFinal || verdict?.done ? leadingAnswer() : undefined;
  if (heading.textContent !== (lead?.sentence ?? "")) fill(heading, lead?.sentence);
  showThem.hidden = !lead?.order || state.shown === "verdict";
  const isHatched = [...provenFloors(), ...known].some(({ atLeast }) => atLeast);
  const keys = [
    !state.presenting && worstFound().length > 0 && "Pink: the worst case found.",
    isHatched && "Hatched: no attack gets there.",
  ];
  const note = byId("out-of-reach");
  fill(note, keys.filter(Boolean).join(" "));
  note.hidden = !note.textContent;
}

/** With a frontier, the optimiser proves a floor for each number of removals. */
function provenFloors() {
  const scale = state.model?.scale;
  const floors = (scale && state.runs.get("optimized")?.facts.floors) || [];
  return floors.map((floor, removals) => ({ atLeast: removals + 1, limit: floor / (scale ?? 1) }));
}

/**
 * With fewer removals than a bound, every curve is above that bound's limit.
 * @param {(size: number) => number} scaled
 */
export function outOfReach(scaled) {
  /** @type {{x: number[], y: number[]}} */
  const { x, y } = { x: [], y: [] };
  let left = state.xScale === "log" ? 0.5 : 0;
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
