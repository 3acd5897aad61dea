// The table of single points of failure. It shares its tab with the nodes that the strategies agree on.

import { byId, el, fill, setOptions, table } from "../lib/dom.js";
import { count, counted, share } from "../lib/format.js";
import { complain, whileBusy } from "../lib/messages.js";
import { ask, askJson } from "../sync/opening.js";
import { scenario, state, update, watch } from "../model/state.js";
import { save } from "../widgets/download.js";
import { agreed } from "./agreed.js";
import { tryAlone } from "./stage.js";

const TYPING_MS = 150;

const singlesRequest = () => ({
  settings: { strategy: "optimized", protected: state.settings.protected, ...scenario() },
});

export async function exportSingles() {
  const blob = await whileBusy("Making the file…", async () => (await ask("singles.csv", singlesRequest())).blob());
  save(blob, "single-points", ".csv");
}

/**
 * @param {Model} model
 * @param {Singles} answer
 */
function listing(model, { total, matching, rows, sentence }) {
  if (!total) return el("p.hint", {}, sentence);
  const weighs = model.words.weight_heading;
  /** @param {SinglePoint} row */
  const line = ({ rank, item, lost, count: nodes, who }) => {
    const { network } = state;
    const name = network.labelOf(item);
    const ends = model.ofLinks
      ? `${network
          .nodesOf(item)
          .map((node) => network.labelOf(node))
          .join(" – ")}: `
      : "";
    const cells = [
      el(
        "div",
        {},
        el("small", {}, `${count(rank)} `),
        el("button.quiet", { title: `Show what ${name} cuts off` }, name),
      ),
      ...(weighs ? [share(lost, model.whole)] : []),
      count(nodes),
      el("span.who", { title: who }, who || model.words.nobody),
    ];
    const properties = {
      onclick: () => tryAlone(item),
      "data-item": item,
      title: `${ends}${model.say("quantity", lost)}`,
    };
    return el(
      "tr",
      properties,
      cells.map((cell) => el("td", {}, cell)),
    );
  };
  const headings = [model.ofLinks ? "Link" : "Node", ...(weighs ? [weighs, "Nodes"] : ["Cuts off"]), "Who"];
  const found = `${matching < total ? `${count(matching)} of ` : ""}${counted(total, "single point")} of failure`;
  return [
    rows.length > 0 && table("ranking.singles", headings, rows.map(line)),
    el("p.hint", {}, matching > rows.length ? `The worst ${rows.length} of ${found}. Search for others.` : `${found}.`),
  ];
}

export function mountWeakPoints() {
  const view = el("select", { id: "weak-view", "aria-label": "Which weak points" });
  const search = el("input", {
    id: "find-single",
    type: "search",
    placeholder: "Name, or who",
    maxLength: 300,
    "aria-label": "Search the single points of failure",
  });
  const csv = el("button", { id: "singles-csv", onclick: () => exportSingles().catch(complain) }, "CSV");
  const list = el("div.scrolls", { id: "weak-list", tabIndex: 0 });
  fill(byId("detail-weak"), el("div.row", {}, view, search, csv), list);
  view.onchange = () => update({ weakView: view.value });
  /** @type {unknown[]} */
  let shown = [];
  const mark = () => {
    for (const row of list.querySelectorAll("[data-item]"))
      row.classList.toggle("chosen", row.getAttribute("data-item") === `${state.alone}`);
  };
  const render = async () => {
    const { model, weakView } = state;
    if (state.detailTab !== "weak" || !model) return;
    setOptions(
      view,
      [
        ["singles", "Single failures"],
        ["agreed", "Strategies agree"],
      ],
      weakView,
    );
    search.hidden = csv.hidden = weakView !== "singles" || !model.isReady;
    const asked = [model, search.hidden, search.value, `${state.settings.protected}`];
    if (search.hidden) fill(list, model.isReady && agreed());
    if (shown.length && asked.every((part, i) => part === shown[i])) return;
    if (shown[0] !== model && !search.hidden) fill(list);
    shown = asked;
    if (search.hidden) return;
    const content = await askJson("singles", { ...singlesRequest(), find: search.value }).then(
      (answer) => () => listing(model, answer),
      (error) => () => el("p.bad", {}, error.message),
    );
    if (shown === asked) fill(list, content());
    mark();
  };
  let timer = 0;
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(render, TYPING_MS);
  };
  watch(["network"], () => (search.value = ""));
  watch(["runs", "step", "detailTab", "weakView", "model"], render);
  watch(["alone"], mark);
}
