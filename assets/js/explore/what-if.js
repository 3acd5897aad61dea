// Removing and protecting nodes or links by hand.
import { byId, el, fill, iconButton, setOptions } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { bindKeys } from "../lib/keys.js";
import { canUndo, edit, undo, withOwnRun } from "../model/editing.js";
import { offeredStrategies, removedSoFar, state, strategyOf, watch } from "../model/state.js";
import { ownRun, withSettings } from "../model/study.js";
import { nodeButton } from "./why.js";

const MOST_LISTED = 40;

const yours = () => ownRun(state.study, "yours") ?? { order: /** @type {number[]} */ ([]), then: null };

/**
 * @param {object} changes
 * @param {number[]} [changes.order] Of your removals.
 * @param {string | null} [changes.then]
 * @param {number[]} [changes.guarded]
 * @param {Patch} patch
 */
function change({ order, then = yours().then, guarded }, patch = {}) {
  let { study } = state;
  if (guarded) study = withSettings(study, state.network, { protected: guarded });
  if (order) study = withOwnRun(study, "yours", order, then);
  const view = order && { step: order.length, ...(order.length > 0 && { shown: "yours" }) };
  edit(study, { ...view, ...patch, detailTab: "whatif", playing: false });
}

/**
 * Your list becomes the removals on screen, and then these.
 * @param {number[]} items
 */
export function addToYours(items) {
  const soFar = state.alone === null ? removedSoFar() : [];
  change({ order: [...new Set([...soFar, ...items])], then: null }, { selected: null, showsEvent: false });
}

/** @param {number} item */
const yoursWithout = (item) => yours().order.filter((other) => other !== item);

/** @param {number} item */
function toggleProtection(item) {
  const before = state.settings.protected;
  const guarded = before.includes(item) ? before.filter((other) => other !== item) : [...before, item];
  change({ guarded, order: yours().order.includes(item) ? yoursWithout(item) : undefined });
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
  const clear = el("button", { onclick: () => change({ order: [], guarded: [] }) }, "Clear");
  const then = el("select", { id: "continue-with", "aria-label": "Continue with" });
  then.onchange = () => change({ order: yours().order, then: then.value || null });
  const lists = el("div");
  const hint = el("p.hint");
  fill(byId("detail-whatif"), hint, el("div.row", {}, undoButton, clear, then), el("div.row", {}, together), lists);
  bindKeys(() => state.view === "explore", { "Ctrl+z": undo });
  watch(["inputs"], () => {
    const removed = yours().order;
    const noun = state.model?.noun;
    fill(
      hint,
      `Click or find a ${noun}, at any step. Remove it to start your own curve, or protect it to run every strategy again without it.`,
    );
    const names = offeredStrategies();
    setOptions(
      then,
      [["", "Then stop"], ...names.map((name) => [name, `Then ${strategyOf(name).title}`])],
      yours().then ?? "",
    );
    then.disabled = !removed.length;
    undoButton.disabled = !canUndo();
    clear.disabled = !removed.length && !state.settings.protected.length;
    const restore = (/** @type {number} */ node) => change({ order: yoursWithout(node) });
    fill(
      lists,
      chips("Removed", removed, "Restore", restore),
      chips("Protected", state.settings.protected, "Unprotect", toggleProtection),
    );
  });
}
