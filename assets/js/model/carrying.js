// What a study keeps when its network changes.
import { isSame } from "./study.js";

/**
 * A water or power model opens on the failure of its pipes or lines, with a view of its own.
 * @param {Network | null} network
 */
const opensOnSupply = (network) => Boolean(network) && network?.usualMeasure !== "largest";

/**
 * For another network. How a person likes to work stays, and all that names nodes or amounts goes.
 * @param {Study} study
 * @param {Network | null} before
 * @param {Network} network
 * @returns {Study}
 */
export function forAnotherNetwork(study, before, network) {
  const first = network.firstStudy;
  const { view, yScale, lessonPage, ownGraph, usesOwnGraph, shown, beside, detailTab } = study.telling;
  if (!before) return first;
  if (network.saved)
    return first.telling.ownGraph ? first : { ...first, telling: { ...first.telling, ownGraph, usesOwnGraph } };
  const telling = { ...first.telling, view, yScale, lessonPage, ownGraph, usesOwnGraph };
  if (!opensOnSupply(network) && !opensOnSupply(before)) Object.assign(telling, { shown, beside, detailTab });
  const goal = study.runs.goal === "smallest" ? first.runs.goal : study.runs.goal;
  return { ...first, runs: { ...study.runs, own: [], budgets: {}, goal }, telling };
}

/**
 * For the same network, read another way. Nodes and links may have other numbers now, or be gone.
 * @param {Study} study
 * @param {Network} before
 * @param {Network} network
 * @returns {Study}
 */
export function forAnotherReading(study, before, network) {
  const numbers = new Map(network.ids.map((id, node) => [id, node]));
  const endsOf = (/** @type {Network} */ { linkEnds, ids }) => Array.from(linkEnds, (node) => ids[node]);
  const hasSameLinks = isSame(endsOf(before), endsOf(network)) && isSame(before.listed?.names, network.listed?.names);
  /** @param {number} item */
  const found = (item) => {
    if (!before.isLink(item)) return numbers.get(before.ids[item]);
    return hasSameLinks ? item - before.size + network.size : undefined;
  };
  const renumbered = (/** @type {number[]} */ items) => items.map(found).filter((item) => item !== undefined);
  const { question, runs, changes, telling } = study;
  const own = runs.own
    .filter(({ name }) => name !== "verdict")
    .map((run) => ({ ...run, order: renumbered(run.order) }));
  const isKnown = (/** @type {string | null | undefined} */ column) =>
    !column || Object.hasOwn(network.columns, column);
  return {
    network: network.firstStudy.network,
    question: { ...question, sources: renumbered(question.sources), protected: renumbered(question.protected) },
    runs: { ...runs, own: own.filter(({ order }) => order.length) },
    changes: { ...changes, event: changes.event?.items ? null : changes.event },
    telling: { ...telling, step: 0, selected: null, colourBy: isKnown(telling.colourBy) ? telling.colourBy : null },
  };
}

/**
 * How many nodes and links a study names, to tell whether another reading lost any.
 * @param {Study} study
 */
export function namedCount({ question, runs }) {
  const own = runs.own.filter(({ name }) => name !== "verdict").flatMap(({ order }) => order);
  return question.sources.length + question.protected.length + own.length;
}
