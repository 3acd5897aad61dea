// The page's state. Views change it with `update` and redraw from `watch`.

/** @type {Settings} */
export const DEFAULT_SETTINGS = {
  target: 0.01,
  budget: null,
  seed: 0,
  protected: [],
  goal: "curve",
  seconds: null,
  reinsert: false,
  remove: "nodes",
  measure: "largest",
  sources: [],
  source_column: null,
  demand: null,
  capacity: null,
  output_limit: null,
  node_capacity: null,
  cost: null,
  weight: null,
};

const NOT_YET = /** @type {never} */ (null);

/** @type {State} types/page.d.ts explains each key. */
export const state = {
  catalog: NOT_YET,
  theme: "light",
  view: "explore",
  presenting: false,
  technical: false,
  scene: 0,
  apart: null,
  basemap: null,
  network: NOT_YET,
  settings: DEFAULT_SETTINGS,
  model: NOT_YET,
  frame: NOT_YET,
  fetchedCuts: null,
  listed: [],
  ticked: [],
  runs: new Map(),
  shown: "spectral",
  beside: null,
  yours: { removed: [], then: null },
  verdict: null,
  played: [],
  defence: null,
  defenceKind: "links",
  defenceScene: "plan",
  lessonPage: "0",
  lessonTool: "node",
  ownGraph: null,
  usesOwnGraph: false,
  step: 0,
  playing: false,
  selected: null,
  alone: null,
  hazard: null,
  event: null,
  showsEvent: false,
  strike: null,
  colourBy: null,
  fetchedPlaces: null,
  xScale: "log",
  yScale: "percent",
  detailTab: "why",
  weakView: "singles",
  pickerTab: "examples",
};

/** @type {{keys: (keyof State)[], react: (changed: Changed) => unknown}[]} */
const watchers = [];
/** @type {Changed} */
const changed = new Set();

/** @param {Partial<State>} patch */
export function update(patch) {
  if (!changed.size) queueMicrotask(notify);
  Object.assign(state, patch);
  for (const key of Object.keys(patch)) changed.add(/** @type {keyof State} */ (key));
}

/**
 * Marks a value that was changed in place.
 * @param {keyof State} key
 */
export const touch = (key) => update({ [key]: state[key] });

/**
 * @param {(keyof State)[]} keys
 * @param {(changed: Changed) => unknown} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
}

/**
 * For what the other watchers read, whichever module was loaded first.
 * @param {(keyof State)[]} keys
 * @param {(changed: Changed) => unknown} react
 */
export function watchFirst(keys, react) {
  watchers.unshift({ keys, react });
}

/**
 * Mounts a view late. What it watches has changed already, so each of its watchers runs once.
 * @param {() => Promise<void>} mount
 */
export async function catchingUp(mount) {
  const earlier = watchers.length;
  await mount();
  for (const { keys, react } of watchers.slice(earlier)) react(new Set(keys));
}

function notify() {
  const keys = new Set(changed);
  changed.clear();
  for (const watcher of watchers) if (watcher.keys.some((key) => keys.has(key))) watcher.react(keys);
}

export const isApart = () => state.apart ?? (state.presenting && !state.network.located);
export const shownRun = () => state.runs.get(state.shown);

export const position = (run = shownRun()) => Math.min(state.step, run?.length ?? 0);

/** The removals on screen. Yours are known before their run has come back. */
export function removedSoFar() {
  const run = shownRun();
  if (state.shown === "yours" && !(run?.isCurrent && run.left.length)) return state.yours.removed.slice(0, state.step);
  return [...(run?.order.subarray(0, position()) ?? [])];
}

/**
 * In its form for what fails.
 * @param {string} name
 */
export function strategyOf(name) {
  const strategy = state.catalog.strategies[name];
  return state.settings.remove === "links" && strategy.links ? { ...strategy, ...strategy.links } : strategy;
}

/**
 * The runs "yours" and "verdict" only replay given nodes.
 * @param {string} name
 */
export const isStrategyProper = (name) => name !== "yours" && name !== "verdict";

/**
 * @param {string} name
 * @param {Remove} remove
 */
export const isOffered = (name, remove = state.settings.remove) =>
  remove === "nodes" || !isStrategyProper(name) || Boolean(state.catalog.strategies[name].links);

/**
 * The two choices, with the measure's options and any costs. Those of other measures are remembered while they do not count.
 * @returns {Pick<Settings, "remove" | "measure"> & Partial<Settings>}
 */
export function scenario() {
  const { remove, measure, cost } = state.settings;
  const options = state.catalog.measures[measure].options.map((name) => [name, state.settings[name]]);
  return { remove, measure, ...Object.fromEntries(options), ...(cost && { cost }) };
}

/**
 * Whether the chosen measure has this option.
 * @param {keyof Settings} option
 */
export const takes = (option) => state.catalog.measures[state.settings.measure].options.includes(option);

/** The chosen measure's words, as far as they are known. */
export const words = () => state.model?.words ?? state.catalog.measures[state.settings.measure].words;

/**
 * Without what the strategy ignores, so that changing that does not run it again.
 * @param {string} strategy
 * @returns {RunSettings}
 */
export function settingsFor(strategy) {
  if (strategy === "yours") return yourSettings();
  if (strategy === "verdict") return replaying(state.played);
  const { goal, seconds, reinsert, target, budget, seed, weight, protected: guarded } = state.settings;
  return {
    ...{ target, budget, seed, protected: guarded, ...scenario() },
    strategy,
    ...(weight && strategyOf(strategy).weighs && { weight }),
    ...(strategyOf(strategy).searches ? { goal, seconds } : { reinsert: reinsert && strategy !== "random" }),
  };
}

/** @param {number[]} start */
const priceOf = (start) => (state.settings.cost ? (state.model?.costOf(start) ?? 0) : start.length);

/**
 * The budget ends the run before the strategy makes a move.
 * @param {number[]} start
 */
function replaying(start) {
  return {
    strategy: "degree",
    start,
    budget: priceOf(start),
    target: 0,
    protected: state.settings.protected,
    ...scenario(),
  };
}

function yourSettings() {
  const start = state.yours.removed;
  if (!state.yours.then) return replaying(start);
  const settings = settingsFor(state.yours.then);
  return {
    ...settings,
    start,
    budget: typeof settings.budget === "number" ? Math.max(settings.budget, priceOf(start)) : null,
  };
}

export const besideRun = () =>
  state.beside && state.beside !== state.shown && state.ticked.includes(state.beside)
    ? state.runs.get(state.beside)
    : undefined;

/** The slider spans the longer of the runs on screen. */
export const lastStep = () => Math.max(shownRun()?.length ?? 0, besideRun()?.length ?? 0);
