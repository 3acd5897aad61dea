// The person's place: what a reload, a link or a saved analysis brings back.
import { isSketched } from "./sketched.js";
import { DEFAULT_SETTINGS, isOffered, isStrategyProper, state, update } from "./state.js";

const isCount = (value) => Number.isInteger(value) && value >= 0 && value < 2 ** 31;
const isNode = (value) => isCount(value) && value < state.network.size;
const isPart = (value) => isCount(value) && value < state.network.size + state.network.linkCount;
const isItem = (value, { remove }) => isPart(value) && state.network.isLink(value) === (remove === "links");
const isStrategy = (name, { remove }) => Object.hasOwn(state.catalog.strategies, name) && isOffered(name, remove);
const isColumn = (value) => typeof value === "string" && value.length > 0 && value.length <= 300;
const oneOf =
  (...values) =>
  (value) =>
    values.includes(value);
const orNull = (check) => (value, settings) => value === null || check(value, settings);
const setOf = (check) => (list, settings) =>
  Array.isArray(list) && list.every((each) => check(each, settings)) && new Set(list).size === list.length;

// Each check also gets the settings, because what fails decides what is valid.
const SETTINGS = {
  remove: oneOf("nodes", "links"),
  measure: (name) => Object.hasOwn(state.catalog.measures, name),
  sources: setOf(isNode),
  source_column: orNull(isColumn),
  demand: orNull(isColumn),
  target: orNull((value) => typeof value === "number" && value >= 0 && value <= 1),
  budget: orNull(isCount),
  seed: isCount,
  protected: setOf(isItem),
  goal: oneOf("curve", "fewest", "smallest"),
  seconds: orNull((value) => typeof value === "number" && value > 0 && value <= 600),
  reinsert: oneOf(true, false),
};

const VIEW = {
  listed: setOf(isStrategy),
  ticked: setOf(isStrategy),
  shown: isStrategy,
  view: oneOf("explore", "learn", "defend"),
  lessonPage: (page) => typeof page === "string" && Object.hasOwn(state.catalog.lessons, Number(page)),
  ownGraph: isSketched,
  usesOwnGraph: oneOf(true, false),
  yours: (yours, settings) =>
    setOf(isItem)(yours?.removed, settings) && orNull(isStrategy)(yours.then, settings) && isStrategyProper(yours.then),
  played: setOf(isItem),
  beside: orNull(isStrategy),
  step: isCount,
  selected: (item, settings) => item === null || isNode(item) || isItem(item, settings),
  apart: oneOf(true, false, null),
  xScale: oneOf("linear", "log"),
  yScale: oneOf("percent", "count"),
  detailTab: oneOf("why", "cuts", "fiedler", "weak", "whatif"),
  weakView: oneOf("singles", "agreed"),
};

const valid = (checks, values, settings = state.settings) =>
  Object.fromEntries(
    Object.keys(checks)
      .filter((key) => values?.[key] !== undefined && checks[key](values[key], settings))
      .map((key) => [key, values[key]]),
  );

export const VIEW_KEYS = ["settings", ...Object.keys(VIEW)];

export const currentView = () => ({ ...valid(VIEW, state), settings: state.settings });

/** The changes to the state for a view from outside, which may hold anything. */
export function restoredView(view) {
  const remove = SETTINGS.remove(view.settings?.remove) ? view.settings.remove : state.settings.remove;
  const earlier = remove === state.settings.remove ? state : { ...state, ...withoutItems(remove) };
  const settings = { ...earlier.settings, ...valid(SETTINGS, view.settings, { remove }) };
  const tab = view.detailTab === "agreed" && { detailTab: "weak", weakView: "agreed" }; // As version 1 saved it.
  const patch = { ...(earlier !== state && withoutItems(remove)), ...valid(VIEW, view, settings), ...tab, settings };
  // A link names no ticks, so what it shows is ticked.
  const ticked = valid(VIEW, view, settings).ticked ?? [
    ...new Set([...earlier.ticked, patch.shown, patch.yours?.removed.length && "yours"].filter(Boolean)),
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

/** What no longer applies once other things fail. */
const withoutItems = (remove) => ({
  settings: { ...state.settings, remove, protected: DEFAULT_SETTINGS.protected },
  ticked: state.ticked.filter((name) => isStrategyProper(name) && isOffered(name, remove)),
  listed: state.listed.filter((name) => isStrategyProper(name) && isOffered(name, remove)),
  played: [],
  yours: { removed: [], then: null },
  step: 0,
  selected: null,
});

/** Changes what fails, what counts, or the sources and demand. */
export function chooseScenario(choices) {
  const patch = choices.remove ? withoutItems(choices.remove) : { settings: state.settings };
  state.defence?.job?.cancel();
  update({ ...patch, settings: { ...patch.settings, ...choices }, defence: null, playing: false });
}

export const defaultSettings = ({ opensOn }) => ({ ...DEFAULT_SETTINGS, ...opensOn });

/** A water or power model opens on the failure of its pipes or lines. */
const isUtilityModel = (network) => network?.opensOn.remove === "links";

function firstView(network) {
  if (isUtilityModel(network)) return { shown: "optimized", detailTab: "weak", weakView: "singles" };
  return isUtilityModel(state.network) ? { shown: "spectral", detailTab: "why" } : {};
}

/** What changes with the network, because it names nodes or steps. */
export function freshView(network) {
  const usual = defaultSettings(network);
  const patch = withoutItems(usual.remove);
  const options = Object.values(state.catalog.measures).flatMap((measure) => measure.options);
  return {
    ...patch,
    settings: { ...patch.settings, ...Object.fromEntries(["measure", ...options].map((name) => [name, usual[name]])) },
    verdict: null,
    apart: null,
    defence: null,
    playing: false,
    xScale: network.size > 1000 || isUtilityModel(network) ? "log" : "linear",
    ...firstView(network),
  };
}
