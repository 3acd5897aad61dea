// The details of the selected node or link.

import { byId, el, fill, iconButton } from "../lib/dom.js";
import { count, counted, fullPrice, share, shortened } from "../lib/format.js";
import { REMOVED, SHORT, SIDE_A, SIDE_B } from "../model/shades.js";
import { position, shownRun, state, strategyOf, takes, update, watch } from "../model/state.js";
import { shownGroups, toggleGroup } from "./colouring.js";
import { sourceButton } from "./sources.js";
import { whatIfButtons } from "./what-if.js";

/**
 * @param {number} item
 * @param {string} text
 */
const pick = (item, text) => el("button.quiet", { onclick: () => update({ selected: item }) }, text);

/** @param {number | undefined} capacity */
function capacityFact(capacity, isFull = false) {
  if (capacity === undefined) return null;
  const most = Number.isFinite(capacity) ? state.model.say("quantity", capacity) : "No limit";
  return [state.model.words.capacity_heading, isFull ? `${most}, full` : most];
}

/** @param {number} node */
function nodeFacts(node) {
  const { network, model, frame } = state;
  const [kind, neighbours] = [frame.kinds[node], network.neighbours(node)];
  const sum = (/** @type {(edge: number, other: number) => number} */ count) =>
    network.edgesAt(node).reduce((total, edge, i) => total + count(edge, neighbours[i]), 0);
  const all = model.ofLinks ? sum((edge) => network.linksOn[edge]) : neighbours.length;
  const left = sum((edge, other) =>
    model.ofLinks ? frame.linksLeft[edge] : Number(kind !== REMOVED && frame.kinds[other] !== REMOVED),
  );
  const place = model.words.places[kind === SIDE_A || kind === SIDE_B ? "kept" : kind === SHORT ? "short" : "lost"];
  const piece = () => `${model.isReady ? `${place}, ` : ""}${counted(frame.sizes[frame.component[node]], "node")}`;
  const cut = shownRun()?.cuts.get(position());
  const score = cut?.scores[cut.candidates.indexOf(node)];
  const weight = model.measure.weights?.[node];
  return [
    network.labels[node] !== network.ids[node] && ["Id", network.ids[node]],
    weight !== undefined && [
      model.words.weight_heading,
      `${model.say("quantity", weight)} (${share(weight, model.whole)})`,
    ],
    capacityFact(model.measure.nodeCapacities?.[node], frame.fullNodes?.includes(node)),
    ["Links", left === all ? count(left) : `${count(left)} of ${count(all)} left`],
    ["Component", kind === REMOVED ? "Removed" : piece()],
    score !== undefined && ["As a candidate", `leaves ${count(score)}`],
  ];
}

/** Small groups are not in the legend, so this is where they are failed. @param {number} node */
function groupFact(node) {
  const groups = shownGroups();
  const name = groups?.names[groups.groupOf[node]];
  if (name === undefined) return null;
  const button = el("button.quiet", { title: `Fail all of ${name}`, onclick: () => toggleGroup(name) }, name);
  return [shortened(`${state.colourBy}`, 14), button];
}

/** @param {number} link */
function linkFacts(link) {
  const { network, model, frame } = state;
  const twins = network.linksOf(network.edgeOf(link)).filter((other) => other !== link);
  return [
    ["Between", network.nodesOf(link).map((node) => pick(node, network.labels[node]))],
    capacityFact(model.measure.capacities?.[link - network.size]),
    network.oneWay.has(link) && ["One way", `to ${network.labels[network.nodesOf(link)[1]]}`],
    twins.length > 0 && ["Parallel to", twins.slice(0, 6).map((twin) => pick(twin, network.labelOf(twin)))],
    frame.removed.includes(link) && ["Now", "Removed"],
  ];
}

function render() {
  const { network, model, selected: item } = state;
  if (item === null) return fill(byId("node-card"));
  const close = iconButton("close", "Close the details", () => update({ selected: null }), ".quiet");
  const isLink = network.isLink(item);
  const turns = state.ticked.map((name) => {
    const step = state.runs.get(name)?.order.indexOf(item) ?? -1;
    return step >= 0 && [strategyOf(name).title, `removal ${count(step + 1)}`];
  });
  const cost = model.costs && isLink === model.ofLinks && ["Cost", fullPrice(model.costOf([item]))];
  const facts = [
    ...(isLink ? linkFacts(item) : [groupFact(item), ...nodeFacts(item)]),
    cost,
    ...(state.alone === null ? turns : []),
  ];
  const rows = facts
    .filter(Boolean)
    .map(([name, value]) => el("tr", {}, el("th", { scope: "row" }, name), el("td", {}, value)));
  return fill(
    byId("node-card"),
    el("div.card-head", {}, el("h2", {}, network.nameOf(item, true)), close),
    el("table", {}, el("tbody", {}, rows)),
    el(
      "div.row",
      {},
      isLink === model.ofLinks && model.isReady && whatIfButtons(item),
      takes("sources") && !isLink && sourceButton(item),
    ),
  );
}

export function mountNodeCard() {
  /** @type {Frame | null} */
  let shownFrame = null;
  watch(["frame"], () => {
    if (shownFrame !== state.frame) render();
    shownFrame = state.frame;
  });
}
