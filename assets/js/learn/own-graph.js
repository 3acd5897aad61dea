// A teacher's own graph: pasted, taken from the open network or drawn, and shared as a link.

import { call } from "../lib/api.js";
import { byId, el, fill, wireDialog } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { tell } from "../lib/messages.js";
import { Network } from "../model/network.js";
import { uploadForm } from "../sync/opening.js";
import { MOST_LINKS, MOST_NODES } from "../model/sketched.js";
import { state, update } from "../model/state.js";
import { copyLink } from "../sync/address.js";

const EXCERPT = 16; // Nodes of a network that is too large. The matrices still fit on a page.
const SPAN = 200; // Network places run to 500, and a sketch's to about 2.5.

/**
 * @param {Network} network
 * @param {number[]} nodes
 * @returns {Sketched}
 */
function sketchOf(network, nodes) {
  const isOwnNumber = (/** @type {number} */ node) =>
    /^[1-9]\d*$/.test(network.labels[node]) && Number(network.labels[node]) <= nodes.length;
  const numbered = nodes.every(isOwnNumber) && new Set(nodes.map((node) => network.labels[node])).size === nodes.length;
  const order = numbered ? nodes.toSorted((a, b) => Number(network.labels[a]) - Number(network.labels[b])) : nodes;
  const edges = order.flatMap((node, first) =>
    [...network.neighbours(node)].map((other) => [first, order.indexOf(other)]).filter(([, second]) => second > first),
  );
  const axes = [0, 1].map((axis) => order.map((node) => network.places[2 * node + axis]));
  const unit = Math.max(...axes.map((values) => Math.max(...values) - Math.min(...values)), 1e-6) / (1000 / SPAN);
  return {
    places: order.map((_, i) => axes.map((values) => (values[i] - Math.min(...values)) / unit)),
    edges,
    names: numbered ? [] : order.map((node) => network.labels[node].slice(0, 24)),
    removed: [],
  };
}

/** @param {Network} network */
const fits = ({ size, edgeCount }) => size <= MOST_NODES && edgeCount <= MOST_LINKS;

async function fromOpenNetwork() {
  const { network, selected } = state;
  if (fits(network)) return sketchOf(network, [...network.ids.keys()]);
  const hub = [...network.ids.keys()].reduce((best, node) =>
    network.degree(node) > network.degree(best) ? node : best,
  );
  const near = new Set([network.nodesOf(selected ?? state.frame?.next ?? hub)[0]]);
  for (const node of near) for (const other of network.neighbours(node)) if (near.size < EXCERPT) near.add(other);
  tell(
    `${network.title} is too large for a lesson, so these are the ${near.size} nodes around ${network.nameOf([...near][0])}.`,
  );
  // Its places in the whole network are crowded, so it is laid out on its own.
  const { edges, names } = sketchOf(network, [...near]);
  const nodes = [...near].map((_, id) => ({ id: `n${id}`, label: names[id] ?? id + 1 }));
  return fromText(JSON.stringify({ nodes, links: edges.map(([a, b]) => ({ source: `n${a}`, target: `n${b}` })) }));
}

/** @param {string} text Any format that the page opens. */
async function fromText(text) {
  const { key } = await call("upload", uploadForm({ file: new File([text], "Pasted text"), nodes: null, choices: {} }));
  const network = Network.fromPayload(await call("network", { network: key }));
  if (fits(network)) return sketchOf(network, [...network.ids.keys()]);
  throw new Error(
    `A lesson takes up to ${MOST_NODES} nodes and ${MOST_LINKS} links, and this has ${count(network.size)} and ${count(network.edgeCount)}.`,
  );
}

/** @param {() => void} adopt Makes the graph on screen the teacher's own. */
export function mountOwnGraph(adopt) {
  const fault = el("p.notice.bad", { role: "alert" });
  const box = el("textarea", {
    id: "own-links",
    "aria-label": "Links, one on each line",
    spellcheck: false,
    placeholder: "1 2\n2 3\n3 1\n3 4",
  });
  /** @type {(id: string, text: string, make: () => Sketched | Promise<Sketched>, tool?: string) => HTMLElement} */
  const button = (id, text, make, tool) => {
    const onclick = async () => {
      try {
        update({ ownGraph: await make(), usesOwnGraph: true, ...(tool && { lessonTool: tool }) });
        dialog.close();
      } catch (error) {
        fill(fault, /** @type {Error} */ (error).message);
      }
    };
    return el(id === "own-paste" ? "button.primary" : "button", { id, onclick }, text);
  };
  const share = () => {
    dialog.close();
    adopt();
    copyLink();
  };
  const dialog = byId("own-graph");
  wireDialog("own-graph", "open-own-graph", () => {
    fill(fault);
    fill(
      byId("own-graph-form"),
      el("p.hint", {}, `Up to ${MOST_NODES} nodes. It stays as you turn the pages, and the page's link carries it.`),
      box,
      fault,
      el(
        "div.row",
        {},
        button("own-paste", "Use these links", () =>
          fromText(`${box.value.replace(/^\s*(\w+)\s*[-–]\s*(\w+)\s*$/gm, "$1 $2")}\n`),
        ),
        button("own-open", `Take ${state.network.title}`, fromOpenNetwork),
        button(
          "own-blank",
          "Draw from scratch",
          () => ({
            places: [
              [0, 0],
              [2, 0],
            ],
            edges: [[0, 1]],
            names: [],
            removed: [],
          }),
          "add",
        ),
        el("div.spacer"),
        el("button", { id: "own-share", onclick: share }, "Copy a link to this page"),
      ),
    );
  });
}
