// The chart of what is left against removals.
import { Chart, plottedSteps, removalsAxis, sizeAxis } from "../widgets/chart.js";
import { byId, relabel } from "../lib/dom.js";
import { count, counted, plotlyText, price, shortened } from "../lib/format.js";
import { position, shownRun, state, strategyOf, update, watch } from "../model/state.js";
import { showAttack } from "../model/editing.js";
import { answers, worstFound } from "../model/verdict.js";
import { bindSwitch } from "../widgets/switch.js";
import { outOfReach } from "./verdict.js";

/** @type {Record<string, Chart>} */
export const charts = {};

/** @param {number} size */
const scaled = (size) => (state.yScale === "percent" ? (100 * size) / state.model.whole : size);

/**
 * @param {string} name
 * @param {Run} run
 */
function runTrace(name, run) {
  const { network, model } = state;
  const { dash, [state.theme]: color } = strategyOf(name);
  const { title, left, spent } = run;
  const x = plottedSteps(left);
  const describe = (/** @type {number} */ step) => {
    const removal = step
      ? `Removal ${count(step)}: ${plotlyText(shortened(network.nameOf(run.order[step - 1])))}`
      : "Intact";
    const cost = model.costs && step ? `, ${price(spent[step])} spent` : "";
    return `<b>${title}</b><br>${removal}${cost}<br>${plotlyText(model.say("in_full", left[step]))}`;
  };
  return {
    name: title,
    meta: name,
    x: x.map((step) => spent[step]),
    y: x.map((step) => scaled(left[step])),
    text: x.map(describe),
    hoverinfo: "text",
    mode: name === "yours" && x.length < 30 ? "lines+markers" : "lines",
    line: {
      color,
      dash,
      shape: x.length < left.length ? "linear" : "hv",
      width: state.presenting ? 5 : name === state.shown ? 3 : 1.8,
    },
  };
}

/**
 * @param {string} name
 * @param {Band} band
 */
function bandTraces(name, { orders, steps, low, mean, high }) {
  const { title, dash, [state.theme]: color } = strategyOf(name);
  const edge = { x: steps, mode: "lines", line: { width: 0 }, hoverinfo: "skip", showlegend: false };
  const text = steps.map(
    (step, i) =>
      `<b>${title}</b>, mean of ${orders} orders<br>${state.model.say("left", mean[i])} after ${price(step)}`,
  );
  return [
    { ...edge, y: low.map(scaled) },
    { ...edge, y: high.map(scaled), fill: "tonexty", fillcolor: `${color}30` },
    {
      name: `${title} (mean)`,
      meta: name,
      x: steps,
      y: mean.map(scaled),
      text,
      hoverinfo: "text",
      mode: "lines",
      line: { color, dash, width: 1.8 },
    },
  ];
}

/** No one order follows this line, so it lies under the others, broad and pale. */
function worstTrace() {
  const { spent, left } = state.presenting ? { spent: [], left: [] } : worstFound();
  const shown = plottedSteps(left);
  const describe = (/** @type {number} */ i) => {
    const how = state.model.costs ? `For ${price(spent[i])}` : counted(spent[i], "failure");
    return `<b>Worst case found</b><br>${how}: ${plotlyText(state.model.say("in_full", left[i]))}`;
  };
  const [x, y] = [shown.map((i) => spent[i]), shown.map((i) => scaled(left[i]))];
  const line = { color: `${strategyOf("verdict")[state.theme]}70`, width: 6, shape: "hv" };
  const trace = { name: "Worst case found", x, y, text: shown.map(describe), line };
  return x.length ? [{ ...trace, hoverinfo: "text", mode: "lines" }] : [];
}

/** @param {ChartPoint} point */
function onClick({ data, x: spent }) {
  if (data.meta)
    return update({ shown: data.meta, step: state.runs.get(data.meta)?.affordable(spent) ?? 0, playing: false });
  // Between the verdict's own numbers, the worst case may be a set that the page does not hold.
  const played = answers().find(({ atMost }) => atMost === spent)?.order;
  return played && showAttack(played, { step: played.length, playing: false });
}

/** @type {unknown[]} */
let drawnFor = [];

function draw() {
  const { model } = state;
  if (!model) return;
  relabel(byId("y-scale").lastChild, model.unit || model.words.unit_name);
  const runs = (state.presenting ? [state.shown] : state.ticked)
    .map((name) => model.isReady && state.runs.get(name))
    .filter(Boolean);
  const inputs = [
    model,
    model.isReady,
    state.presenting,
    state.shown,
    state.xScale,
    state.yScale,
    state.theme,
    `${state.verdict?.answers.map(({ record }) => record.at_least)}`,
    state.verdict?.worstFound,
    ...runs.flatMap((run) => [run, run.version]),
  ];
  if (drawnFor.length === inputs.length && drawnFor.every((input, i) => input === inputs[i])) return;
  drawnFor = inputs;
  const traces = runs.flatMap((run) => {
    const [{ name }, { band }] = [run, run.facts];
    return [band && bandTraces(name, band), (!band || name === state.shown) && runTrace(name, run)]
      .flat()
      .filter(Boolean);
  });
  // On a linear scale, chance takes so long that it would squeeze the other curves against the axis.
  const framed = runs.filter(({ name }) => name !== "random" || state.shown === name || state.xScale === "log");
  const most = Math.max(0, ...framed.map((run) => run.spent[run.length]));
  const least = (model.costs && Math.min(...runs.map((run) => run.spent[1] ?? most), most)) || 1;
  charts.curves.draw([...worstTrace(), ...traces, ...outOfReach(scaled, least)], {
    xaxis: removalsAxis(state.xScale, most, model.spendingTitle, least),
    yaxis: sizeAxis(state.yScale, model.whole),
    textSize: state.presenting ? 20 : 12,
    uirevision: `${state.network.key} ${model.key} ${state.xScale}`,
  });
}

function mark() {
  const size = state.alone === null ? shownRun()?.left[position()] : undefined;
  charts.curves.mark(size === undefined ? null : { x: shownRun()?.spent[position()] ?? 0, y: scaled(size) });
}

export function mountCurves() {
  charts.curves = new Chart("curves", onClick);
  bindSwitch("x-scale", "xScale");
  bindSwitch("y-scale", "yScale");
  watch(["runs", "shown", "xScale", "yScale", "theme", "presenting", "verdict"], draw);
  watch(["runs", "shown", "step", "yScale", "alone"], mark);
}
