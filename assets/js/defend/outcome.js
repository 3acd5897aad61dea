// What a defence achieves: the sentence, the curves and the list of additions.
import { unpack } from "../lib/packed.js";
import { Chart, plottedSteps, removalsAxis, sizeAxis } from "../widgets/chart.js";
import { byId, el, fill, inside, table } from "../lib/dom.js";
import { percent, plotlyText, precise, price, share } from "../lib/format.js";
import { edit } from "../model/editing.js";
import { state, strategyOf, watch } from "../model/state.js";
import { worstFound } from "../model/verdict.js";

const INVITATION =
  "Choose a budget on the right. Weaklink looks for the plan that holds up best when the network is attacked again. It takes about a minute for 5,000 nodes.";
const USUAL_HORIZON = 3; // Failures, as in core/defence/run.py.
const LINES = [
  ["Before", "betweenness"],
  ["After", "optimized"],
];

/**
 * With a frontier, a plan is judged by the worst loss at each number of failures, which no one order of attack shows.
 * @param {Chart} chart
 * @param {WorstShares} shares
 */
function drawLosses(chart, shares) {
  const traces = LINES.slice(0, "after" in shares[0] ? 2 : 1).map(([name, look], side) => ({
    name,
    type: "bar",
    x: shares.map(({ failures, spent }) => price(failures ?? spent ?? 0, "down")),
    y: shares.map((row) => 100 * (row[side ? "after" : "before"] ?? 0)),
    customdata: shares.map((row) => share(row[side ? "after" : "before"] ?? 0, 1, "up")),
    marker: { color: strategyOf(look)[state.theme], pattern: { shape: side ? "" : "/" } },
    hovertemplate: "%{customdata} after %{x}",
  }));
  chart.draw(traces, {
    xaxis: { title: state.model.costs ? "Cost up to" : "Failures", type: "category", showgrid: false },
    yaxis: { ticksuffix: "%", rangemode: "tozero" },
    showlegend: true,
    legend: { x: 0, y: 1 },
  });
}

/**
 * @param {Chart} chart
 * @param {{left: Values, spent: Values, cost_to: RunFacts["cost_to"]}[]} attacks
 */
function drawCurves(chart, attacks) {
  const traces = attacks.map(({ left: sizes, spent }, i) => {
    const [name, look] = LINES[i];
    const { dash, [state.theme]: color } = strategyOf(look);
    const x = plottedSteps(sizes);
    const y = x.map((step) => (100 * sizes[step]) / state.model.whole);
    return {
      name,
      x: x.map((step) => spent[step]),
      y,
      mode: "lines",
      line: { color, dash, width: 2.5, shape: "hv" },
      customdata: y.map((value) => plotlyText(percent(value, 100))),
      hovertemplate: "%{customdata} after %{x}",
    };
  });
  // The long low tail would hide the difference.
  const most = Math.max(
    state.model?.costs ? 0 : 10,
    ...attacks.map(({ cost_to }, i) => 1.2 * (cost_to["10%"] || traces[i].x.at(-1) || 0)),
  );
  const legend = { x: 1, xanchor: "right", y: 1 };
  chart.draw(traces, {
    xaxis: removalsAxis("linear", most, state.model?.spendingTitle, state.model?.costs ? most / 100 : 1),
    yaxis: sizeAxis("percent"),
    showlegend: true,
    legend,
  });
}

/** Until a plan has been judged, Explore's strongest run stands for the attack without it. */
const undefended = () => ["optimized", state.shown].map((name) => state.runs.get(name)).find(Boolean);

/** @param {Chart} chart */
function draw(chart) {
  const { defence, model } = state;
  if (!model?.isReady) return drawCurves(chart, []);
  if (defence?.worstShares?.length) return drawLosses(chart, defence.worstShares);
  if (defence?.attacks.length)
    return drawCurves(
      chart,
      defence.attacks.map((attack) => ({
        ...attack,
        left: unpack(attack.left, Float64Array),
        spent: unpack(attack.spent, Float64Array),
      })),
    );
  const { spent, left } = worstFound();
  if (model.findsWorstCases && !model.costs && spent.length) {
    const after = (/** @type {number} */ failures) => left[spent.findLastIndex((count) => count <= failures)];
    const counts = Array.from({ length: USUAL_HORIZON }, (_, i) => i + 1);
    return drawLosses(
      chart,
      counts.map((failures) => ({ failures, before: 1 - after(failures) / model.whole })),
    );
  }
  const run = undefended();
  return drawCurves(chart, run?.left.length ? [{ left: run.left, spent: run.spent, cost_to: run.facts.cost_to }] : []);
}

/**
 * @param {Defence} defence
 * @param {import("../graph/view.js").GraphView} view
 */
function plan({ additions, lengths, attacks, hasRange, figures = [], worst = [] }, view) {
  const { network, model } = state;
  const least = model.costs ? "Least cost" : "Fewest";
  const cells = (/** @type {Child[]} */ values) => values.map((value) => el("td", {}, value));
  const rows = attacks.map(({ area }, i) =>
    el("tr", {}, cells([LINES[i][0], figures[i], typeof area === "number" ? precise(area) : "–"])),
  );
  const isTwin = (/** @type {number[]} */ [a, b], /** @type {number} */ i) =>
    b !== undefined &&
    (network.neighbours(a).includes(b) || additions.slice(0, i).some((ends) => ends.includes(a) && ends.includes(b)));
  const item = (/** @type {number[]} */ nodes, /** @type {number} */ i) => {
    const length = lengths[i] && el("small", {}, ` ${precise(lengths[i])}${network.geographic ? " km" : ""}`);
    return el(
      "li",
      {},
      el("button.quiet", { onclick: () => view.focus(nodes) }, nodes.map((node) => network.labelOf(node)).join(" – ")),
      length,
      isTwin(nodes, i) && el("small", {}, " · parallel"),
    );
  };
  const list = el("ol", {}, additions.map(item));
  if (worst.length) {
    const losses = [
      ...worst.map(([spent, ...rest]) => [price(spent, "down"), ...rest]),
      [`${least} to 50%`, ...figures],
    ].map((row) => el("tr", {}, cells(row)));
    return [list, table("listing", [model.costs ? "Cost up to" : "Failures", "Before", "After"], losses)];
  }
  return [
    list,
    rows.length > 0 && table("listing", ["Network", `${least} to halve`, "Least area found"], rows),
    rows.length > 0 &&
      el(
        "p.hint",
        {},
        `${hasRange ? "A range runs from a proven bound to the best attack found. " : ""}The curves show least-area attacks, which may halve it later.`,
      ),
  ];
}

/** @param {Defence | null} defence */
function sentenceFor(defence) {
  if (!defence) return state.model?.fault ? "Choose the sources of supply first, in Explore." : INVITATION;
  if (!defence.done) return `${defence.stage}…`;
  return defence.error ?? defence.finding ?? "The search was stopped.";
}

/** A plan is shown only with the settings that it was found for, so this offers the way back to them. */
function noPlan() {
  const earlier = state.network?.results.all("defence").findLast(({ done, attacks }) => !done || attacks.length);
  if (!earlier) return el("p.hint", {}, "None yet.");
  const { question, runs, changes } = earlier.study;
  const onclick = () => {
    const { study } = state;
    edit(
      { ...study, question, runs: { ...study.runs, target: runs.target, seed: runs.seed } },
      { wantedDefence: changes.wantedDefence, step: 0, selected: null },
    );
  };
  const back = el("button.quiet", { id: "earlier-defence", onclick }, "Go back to them");
  return el("p.hint", {}, "None yet. Your last plan was for other settings. ", back);
}

/** @param {import("../graph/view.js").GraphView} view */
export function mountOutcome(view) {
  const chart = new Chart("defence-curves");
  const heading = inside(byId("defence-curves-card"), "h2");
  const usualHeading = heading.textContent;
  let shown = "";
  watch(["defence", "view", "theme", "model", "runs", "verdict"], () => {
    const { defence } = state;
    if (state.view !== "defend") return;
    fill(byId("defence-limits"), state.model?.assumptions, " ", state.model?.limits);
    const sentence = sentenceFor(defence);
    if (byId("defence-sentence").textContent !== sentence) fill(byId("defence-sentence"), sentence);
    byId("defence-sentence").className = defence?.error ? "waiting bad" : defence?.attacks.length ? "" : "waiting";
    const signature = JSON.stringify([
      state.network?.key,
      state.model?.key,
      state.model?.isReady,
      state.theme,
      state.inputs?.defence,
      defence?.additions,
      defence?.halving,
      !defence?.attacks.length && [undefended()?.version, state.verdict?.worstFound],
    ]);
    if (signature === shown) return;
    shown = signature;
    fill(heading, state.model?.findsWorstCases ? `${state.model.words.worst_heading}, at worst` : usualHeading);
    draw(chart);
    fill(byId("defence-plan"), defence ? plan(defence, view) : noPlan());
  });
}
