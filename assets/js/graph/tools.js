// The search box and zoom buttons that float over a graph.
import { el, fill, iconButton } from "../lib/dom.js";

/** @param {import("../graph/view.js").GraphView} view */
export const zoomButtons = (view) => [
  el("button", { onclick: () => view.fit(), title: "Show the whole network" }, "Fit"),
  iconButton("minus", "Zoom out", () => view.zoomBy(1 / 1.6)),
  iconButton("plus", "Zoom in", () => view.zoomBy(1.6)),
];

/**
 * @param {string} id
 * @param {import("../graph/view.js").GraphView} view
 * @param {(item: number) => void} onFound
 */
export function searchBox(id, view, onFound) {
  /** @type {number[]} */
  let matches = [];
  let active = 0;
  const list = el("ul", { id: `${id}-matches`, role: "listbox", "aria-label": "Matching nodes", hidden: true });
  const input = el("input", {
    id,
    type: "search",
    placeholder: "Find a node",
    autocomplete: "off",
    role: "combobox",
    "aria-label": "Find a node",
    "aria-controls": list.id,
    "aria-expanded": "false",
  });
  const choose = (/** @type {number} */ node) => {
    input.value = "";
    search();
    onFound(node);
  };
  const option = (/** @type {number} */ node, /** @type {number} */ i) => {
    const { network } = view;
    const [label, detail] = [network.labelOf(node), network.isLink(node) ? network.endsOf(node) : network.ids[node]];
    const properties = {
      id: `${id}-${i}`,
      role: "option",
      "aria-selected": i === active,
      onmousedown: () => choose(node),
    };
    return el("li", properties, label, label !== detail && el("small", {}, ` ${detail}`));
  };
  const render = () => {
    list.hidden = !input.value.trim();
    fill(
      list,
      matches.length ? matches.map(option) : el("li", { role: "option", "aria-disabled": true }, "Nothing found"),
    );
    input.setAttribute("aria-expanded", `${!list.hidden}`);
    input.setAttribute("aria-activedescendant", matches.length ? `${id}-${active}` : "");
  };
  function search() {
    [matches, active] = [view.network?.find(input.value, 8, view.frame.ofLinks) ?? [], 0];
    render();
  }
  input.oninput = input.onfocus = search;
  input.onblur = () => (list.hidden = true);
  input.onkeydown = (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!matches.length) return;
    if (event.key === "Enter") choose(matches[active]);
    if (move) {
      event.preventDefault();
      active = (active + move + matches.length) % matches.length;
      render();
    }
  };
  return el("div.search", {}, input, list);
}
