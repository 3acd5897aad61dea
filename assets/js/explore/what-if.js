// Removing and protecting nodes or links by hand.
import { byId, el, fill, iconButton, setOptions } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { bindKeys } from "../lib/keys.js";
import { tick } from "../sync/runs.js";
import { isOffered, isStrategyProper, removedSoFar, state, strategyOf, update, watch } from "../model/state.js";
import { nodeButton } from "./why.js";

const MOST_LISTED = 40;
/** @type {(Partial<State> & {protected: number[]})[]} */
let history = [];

/** @param {Partial<State>} patch */
function change(patch) {
  const { yours, ticked, listed, shown, step, settings } = state;
  history.push({ yours, ticked, listed, shown, step, protected: settings.protected });
  update({ ...patch, detailTab: "whatif", playing: false });
}

function undo() {
  const last = history.pop();
  if (!last) return;
  const { protected: guarded, ...earlier } = last;
  update({ ...earlier, settings: { ...state.settings, protected: guarded } });
}

/**
 * @param {number[]} removed
 * @param {string | null} then
 */
function withYours(removed, then = state.yours.then) {
  const others = (/** @type {string[]} */ names) => names.filter((name) => name !== "yours");
  if (!removed.length)
    return { yours: { removed, then: null }, ticked: others(state.ticked), listed: others(state.listed), step: 0 };
  return { ...tick("yours"), yours: { removed, then }, shown: "yours", step: removed.length };
}

/**
 * Your list becomes the removals on screen, and then these.
 * @param {number[]} items
 */
export function addToYours(items) {
  const soFar = state.alone === null ? removedSoFar() : [];
  change({ ...withYours([...new Set([...soFar, ...items])], null), selected: null, showsEvent: false });
}

/** @param {number} node */
function toggleProtection(node) {
  const guarded = state.settings.protected;
  const nodes = guarded.includes(node)
    ? guarded.filter((other) => other !== node)
    : [...guarded, node].sort((a, b) => a - b);
  const yours = state.yours.removed.includes(node) && withYours(state.yours.removed.filter((other) => other !== node));
  change({ ...yours, settings: { ...state.settings, protected: nodes } });
}

/** @param {number} node */
export function whatIfButtons(node) {
  const isProtected = state.settings.protected.includes(node);
  const { frame, model, alone } = state;
  const isOver = frame.left <= model.measure.leastDrop;
  const disabled = isProtected || (alone === null && (frame.removed.includes(node) || isOver));
  return [
    el("button", { id: "remove-node", disabled, onclick: () => addToYours([node]) }, "Remove now"),
    el("button", { id: "protect-node", onclick: () => toggleProtection(node) }, isProtected ? "Unprotect" : "Protect"),
  ];
}

/**
 * @param {string} title
 * @param {number[]} nodes
 * @param {string} verb
 * @param {(item: number) => void} onDrop
 */
function chips(title, nodes, verb, onDrop) {
  const chip = (/** @type {number} */ node) =>
    el(
      "span",
      {},
      nodeButton(node),
      iconButton("close", `${verb} ${state.network.labelOf(node)}`, () => onDrop(node), ".quiet"),
    );
  const earlier = nodes.length > MOST_LISTED && `${count(nodes.length - MOST_LISTED)} earlier, then`;
  return nodes.length > 0 && el("div.row", {}, el("strong", {}, title), earlier, nodes.slice(-MOST_LISTED).map(chip));
}

/** @param {Child} together The controls for things that fail together. */
export function mountWhatIf(together) {
  const undoButton = el("button", { id: "undo", onclick: undo, title: "Ctrl-Z" }, "Undo");
  const clear = el(
    "button",
    { onclick: () => change({ ...withYours([]), settings: { ...state.settings, protected: [] } }) },
    "Clear",
  );
  const then = el("select", { id: "continue-with", "aria-label": "Continue with" });
  then.onchange = () => change(withYours(state.yours.removed, then.value || null));
  const lists = el("div");
  const hint = el("p.hint");
  fill(byId("detail-whatif"), hint, el("div.row", {}, undoButton, clear, then), el("div.row", {}, together), lists);
  bindKeys(() => state.view === "explore", { "Ctrl+z": undo });
  watch(["model"], () => (history = []));
  watch(["yours", "settings"], () => {
    const { removed } = state.yours;
    const noun = state.model?.noun;
    fill(
      hint,
      `Click or find a ${noun}, at any step. Remove it to start your own curve, or protect it to run every strategy again without it.`,
    );
    const names = Object.keys(state.catalog.strategies).filter((name) => isStrategyProper(name) && isOffered(name));
    setOptions(
      then,
      [["", "Then stop"], ...names.map((name) => [name, `Then ${strategyOf(name).title}`])],
      state.yours.then ?? "",
    );
    then.disabled = !removed.length;
    undoButton.disabled = !history.length;
    clear.disabled = !removed.length && !state.settings.protected.length;
    const restore = (/** @type {number} */ node) => change(withYours(removed.filter((other) => other !== node)));
    fill(
      lists,
      chips("Removed", removed, "Restore", restore),
      chips("Protected", state.settings.protected, "Unprotect", toggleProtection),
    );
  });
}
