// The dialog that takes results away.
import { drawCutCharts } from "../explore/cut-charts.js";
import { charts } from "../explore/curves.js";
import { exportEvents } from "../explore/event-list.js";
import { exportSingles } from "../explore/singles.js";
import { GraphView } from "../graph/view.js";
import { byId, el, fill, penOf, until, wireDialog } from "../lib/dom.js";
import { complain, whileBusy } from "../lib/messages.js";
import { copyLink } from "../sync/address.js";
import { eventsRequest } from "../sync/events.js";
import { ask } from "../sync/opening.js";
import { uploadsOf } from "../model/link.js";
import { answers } from "../model/verdict.js";
import { knownRuns, position, shownRun, state, strategyOf, update } from "../model/state.js";
import { save } from "../widgets/download.js";
import { animation } from "./animation.js";

/**
 * @param {string} kind
 * @param {{everyRun?: boolean, nameParts?: (string | number)[]}} options
 */
async function fromServer(kind, { everyRun = false, nameParts = [] } = {}) {
  // An analysis also keeps the runs that are not ticked just now.
  const known = kind === "weaklink" ? knownRuns() : state.runs;
  const runs = [...known].filter(([name]) => (everyRun ? name !== "verdict" : name === state.shown));
  const request = {
    runs: Object.fromEntries(runs.map(([name, run]) => [name, run.record()])),
    shown: state.shown,
    step: position(),
    study: everyRun ? state.study : undefined,
    view: { band: known.get("random")?.facts.band },
    verdicts: everyRun ? answers().map(({ record, order }) => ({ ...record, order })) : undefined,
    defence: everyRun ? state.defence?.record : undefined,
    events:
      kind === "html" && state.hazard ? { ...eventsRequest(state.hazard), network: state.network.key } : undefined,
  };
  const blob = await whileBusy("Making the file…", async () => (await ask(`export/${kind}`, request)).blob());
  save(blob, ...nameParts, `.${kind}`);
}

const atStep = () => [state.shown, "step", position()];

async function graphImage() {
  const sheets = GraphView.onScreen().map((view) => view.snapshot());
  const canvas = el("canvas", { width: sheets.reduce((sum, { width }) => sum + width, 0), height: sheets[0].height });
  sheets.forEach((sheet, i) => penOf(canvas).drawImage(sheet, i * sheets[0].width, 0));
  /** @type {Blob | null} */
  const picture = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!picture) throw new Error("The browser could not make the picture.");
  save(picture, ...atStep(), ".png");
}

async function animationFile() {
  const run = shownRun();
  if (!run?.length || !state.model.isReady) throw new Error("There is no run to animate yet.");
  const look = { apart: state.apart ?? !state.network.located, guarded: state.settings.protected };
  // A search may replace its order meanwhile.
  const { order, left, length, title, bigDrops } = run;
  const still = { order, left, length, title, bigDrops };
  save(
    await whileBusy("Making the animation…", () => animation(state.network, state.model, still, look)),
    state.shown,
    ".gif",
  );
}

/**
 * @param {string} id
 * @param {string} format
 */
async function chartImage(id, format) {
  drawCutCharts();
  if (!charts[id].figure) throw new Error("There is no chart to export yet.");
  const { data, layout } = structuredClone(charts[id].figure);
  const margin = { l: 70, r: 30, t: 30, b: 60 };
  const figure = { data, layout: { ...layout, margin, showlegend: id === "curves" } };
  if (id === "curves") figure.layout.yaxis.title.text = state.model.words.heading;
  const plotly = await until(() => window.Plotly);
  const url = await plotly.toImage(figure, { format, width: 900, height: 520, scale: format === "png" ? 2 : 1 });
  save(await (await fetch(url)).blob(), id, `.${format}`);
}

/** @typedef {[name: string, title: string, detail: string, actions: Record<string, () => Promise<void>>]} Entry */

function entries() {
  const { title } = strategyOf(state.shown);
  const table = (/** @type {string} */ kind) => () => fromServer(kind, { nameParts: [state.shown] });
  const graph = (/** @type {string} */ kind) => () => fromServer(kind, { nameParts: atStep() });
  const images = (/** @type {string} */ id) => ({ PNG: () => chartImage(id, "png"), SVG: () => chartImage(id, "svg") });
  const spectral = state.runs.has("spectral");
  /** @type {(Entry | false)[]} */
  const all = [
    [
      "report",
      "Report",
      "The finding, pictures, curves and any defence, as one page that opens offline.",
      { HTML: () => fromServer("html", { everyRun: true, nameParts: ["report"] }) },
    ],
    [
      "analysis",
      "Analysis",
      "Network, positions, settings and runs. Open it like any file.",
      { Save: () => fromServer("weaklink", { everyRun: true }) },
    ],
    [
      "link",
      "Link",
      `All that you have set up${uploadsOf(state.study).length ? ", without your files" : ""}.`,
      { Copy: copyLink },
    ],
    [
      "removals",
      "Removal table",
      `${title}: each ${state.model.noun} and what it left.`,
      { CSV: table("csv"), JSON: table("json") },
    ],
    [
      "singles",
      "Single points of failure",
      `Each ${state.model.noun} whose loss alone cuts something off.`,
      { CSV: exportSingles },
    ],
    state.hazard !== null && [
      "events",
      "Events",
      "The areas, groups or segments in Weak points.",
      { CSV: exportEvents },
    ],
    [
      "graph",
      `Graph at step ${position()}`,
      "As drawn, or for Gephi and Cytoscape.",
      { PNG: graphImage, GraphML: graph("graphml"), GEXF: graph("gexf") },
    ],
    ["animation", "Animation", `${title}, step by step, for slides.`, { GIF: animationFile }],
    ["curves", "Curves", `${state.model.words.heading} against removals.`, images("curves")],
    spectral && ["candidates", "Candidates", "At each step of the spectral cut.", images("candidate-chart")],
    spectral && ["lambda", "λ₂", "At each step of the spectral cut.", images("lambda-chart")],
  ];
  return all.filter(Boolean);
}

export function mountExport() {
  /**
   * @param {string} name
   * @param {string} text
   * @param {() => Promise<void>} action
   */
  const button = (name, text, action) => {
    const onclick = () => {
      dialog.close();
      action().catch(complain);
    };
    return el("button", { onclick, id: `export-${name}-${text.toLowerCase()}` }, text);
  };
  const row = (/** @type {Entry} */ [name, title, detail, actions]) =>
    el(
      "div.row",
      { role: "group", "aria-label": title },
      el("div", {}, el("h3", {}, title), el("small", {}, detail)),
      Object.entries(actions).map(([text, action]) => button(name, text, action)),
    );
  const dialog = wireDialog("export", "open-export", () => {
    update({ alone: null }); // The graph's files are of the run, so a single failure's preview ends.
    fill(byId("export-list"), state.network && entries().map(row));
  });
}
