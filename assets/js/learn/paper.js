// The grid, the paper's two figures and its claims, from live runs on the power grid.
import { drawLegend } from "../graph/legend.js";
import { call, TAB } from "../lib/api.js";
import { Chart, removalsAxis, sizeAxis } from "../widgets/chart.js";
import { byId, el, fill, table } from "../lib/dom.js";
import { count, percent } from "../lib/format.js";
import { Job } from "../lib/jobs.js";
import { deriveFrame } from "../model/frame.js";
import { Network } from "../model/network.js";
import { withPieces } from "../model/pieces.js";
import { Run } from "../model/run.js";
import { state, strategyOf, watch } from "../model/state.js";
import { showControl } from "./panel.js";

const STEPS = 100;
/** @type {Record<string, Run>} */
const runs = {};
/** @type {Record<string, Chart>} */
const charts = {};
/** @type {import("../graph/view.js").GraphView | null} */
let view = null;
/** @type {Network | null} */
let grid = null;
let wantedStep = 0;

function claims() {
  const { spectral, betweenness, degree } = runs;
  const size = spectral.largest[0];
  const left = (/** @type {Run} */ run, /** @type {number} */ step) => percent(run.largest[step], size);
  /**
   * @param {Run} run
   * @param {number} step
   * @param {() => string} text
   */
  const when = (run, step, text) => run.error ?? (run.length >= step ? text() : "computing…");
  const counts = [...spectral.cuts.values()].map((cut) => cut.candidateCount);
  const early = counts.slice(0, 5).reduce((sum, value) => sum + value, 0) / 5;
  const halves = (/** @type {Run} */ run) => `half or less after ${run.facts.removals_to["50%"]}`;
  return [
    [
      "10 removals halve the grid.",
      when(spectral, STEPS, () => `${left(spectral, 10)} is left after 10, and ${halves(spectral)}.`),
    ],
    [
      "Betweenness needs 30.",
      when(betweenness, 40, () => `${left(betweenness, 30)} is left after 30, and ${halves(betweenness)}.`),
    ],
    ["Degree is not effective.", when(degree, 30, () => `${left(degree, 30)} is left after 30.`)],
    [
      "Under 1% of nodes are candidates in the first five steps.",
      when(spectral, 5, () => `${count(early)} on average, or ${percent(early, size)}.`),
    ],
    [
      "The spectral cut outperforms betweenness.",
      when(betweenness, STEPS, () =>
        when(
          spectral,
          STEPS,
          () => `After ${STEPS} it leaves ${left(spectral, STEPS)}, and betweenness ${left(betweenness, STEPS)}.`,
        ),
      ),
    ],
  ];
}

function draw() {
  const line = (/** @type {string} */ name) => ({
    color: strategyOf(name)[state.theme],
    dash: strategyOf(name).dash,
    shape: "hv",
  });
  const traces = Object.entries(runs).map(([name, { largest }]) => {
    const y = [...largest].map((size) => (100 * size) / largest[0]);
    return { name: strategyOf(name).title, x: [...y.keys()], y, mode: "lines", line: line(name) };
  });
  const legend = { orientation: "h", y: 1, yanchor: "bottom" };
  const xaxis = removalsAxis("linear", STEPS);
  charts.curves.draw(traces, {
    xaxis,
    yaxis: { ...sizeAxis("percent"), title: "Largest component" },
    showlegend: true,
    legend,
  });
  const { cuts } = runs.spectral;
  const candidates = {
    name: "Candidates",
    x: [...cuts.keys()],
    y: [...cuts.values()].map((cut) => cut.candidateCount),
    line: line("spectral"),
  };
  charts.candidates.draw([{ ...candidates, mode: "lines" }], {
    xaxis,
    yaxis: { title: "Candidates", rangemode: "tozero" },
  });
  const rows = claims().map((cells) =>
    el(
      "tr",
      {},
      cells.map((text) => el("td", {}, text)),
    ),
  );
  fill(byId("paper-claims"), table("listing", ["The paper says", "Computed here"], rows));
  drawGrid();
}

function drawGrid() {
  if (!view || !grid) return;
  const { order, cuts, length } = runs.spectral;
  const step = Math.min(wantedStep, length);
  const frame = deriveFrame(grid, order.subarray(0, step), cuts.get(step));
  view.scale = 1;
  view.caption = `${count(step)} removed: ${count(frame.largest)} connected (${percent(frame.largest, grid.size)})`;
  view.show(grid, { ...withPieces(grid, frame, order, false), next: order[step] });
  drawLegend(byId("learn-legend"), ["sideA", "sideB", "cut", "candidate", "removed", "detached"]);
  charts.curves.mark({ x: step, y: (100 * frame.largest) / grid.size });
  const cut = cuts.get(step);
  charts.candidates.mark(cut ? { x: step, y: cut.candidateCount } : null);
}

/**
 * `shownIn` is the lesson's graph view while this page is open.
 * @param {import("../graph/view.js").GraphView | null} shownIn
 */
export function showPaper(shownIn) {
  if (view) view.caption = "";
  view = shownIn;
  byId("paper-figures").hidden = byId("paper-claims").hidden = !view;
  if (!view) return;
  showControl({ label: "Removals", least: 0, most: STEPS, step: 1, value: wantedStep }, (step) => {
    wantedStep = step;
    drawGrid();
  });
  if (charts.curves) return void drawGrid();
  call("network", { network: "us-power-grid" }).then((payload) => {
    grid = Network.fromPayload(payload);
    drawGrid();
  });
  Object.assign(charts, { curves: new Chart("paper-curves"), candidates: new Chart("paper-candidates") });
  for (const strategy of ["spectral", "betweenness", "degree"]) {
    const run = (runs[strategy] = new Run(strategy, { strategy, budget: STEPS }));
    new Job({
      start: () => call("run", { tab: TAB, network: "us-power-grid", settings: run.settings }),
      cursor: () => ({ steps: run.length }),
      onNews: (/** @type {RunNews} */ news) => {
        run.absorb(news);
        draw();
      },
    });
  }
  watch(["theme"], draw);
  draw();
}
