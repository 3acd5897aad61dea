// The table of single points of failure.

import { el, table } from "../lib/dom.js";
import { count, counted, share } from "../lib/format.js";
import { whileBusy } from "../lib/messages.js";
import { ask, askJson } from "../sync/opening.js";
import { state } from "../model/state.js";
import { save } from "../widgets/download.js";
import { tryAlone } from "./stage.js";

const singlesRequest = () => ({ settings: state.inputs.question });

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

/** @param {string} find */
export async function singlesListing(find) {
  const { model } = state;
  const answer = await askJson("singles", { ...singlesRequest(), find });
  return () => listing(model, answer);
}
