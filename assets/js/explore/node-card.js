// The details of the selected node.
import { byId, el, fill, iconButton } from "../lib/dom.js";
import { count, counted } from "../lib/format.js";
import { DETACHED, REMOVED } from "../model/frame.js";
import { position, shownRun, state, strategyOf, update, watch } from "../model/state.js";
import { whatIfButtons } from "./what-if.js";

function facts(node) {
  const { network, frame } = state;
  const kind = frame.kinds[node];
  const left = kind === REMOVED ? 0 : network.neighbours(node).filter((other) => frame.kinds[other] !== REMOVED).length;
  const piece = () =>
    `${kind === DETACHED ? "Detached" : "Largest"}, ${counted(frame.sizes[frame.component[node]], "node")}`;
  const cut = shownRun()?.cuts.get(position());
  const score = cut?.scores[cut.candidates.indexOf(node)];
  const turns = state.ticked.map((name) => [strategyOf(name).title, state.runs.get(name)?.order.indexOf(node) + 1]);
  return [
    network.labels[node] !== network.ids[node] && ["Id", network.ids[node]],
    ["Links", left === network.degree(node) ? count(left) : `${count(left)} of ${count(network.degree(node))} left`],
    ["Component", kind === REMOVED ? "Removed" : piece()],
    score !== undefined && ["As a candidate", `leaves ${count(score)}`],
    ...turns.map(([title, turn]) => turn > 0 && [title, `removal ${count(turn)}`]),
  ].filter(Boolean);
}

function render() {
  const node = state.selected;
  if (node === null) return fill(byId("node-card"));
  const close = iconButton("close", "Close the details", () => update({ selected: null }), ".quiet");
  const rows = facts(node).map(([name, value]) => el("tr", {}, el("th", { scope: "row" }, name), el("td", {}, value)));
  const heading = el("h2", {}, state.network.nameOf(node).replace(/^node /, "Node "));
  return fill(
    byId("node-card"),
    el("div.card-head", {}, heading, close),
    el("table", {}, el("tbody", {}, rows)),
    el("div.row", {}, whatIfButtons(node)),
  );
}

export function mountNodeCard() {
  let shownFrame = null;
  watch(["frame"], () => {
    if (shownFrame !== state.frame) render();
    shownFrame = state.frame;
  });
}
