// The person's place: what a reload, a link or a saved analysis brings back.
import { isSketched } from "./sketched.js";
import { DEFAULT_SETTINGS, isOffered, isStrategyProper, state, update } from "./state.js";

/** @typedef {(value: unknown, settings: {remove: Remove}) => boolean} Check */

/** @type {(value: unknown, end: number) => value is number} */
const isBelow = (value, end) => typeof value === "number" && Number.isInteger(value) && value >= 0 && value < end;
/** @type {Check} */
const isCount = (value) => isBelow(value, 2 ** 31);
/** @type {Check} */
const isNode = (value) => isBelow(value, state.network.size);
/** @type {Check} */
const isItem = (value, { remove }) =>
  isBelow(value, state.network.size + state.network.linkCount) && state.network.isLink(value) === (remove === "links");
/** @type {(name: unknown, registry: object) => name is string} */
const isNameIn = (name, registry) => typeof name === "string" && Object.hasOwn(registry, name);
/** @type {Check} */
const isStrategy = (name, { remove }) => isNameIn(name, state.catalog.strategies) && isOffered(name, remove);
/** @type {Check} */
const isColumn = (value) => typeof value === "string" && value.length > 0 && value.length <= 300;
/** @type {(...values: unknown[]) => Check} */
const oneOf =
  (...values) =>
  (value) =>
    values.includes(value);
/** @type {(check: Check) => Check} */
const orNull = (check) => (value, settings) => value === null || check(value, settings);
/** @type {(check: Check) => Check} */
const setOf = (check) => (list, settings) =>
  Array.isArray(list) && list.every((each) => check(each, settings)) && new Set(list).size === list.length;
/** @type {(value: unknown) => Record<string, unknown>} */
const fieldsOf = (value) => (typeof value === "object" ? { ...value } : {});

/** @type {(value: unknown) => boolean} */
const isLength = (value) => typeof value === "number" && value > 0 && value < 1e100;
/** @type {(value: unknown) => boolean} */
const isText = (value) => typeof value === "string";
/** @type {Check} */
const isTable = (table, settings) => hasOnly({ name: isColumn, data: isText }, ["name", "data"])(table, settings);
/** @type {(checks: Record<string, Check>, needed: string[]) => Check} */
const hasOnly = (checks, needed) => (value, settings) => {
  const keys = Object.keys(fieldsOf(value));
  return (
    needed.every((key) => keys.includes(key)) && Object.keys(valid(checks, value, settings)).length === keys.length
  );
};
/** @type {(...checks: Check[]) => Check} */
const anyOf =
  (...checks) =>
  (value, settings) =>
    checks.some((check) => check(value, settings));
/** @type {Check} */
const isCircle = (list) => Array.isArray(list) && list.length === 3 && list.every(Number.isFinite) && isLength(list[2]);
/** @type {Check} */
const isValve = (pair) => Array.isArray(pair) && pair.length === 2 && pair.every(isText);
/** @type {Check} */
const isNodeOrLink = (value) => isBelow(value, state.network.size + state.network.linkCount);

const isHazard = anyOf(
  hasOnly({ radius: isLength }, ["radius"]),
  hasOnly({ column: isColumn }, ["column"]),
  hasOnly({ groups: isTable }, ["groups"]),
  hasOnly({ valves: isTable }, ["valves"]),
);
const isEvent = anyOf(
  hasOnly({ circle: isCircle }, ["circle"]),
  hasOnly({ name: isText, column: isColumn, of: oneOf("nodes", "links") }, ["name", "column"]),
  hasOnly({ name: isText, items: setOf(isNodeOrLink), valves: setOf(isValve) }, ["name", "items"]),
);

// Each check also gets the settings, because what fails decides what is valid.
/** @type {Record<keyof Settings, Check>} */
const SETTINGS = {
  remove: oneOf("nodes", "links"),
  measure: (name) => isNameIn(name, state.catalog.measures),
  sources: setOf(isNode),
  source_column: orNull(isColumn),
  demand: orNull(isColumn),
  capacity: orNull(isColumn),
  output_limit: orNull(isColumn),
  node_capacity: orNull(isColumn),
  cost: orNull(isColumn),
  weight: orNull(isColumn),
  target: orNull((value) => typeof value === "number" && value >= 0 && value <= 1),
  budget: orNull((value) => typeof value === "number" && value >= 0 && value < 1e15),
  seed: isCount,
  protected: setOf(isItem),
  goal: oneOf("curve", "fewest", "smallest"),
  seconds: orNull((value) => typeof value === "number" && value > 0 && value <= 600),
  reinsert: oneOf(true, false),
};

/** @type {Partial<Record<keyof State, Check>>} */
const VIEW = {
  listed: setOf(isStrategy),
  ticked: setOf(isStrategy),
  shown: isStrategy,
  view: oneOf("explore", "learn", "defend"),
  lessonPage: (page) => state.catalog.lessons.some((_, place) => page === `${place}`),
  ownGraph: isSketched,
  usesOwnGraph: oneOf(true, false),
  yours: (yours, settings) => {
    const { removed, then } = fieldsOf(yours);
    return setOf(isItem)(removed, settings) && orNull(isStrategy)(then, settings) && isStrategyProper(`${then}`);
  },
  played: setOf(isItem),
  beside: orNull(isStrategy),
  step: isCount,
  selected: (item, settings) => item === null || isNode(item, settings) || isItem(item, settings),
  apart: oneOf(true, false, null),
  xScale: oneOf("linear", "log"),
  yScale: oneOf("percent", "count"),
  detailTab: oneOf("why", "cuts", "fiedler", "weak", "whatif"),
  weakView: oneOf("singles", "agreed", "areas", "groups", "valves"),
  hazard: orNull(isHazard),
  event: orNull(isEvent),
  showsEvent: oneOf(true, false),
  colourBy: (name) => name === null || isNameIn(name, state.network.columns),
};

/**
 * @param {Partial<Record<string, Check>>} checks
 * @param {unknown} values
 * @param {{remove: Remove}} settings
 * @returns {object} Those that pass.
 */
const valid = (checks, values, settings) =>
  Object.fromEntries(
    Object.entries(fieldsOf(values)).filter(
      ([key, value]) => Object.hasOwn(checks, key) && checks[key]?.(value, settings),
    ),
  );

export const VIEW_KEYS = /** @type {(keyof State)[]} */ (["settings", ...Object.keys(VIEW)]);

export const currentView = () => ({ ...valid(VIEW, state, state.settings), settings: state.settings });

/**
 * The changes to the state for a view from outside, which may hold anything.
 * @param {unknown} outside
 * @returns {Partial<State>}
 */
export function restoredView(outside) {
  const view = fieldsOf(outside);
  const asked = fieldsOf(view.settings).remove;
  const remove = asked === "nodes" || asked === "links" ? asked : state.settings.remove;
  const earlier = remove === state.settings.remove ? state : { ...state, ...withoutItems(remove) };
  const settings = { ...earlier.settings, ...valid(SETTINGS, view.settings, { remove }) };
  if (!settings.cost && !Number.isInteger(settings.budget)) settings.budget = null;
  const tab = view.detailTab === "agreed" && { detailTab: "weak", weakView: "agreed" }; // As version 1 saved it.
  /** @type {Partial<State>} */
  const given = valid(VIEW, view, settings);
  const patch = { ...(earlier !== state && withoutItems(remove)), ...given, ...tab, settings };
  // A link names no ticks, so what it shows is ticked.
  const ticked = given.ticked ?? [
    ...new Set([...earlier.ticked, patch.shown, patch.yours?.removed.length ? "yours" : ""].filter(Boolean)),
  ];
  return {
    ...patch,
    usesOwnGraph: Boolean((patch.usesOwnGraph ?? state.usesOwnGraph) && (patch.ownGraph ?? state.ownGraph)),
    ticked,
    listed: [...new Set([...state.catalog.defaultStrategies, ...(patch.listed ?? state.listed), ...ticked])].filter(
      (name) => name !== "verdict",
    ),
  };
}

/** A budget is in the unit of the costs, and goes with them. */
function withoutCosts() {
  const { cost, goal } = state.settings;
  return cost ? { cost: null, budget: null, goal: goal === "smallest" ? DEFAULT_SETTINGS.goal : goal } : {};
}

/**
 * What no longer applies once other things fail.
 * @param {Remove} remove
 */
const withoutItems = (remove) => ({
  settings: { ...state.settings, ...withoutCosts(), remove, protected: DEFAULT_SETTINGS.protected },
  ticked: state.ticked.filter((name) => isStrategyProper(name) && isOffered(name, remove)),
  listed: state.listed.filter((name) => isStrategyProper(name) && isOffered(name, remove)),
  played: [],
  yours: { removed: [], then: null },
  step: 0,
  selected: null,
});

/**
 * Changes what fails, what counts, or the sources and demand.
 * @param {Partial<Settings>} choices
 */
export function chooseScenario(choices) {
  const patch = choices.remove ? withoutItems(choices.remove) : { settings: state.settings };
  state.defence?.job?.cancel();
  update({ ...patch, settings: { ...patch.settings, ...choices }, defence: null, playing: false });
}

/** @param {Network} network */
export const defaultSettings = ({ opensOn }) => ({ ...DEFAULT_SETTINGS, ...opensOn });

/**
 * A water or power model opens on the failure of its pipes or lines.
 * @param {Network} network
 */
const isUtilityModel = (network) => network?.opensOn.remove === "links";

/** @param {Network} network */
function firstView(network) {
  if (isUtilityModel(network)) return { shown: "optimized", detailTab: "weak", weakView: "singles" };
  return isUtilityModel(state.network) ? { shown: "spectral", detailTab: "why" } : {};
}

/**
 * What changes with the network, because it names nodes or steps.
 * @param {Network} network
 */
export function freshView(network) {
  const usual = defaultSettings(network);
  const patch = withoutItems(usual.remove);
  const options = Object.values(state.catalog.measures).flatMap((measure) => measure.options);
  return {
    ...patch,
    settings: {
      ...patch.settings,
      ...Object.fromEntries(options.map((name) => [name, usual[name]])),
      measure: usual.measure,
      weight: null,
    },
    verdict: null,
    apart: null,
    hazard: null,
    event: null,
    showsEvent: false,
    colourBy: null,
    weakView: state.weakView === "agreed" ? "agreed" : "singles",
    defence: null,
    playing: false,
    xScale: network.size > 1000 || isUtilityModel(network) ? "log" : "linear",
    ...firstView(network),
  };
}
