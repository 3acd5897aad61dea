// The nodes or links that several strategies remove early.
import { el } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { position, state, strategyOf } from "../model/state.js";
import { nodeButton } from "./why.js";

const MOST_ROWS = 50;

export function agreed() {
  const runs = state.ticked
    .filter((name) => name !== "random")
    .map((name) => state.runs.get(name))
    .filter(Boolean);
  const depth = Math.max(position(), Math.min(50, Math.max(5, Math.round(state.network.size / 20))));
  /** @type {Map<number, number[]>} */
  const turns = new Map();
  runs.forEach((run, column) => {
    run.order.subarray(0, depth).forEach((node, step) => {
      const steps = turns.get(node) ?? runs.map(() => 0);
      turns.set(node, steps.with(column, step + 1));
    });
  });
  const votes = (/** @type {number[]} */ steps) => steps.filter(Boolean).length;
  const sum = (/** @type {number[]} */ steps) => steps.reduce((a, b) => a + b);
  const shared = [...turns]
    .filter(([, steps]) => votes(steps) > 1)
    .sort(([, a], [, b]) => votes(b) - votes(a) || sum(a) - sum(b));
  const lead = `in the first ${count(depth)} removals of two or more strategies`;
  if (!shared.length) return el("p.hint", {}, `No ${state.model.noun} is ${lead}.`);
  const noun = state.model.ofLinks ? "Link" : "Node";
  const headings = runs.map(({ name }) => el("th", { title: strategyOf(name).title }, strategyOf(name).title));
  const rows = shared.slice(0, MOST_ROWS).map(([node, steps]) =>
    el(
      "tr",
      {},
      el("td", {}, nodeButton(node)),
      steps.map((step) => el("td", {}, step ? count(step) : "–")),
    ),
  );
  const head = el("thead", {}, el("tr", {}, el("th", {}, noun), headings));
  return [
    el("p.hint", {}, `${noun}s ${lead}, and when each removes them.`),
    el("table.ranking.agreed", {}, head, el("tbody", {}, rows)),
  ];
}
