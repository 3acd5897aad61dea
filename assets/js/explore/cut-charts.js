// The spectral run's candidates and λ₂ at each step.
import { Chart } from "../widgets/chart.js";
import { state, strategyOf, update, watch } from "../model/state.js";
import { charts } from "./curves.js";

/** @type {{id: string, title: string, read: (cut: Cut) => number, axis: Axis}[]} */
const SERIES = [
  { id: "candidate-chart", title: "Candidates", read: (cut) => cut.candidateCount, axis: { rangemode: "tozero" } },
  {
    id: "lambda-chart",
    title: "λ₂",
    read: (cut) => cut.lambda2,
    axis: { type: "log", dtick: 1, exponentformat: "power" },
  },
];

/** @returns {Map<number, Cut>} */
const cuts = () => state.runs.get("spectral")?.cuts ?? new Map();

export function drawCutCharts() {
  const line = { color: strategyOf("spectral")[state.theme], width: 1.5 };
  for (const { id, title, read, axis } of SERIES) {
    const trace = { x: [...cuts().keys()], y: [...cuts().values()].map(read), mode: "lines", line };
    charts[id].draw([{ ...trace, name: title, hovertemplate: `Step %{x}<br>${title}: %{y:.4~r}<extra></extra>` }], {
      xaxis: { title: "Spectral step", rangemode: "tozero" },
      yaxis: { title, fixedrange: true, ...axis },
    });
  }
}

function mark() {
  const run = state.runs.get("spectral");
  const step = run?.cutStart(Math.min(state.step, run.length - 1)) ?? 0;
  const cut = state.shown === "spectral" && cuts().get(step);
  for (const { id, read } of SERIES) charts[id].mark(cut ? { x: step, y: read(cut) } : null);
}

export function mountCutCharts() {
  for (const { id } of SERIES)
    charts[id] = new Chart(id, ({ x }) => update({ shown: "spectral", step: x, playing: false }));
  watch(["runs", "theme", "detailTab"], () => state.detailTab === "cuts" && drawCutCharts());
  watch(["runs", "shown", "step"], mark);
}
