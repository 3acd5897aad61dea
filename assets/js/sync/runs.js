// Keeps one run going for each ticked strategy.
import { TAB } from "../lib/api.js";
import { until } from "../lib/dom.js";
import { Job } from "../lib/jobs.js";
import "./scenario.js";
import { askJson } from "./opening.js";
import { Run } from "../model/run.js";
import { keep, shownRun, state, strategyOf, touch, watch } from "../model/state.js";

/**
 * @param {string} name
 * @param {number[][]} rivals Orders for a search to start from.
 */
export function startRun(name, rivals = []) {
  const { network, model, inputs } = state;
  const settings = inputs.runs.get(name);
  if (!settings) return null;
  // A budget never cuts a person's own removals short.
  const { start, budget } = settings;
  const isShort = start && typeof budget === "number" && budget < model.costOf(start);
  const run = new Run(name, isShort ? { ...settings, budget: model.costOf(start) } : settings);
  // A search takes every core, so the run on screen gets its first step in before it.
  const mayStart = () =>
    !strategyOf(name).searches || state.shown === name || shownRun()?.done !== false || shownRun()?.length;
  run.job = new Job({
    start: () => until(mayStart).then(() => askJson("run", { tab: TAB, settings: run.settings, rivals }, network)),
    cursor: () => ({ steps: run.length, revision: run.revision }),
    onNews: (/** @type {RunNews} */ news) => {
      run.absorb(news);
      touch("runs");
    },
  });
  state.runs.get(name)?.job?.cancel();
  keep("run", { name, settings }, run);
  return run;
}

/** @param {string} name */
export function stopRun(name) {
  const run = state.runs.get(name);
  if (!run) return;
  run.job?.cancel();
  run.done = true;
  if (run.facts.stopped === "running") run.facts.stopped = "cancelled";
  touch("runs");
}

function reconcile() {
  state.network.results.abandon("run", [...state.runs.values()]);
  for (const name of state.ticked) if (!state.runs.has(name) && state.model.isReady) startRun(name);
}

/**
 * What the optimiser's goal makes of a run, as a list in which earlier entries count first.
 * @param {Run} run
 * @param {string | undefined} goal
 */
function score({ left, length, spent, facts: { area, stopped } }, goal) {
  const weighed = () => left.subarray(1).reduce((sum, size, i) => sum + size * (spent[i + 1] - spent[i]), 0);
  const unspent = state.model.costs && stopped === "budget" ? (state.settings.budget ?? 0) - spent[length] : 0;
  if (goal === "curve") return [area ?? (weighed() + unspent * left[length]) / state.model.whole];
  return goal === "smallest" ? [left[length]] : [stopped === "budget" ? left[length] : 0, spent[length]];
}

/** If a finished strategy beats the optimiser on its own goal, it searches again from that order. */
function challenge() {
  const finished = [...state.runs.values()].filter(
    (run) => run.done && !run.error && run.facts.stopped !== "cancelled",
  );
  const search = finished.find((run) => run.name === "optimized" && run.job);
  if (!search || !state.model.isReady) return;
  const goalScore = (/** @type {Run} */ run) => score(run, search.settings.goal);
  const compare = (/** @type {Run} */ a, /** @type {Run} */ b) =>
    goalScore(a)
      .map((value, i) => value - goalScore(b)[i])
      .find(Boolean) ?? 0;
  const fresh = finished.filter((run) => !search.met.has(run) && run.settings.budget === search.settings.budget);
  for (const run of fresh) search.met.add(run);
  const [best] = fresh.sort(compare);
  if (!best || compare(best, search) >= 0) return;
  const again = startRun(search.name, [[...best.order], [...search.order]]);
  if (again) again.met = search.met;
}

watch(["runs"], challenge);
watch(["inputs", "model"], reconcile);
