// The changes that a person makes to the study, and undoing them.
import { state, update } from "./state.js";
import { isSame, ownRun, withSettings } from "./study.js";

/** @type {WeakMap<Network, Study[]>} */
const histories = new WeakMap();

/** Undo leaves the ticks, the events and the view alone, since those only choose what to look at. */
const undoablePart = (/** @type {Study} */ { question, runs }) => [question, { ...runs, listed: [], ticked: [] }];

/**
 * Changes the study, so that Undo can take it back.
 * @param {Study} study
 * @param {Patch} patch
 */
export function edit(study, patch = {}) {
  const { network, study: before } = state;
  if (!isSame(undoablePart(study), undoablePart(before))) histories.set(network, [...earlierStudies(), before]);
  update({ study, ...patch });
}

const earlierStudies = () => histories.get(state.network) ?? [];

export const canUndo = () => earlierStudies().length > 0;

export function undo() {
  const earlier = earlierStudies().pop();
  if (!earlier) return;
  const { listed, ticked } = state.study.runs;
  const { shown, step, selected } = earlier.telling;
  const study = { ...state.study, question: earlier.question, runs: { ...earlier.runs, listed, ticked } };
  const isSameKind = study.question.remove === state.settings.remove;
  update({ study, shown, step, playing: false, ...(!isSameKind && { selected }) });
}

/**
 * @param {Partial<Settings>} changes
 * @param {Study} study
 */
export function changeSettings(changes, study = state.study) {
  const isOtherKind = changes.remove && changes.remove !== state.settings.remove;
  const view = isOtherKind ? { step: 0, selected: null } : {};
  edit(withSettings(study, state.network, changes), { ...view, playing: false });
}

/**
 * @param {Study} study
 * @param {string[]} names
 * @returns {Study}
 */
export function withTicked(study, ...names) {
  const added = (/** @type {string[]} */ known) => [...new Set([...known, ...names])];
  return { ...study, runs: { ...study.runs, listed: added(study.runs.listed), ticked: added(study.runs.ticked) } };
}

/**
 * @param {string} name
 * @param {Patch} patch
 */
export const tick = (name, patch = {}) => update({ study: withTicked(state.study, name), ...patch });

/** @param {string} name */
export function untick(name) {
  const { study } = state;
  update({ study: { ...study, runs: { ...study.runs, ticked: study.runs.ticked.filter((other) => other !== name) } } });
}

/**
 * Sets the run of this name for what fails now. Without any removal, there is none.
 * @param {Study} study
 * @param {string} name
 * @param {number[]} order
 * @param {string | null} then
 * @returns {Study}
 */
export function withOwnRun(study, name, order, then = null) {
  const others = study.runs.own.filter((run) => run !== ownRun(study, name));
  if (!order.length) return { ...study, runs: { ...study.runs, own: others } };
  const own = [...others, { name, remove: study.question.remove, order, then }];
  return withTicked({ ...study, runs: { ...study.runs, own } }, name);
}

/**
 * Shows an attack that the verdict found.
 * @param {number[]} order
 * @param {Patch} patch
 */
export const showAttack = (order, patch) =>
  update({ study: withOwnRun(state.study, "verdict", order), shown: "verdict", ...patch });
