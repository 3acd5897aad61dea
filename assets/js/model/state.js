// The page's state. Views change it with `update` and redraw from `watch`.
// All that a person sets up is in `state.study`. The settings and results on screen are derived from it, and only here.
import { DEFAULT_STUDY } from "./default-study.js";
import { Model } from "./model.js";
import { applies, inputsOf, isSame, ownRun, settingsOf, withFields } from "./study.js";

const NOT_YET = /** @type {never} */ (null);

/** @type {Readonly<State>} types/page.d.ts explains each key. */
export const state = {
  study: DEFAULT_STUDY,
  ...DEFAULT_STUDY.changes,
  ...DEFAULT_STUDY.telling,
  settings: settingsOf(DEFAULT_STUDY, NOT_YET),
  inputs: NOT_YET,
  listed: [],
  ticked: [],
  model: NOT_YET,
  runs: new Map(),
  verdict: null,
  defence: null,
  catalog: NOT_YET,
  network: NOT_YET,
  frame: NOT_YET,
  theme: "light",
  presenting: false,
  technical: false,
  scene: 0,
  basemap: null,
  fetchedCuts: null,
  fetchedPlaces: null,
  lessonTool: "node",
  playing: false,
  alone: null,
  strike: null,
  pickerTab: "examples",
};

/** @type {{keys: (keyof State)[], react: (changed: Changed) => unknown}[]} */
const watchers = [];
/** @type {Changed} */
const changed = new Set();

/** @param {Partial<State>} patch */
function assign(patch) {
  Object.assign(state, patch);
  touch(.../** @type {(keyof State)[]} */ (Object.keys(patch)));
}

/**
 * Marks values that were changed in place.
 * @param {(keyof State)[]} keys
 */
export function touch(...keys) {
  if (keys.length && !changed.size) queueMicrotask(notify);
  for (const key of keys) changed.add(key);
}

/**
 * A field of the study's changes or telling may be given by itself, and goes into the study.
 * @param {Patch} patch
 */
export function update(patch) {
  const before = state.study;
  assign(patch);
  const isForStudy = (/** @type {string} */ key) => key === "study" || key in before.changes || key in before.telling;
  if (!Object.keys(patch).some(isForStudy)) return;
  const study = {
    ...state.study,
    changes: withFields(state.study.changes, patch),
    telling: withFields(state.study.telling, patch),
  };
  assign({ study });
  const isNewQuestion = study.question !== before.question || study.runs !== before.runs;
  if (patch.network || isNewQuestion || study.changes.wantedDefence !== before.changes.wantedDefence) deriveInputs();
  const { ticked } = state;
  const shown = ticked.includes(study.telling.shown) || !ticked.length ? study.telling.shown : ticked[0];
  assignWhatDiffers({ ...study.changes, ...study.telling, shown }, Object.is);
}

/**
 * @param {Partial<State>} values
 * @param {(first: unknown, second: unknown) => boolean} areEqual
 */
function assignWhatDiffers(values, areEqual) {
  const differs = (/** @type {[string, unknown]} */ [key, value]) =>
    !areEqual(value, state[/** @type {keyof State} */ (key)]);
  assign(Object.fromEntries(Object.entries(values).filter(differs)));
}

function deriveInputs() {
  const { study, network, catalog } = state;
  if (!network) return;
  const inputs = inputsOf(study, network, catalog);
  const listed = [...inputs.runs.keys()].filter((name) => name !== "verdict");
  const ticked = study.runs.ticked.filter((name) => inputs.runs.has(name));
  assignWhatDiffers({ settings: settingsOf(study, network), listed, ticked }, isSame);
  assign({ inputs });
  assignWhatDiffers({ model: modelFor(inputs.scenario) }, Object.is);
  lookUpResults();
  touch("runs");
}

/** @param {Scenario} scenario */
function modelFor(scenario) {
  const { network, catalog } = state;
  const known = network.results.get("model", scenario);
  if (known) return known;
  const model = new Model(network, { ...catalog.measures[scenario.measure], ...scenario }, JSON.stringify(scenario));
  const { plainModel } = network;
  if (plainModel && isSame(scenario, { remove: plainModel.remove, measure: plainModel.measure }))
    model.absorb(plainModel);
  network.results.put("model", scenario, model);
  return model;
}

/** Puts the results for the present inputs on screen, and no others. */
function lookUpResults() {
  const { inputs, ticked, network } = state;
  const { results } = network;
  const runs = new Map([...knownRuns()].filter(([name]) => ticked.includes(name)));
  if (runs.size !== state.runs.size || [...runs].some(([name, run]) => run !== state.runs.get(name))) assign({ runs });
  const verdict = results.get("verdict", inputs.verdict) ?? null;
  const defence = results.get("defence", inputs.defence) ?? null;
  assignWhatDiffers({ verdict, defence }, Object.is);
}

/** For the present inputs, whether they are ticked or not. */
export function knownRuns() {
  /** @type {Map<string, Run>} */
  const runs = new Map();
  for (const [name, settings] of state.inputs.runs) {
    const run = state.network.results.get("run", { name, settings });
    if (run) runs.set(name, run);
  }
  return runs;
}

/** @type {Results["put"]} Files a result of the open network under its inputs. */
export const keep = (kind, inputs, result) => {
  state.network.results.put(kind, inputs, result);
  lookUpResults();
};

/**
 * @param {(keyof State)[]} keys
 * @param {(changed: Changed) => unknown} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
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

/** The removals on screen. Those of an own run are known before the run has come back. */
export function removedSoFar() {
  const [run, own] = [shownRun(), ownRun(state.study, state.shown)];
  if (own && !run?.left.length && state.ticked.includes(own.name)) return own.order.slice(0, state.step);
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

/** The strategies that can choose what fails now. */
export function offeredStrategies() {
  const { study, catalog } = state;
  return Object.keys(catalog.strategies).filter(
    (name) => !catalog.strategies[name].isGiven && applies(study, catalog, name),
  );
}

/**
 * Whether the chosen measure has this option.
 * @param {keyof Settings} option
 */
export const takes = (option) => state.catalog.measures[state.settings.measure].options.includes(option);

/** The chosen measure's words, as far as they are known. */
export const words = () => state.model?.words ?? state.catalog.measures[state.settings.measure].words;

export const besideRun = () =>
  state.beside && state.beside !== state.shown ? state.runs.get(state.beside) : undefined;

/** The slider spans the longer of the runs on screen. */
export const lastStep = () => Math.max(shownRun()?.length ?? 0, besideRun()?.length ?? 0);
