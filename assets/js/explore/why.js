// The candidates of the step on screen, ranked by what each would leave.
import { byId, el, fill, table } from "../lib/dom.js";
import { count, counted, precise, price } from "../lib/format.js";
import { cutAt } from "../sync/cuts.js";
import { position, shownRun, state, strategyOf, watch } from "../model/state.js";
import { reveal } from "./stage.js";

const MOST_ROWS = 60;

/** @param {number} node */
export const nodeButton = (node) =>
  el("button.quiet", { onclick: () => reveal(node), title: "Show in the graph" }, state.network.labelOf(node));

/**
 * @param {string} heading
 * @param {{node: number, left: number, drop: number}[]} entries
 * @param {(value: number) => string} figure
 */
function ranking(heading, entries, figure) {
  const { model } = state;
  const worth = entries.map(({ node, drop }) => drop / model.costOf([node]));
  const most = Math.max(Number.MIN_VALUE, ...worth);
  const rows = entries.map(({ node, left, drop }, i) => {
    const bar = el("div.bar", { style: `width: ${(100 * worth[i]) / most}%` });
    const cost = model.costs ? [price(model.costOf([node]))] : [];
    return el(
      i ? "tr" : "tr.chosen",
      {},
      [nodeButton(node), figure(left), figure(drop), ...cost, bar].map((cell) => el("td", {}, cell)),
    );
  });
  return table("ranking", [heading, "Leaves", "Drop", ...(model.costs ? ["Cost"] : []), ""], rows);
}

function content() {
  const [run, step] = [shownRun(), position()];
  if (!run || !state.model.isReady) return [];
  const { largest } = run;
  const { cut } = cutAt(run, step);
  if (cut && !state.model.ofLinks) {
    const entries = [...cut.candidates.slice(0, MOST_ROWS)].map((node, i) => ({
      node,
      left: cut.scores[i],
      drop: largest[step] - cut.scores[i],
    }));
    const tie = { score: "", eigenvalue: " · tie broken by λ₁(Q̃)", order: " · tie broken by node order" }[
      cut.decidedBy
    ];
    const facts = `${counted(cut.candidateCount, "candidate")} · ${counted(cut.edgeCount, "cut link")} · λ₂ = ${precise(cut.lambda2)}${tie}`;
    const rest = cut.candidateCount - entries.length;
    return [
      el("p.hint", {}, facts),
      ranking("Candidate", entries, count),
      rest > 0 && el("p.hint", {}, `and ${count(rest)} more`),
    ];
  }
  const coming = [...run.order.subarray(step, step + 20)].map((node, i) => ({
    node,
    left: run.left[step + i + 1],
    drop: run.dropAt(step + i + 1),
  }));
  const band =
    run.facts.band && ` The chart's band holds 90% of ${run.facts.band.orders} orders. The graph and table show one.`;
  return [
    el(
      "p.hint",
      {},
      strategyOf(state.shown).summary,
      band,
      cut && ` This cut has ${counted(cut.edgeCount, "link")}, and λ₂ = ${precise(cut.lambda2)}.`,
    ),
    coming.length > 0 && ranking("Next in order", coming, (value) => state.model.say("figure", value)),
  ];
}

export function mountWhy() {
  /** @type {Frame | null} */
  let shownFrame = null;
  watch(["frame"], () => {
    if (shownFrame !== state.frame) fill(byId("detail-why"), content());
    shownFrame = state.frame;
  });
}
