// The table that compares the strategies and starts and stops their runs.
import { byId, el, fill, iconButton, inside, relabel } from "../lib/dom.js";
import { precise, price } from "../lib/format.js";
import { startRun, stopRun } from "../sync/runs.js";
import { tick, untick } from "../model/editing.js";
import { state, strategyOf, watch, words } from "../model/state.js";
import { answers } from "../model/verdict.js";
import { verdictRow } from "./verdict.js";

/**
 * @typedef {object} Column
 * @property {string} heading
 * @property {string} title
 * @property {string} key Under which a run says why it has no figure.
 * @property {(facts: RunFacts, run: Run) => number | null | undefined} read
 * @property {(value: number) => string} write
 */

/** @type {(name: string) => Column} */
const milestone = (name) => ({
  heading: `to ${name}`,
  title: `${state.settings.cost ? "Cost" : "Removals"} ${words().milestone.replace("{target}", name)}`,
  key: `removals_to ${name}`,
  read: (facts) => facts.cost_to[name],
  write: (value) => price(value),
});
/** @type {(key: "area" | "robustness", heading: string, title: string) => Column} */
const measure = (key, heading, title) => ({ heading, title, key, read: (facts) => facts[key], write: precise });
const AREA = measure("area", "Area", "Area under the curve, down to the target. Smaller is a stronger attack.");
const ROBUSTNESS = measure("robustness", "R", "Schneider's R: the mean share that is left over all removals");

/** @type {Column} */
const LEFT = {
  key: "left",
  heading: "Left",
  title: "What is left when the budget is spent",
  read: ({ stopped }, run) =>
    ["running", "cancelled"].includes(stopped) && !run.revision ? null : run.left[run.length],
  write: (value) => state.model.say("figure", value),
};

function columns() {
  const { budget, target } = state.settings;
  return [...["50%", "10%", "1%"].map(milestone), budget !== null ? LEFT : target === 0 ? ROBUSTNESS : AREA];
}

const ANOTHER_QUESTION = {
  curve: "It seeks least area. The top row attacks each target anew.",
  fewest: "It aims at one target. The top row attacks each anew.",
  smallest: "It aims at its budget. The top row attacks each target anew.",
};

/** @type {Record<string, string>} */
const DASHES = { solid: "", dash: "6 3", dot: "2 3", dashdot: "7 2 2 2", longdash: "10 3", longdashdot: "10 2 2 2" };

/** @param {string} name */
export function swatch(name) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const line = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
  const { dash, [state.theme]: stroke } = strategyOf(name);
  svg.classList.add("swatch");
  Object.entries({ d: "M0 4h22", stroke, "stroke-width": "3", "stroke-dasharray": DASHES[dash] }).forEach((pair) =>
    line.setAttribute(...pair),
  );
  return svg;
}

// Rows are built once and then updated, so that focus and clicks survive the arrival of results.
/** @type {Map<string, ReturnType<typeof buildRow>>} */
const rows = new Map();

/** @param {string} name */
function buildRow(name) {
  const { title, summary, searches } = strategyOf(name);
  const toggle = () => (box.checked ? tick(name) : untick(name));
  /** @type {HTMLInputElement} */
  const box = el("input", { type: "checkbox", "aria-label": `Run ${title}`, onchange: toggle });
  const show = el("button", { title: summary, onclick: () => tick(name, { shown: name }) }, title);
  const progress = el("progress", { "aria-label": `Progress of ${title}` });
  const stop = iconButton(
    "stop",
    searches ? `Stop ${title} and keep its best` : `Stop ${title}`,
    () => stopRun(name),
    ".quiet",
  );
  const again = iconButton("again", `Run ${title} again`, () => startRun(name), ".quiet");
  const cells = columns().map(() => el("td"));
  const heading = el("th", { scope: "row" }, el("div.name", {}, box, swatch(name), show, progress, stop, again));
  const row = el("tr", { "data-strategy": name }, heading, cells);
  return { row, box, cells, progress, stop, again };
}

function build() {
  rows.clear();
  relabel(inside(byId("strategies-card"), "h2"), state.settings.cost ? "Cost needed" : "Removals needed");
  byId("comparison").classList.toggle("long-numbers", state.network?.size > 20000);
  for (const name of state.listed) rows.set(name, buildRow(name));
  const headings = columns().map(({ heading, title }) => el("th", { title }, heading));
  const head = el("thead", {}, el("tr", {}, el("td"), headings), verdictRow(swatch("verdict")));
  fill(
    byId("comparison"),
    el(
      "table",
      {},
      head,
      el(
        "tbody",
        {},
        [...rows.values()].map(({ row }) => row),
      ),
    ),
  );
}

function render() {
  if (!state.network) return;
  const runOf = (/** @type {string} */ name) => (state.model.isReady ? state.runs.get(name) : undefined);
  const valueOf = (/** @type {string} */ name, /** @type {Column} */ column) => {
    const run = runOf(name);
    return (run && column.read(run.facts, run)) ?? null;
  };
  const fewest = answers().map(({ atMost }) => atMost);
  const best = columns().map((column, i) =>
    Math.min(fewest[i] ?? Infinity, ...state.listed.map((name) => valueOf(name, column) ?? Infinity)),
  );
  for (const [name, { row, box, cells, progress, stop, again }] of rows) {
    const run = runOf(name);
    row.classList.toggle("shown", name === state.shown);
    box.checked = state.ticked.includes(name);
    columns().forEach((column, i) => {
      const value = valueOf(name, column);
      cells[i].textContent = value !== null ? column.write(value) : !run ? "" : run.done ? "–" : "…";
      cells[i].title = (run?.done && run.facts.unavailable[column.key]) || "";
      cells[i].className = value === best[i] ? "best" : "";
    });
    progress.hidden = stop.hidden = !run || run.done;
    progress.value = Math.max(run?.facts.progress ?? 0, 0.03);
    again.hidden = !run?.done || !(run.error || run.facts.stopped === "cancelled");
  }
  const isBehind = fewest.some(
    (least, i) => runOf("optimized")?.done && (valueOf("optimized", columns()[i]) ?? 0) > (least ?? Infinity),
  );
  fill(byId("run-notes"), isBehind && el("p.hint", {}, ANOTHER_QUESTION[state.settings.goal]), notes());
  // A figure wraps only where it would otherwise be clipped, and so read as a smaller one.
  const box = byId("comparison");
  box.classList.remove("tight");
  box.classList.toggle("tight", inside(box, "table").offsetWidth > box.clientWidth);
}

function notes() {
  const runs = [...state.runs.values()];
  const remarks = new Set(runs.flatMap(({ facts, done }) => [...facts.notes, done && facts.guarantee].filter(Boolean)));
  for (const { name, facts } of runs)
    if (facts.stopped === "cancelled") remarks.add(`${strategyOf(name).title} was stopped early.`);
  const failures = runs
    .filter(({ error }) => error)
    .map(({ name, error }) => el("p.bad", {}, `${strategyOf(name).title}: ${error}`));
  return [failures, [...remarks].map((text) => el("p.hint", {}, text))];
}

export function mountComparison() {
  watch(["network", "listed", "theme", "settings"], build);
  watch(["runs", "model", "theme", "shown", "verdict"], render);
  addEventListener("resize", render); // Whether the figures must wrap depends on the width.
}
