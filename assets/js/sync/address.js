// Keeps the place in the address bar, for links, and in the tab's storage, for reloads.
import { complain, tell } from "../lib/messages.js";
import { recall, remember } from "../lib/storage.js";
import { openNetwork } from "./opening.js";
import { currentView, defaultSettings, VIEW_KEYS } from "../model/place.js";
import { isSketched, linkedSketch, sketchedQuery } from "../model/sketched.js";
import { DEFAULT_SETTINGS, state, watch } from "../model/state.js";

/** @param {Network} network */
export const isShareable = ({ key }) => !key.startsWith("startup") && !key.startsWith("upload-");

/** @param {unknown[][]} parts */
const written = (parts) =>
  `?${new URLSearchParams(parts.map((part) => part.map(String)))}`.replace(/%(3A|2C|3D)/g, decodeURIComponent);

function query() {
  if (state.view === "learn")
    return written([
      ["view", "learn"],
      ["page", Number(state.lessonPage) + 1],
      ...(state.usesOwnGraph && state.ownGraph ? sketchedQuery(state.ownGraph) : []),
    ]);
  if (!isShareable(state.network)) return "";
  const yours = state.yours.removed.length ? [["yours", JSON.stringify(state.yours)]] : [];
  const view = state.view === "explore" ? [] : [["view", state.view]];
  /** @type {Record<string, unknown>} */
  const usual = { ...defaultSettings(state.network) };
  const changed = Object.entries(state.settings).filter(([key, value]) => `${value}` !== `${usual[key]}`);
  const settings = changed.map(([key, value]) => [
    key,
    key === "remove" || key === "measure" || value === "degree" ? value : JSON.stringify(value),
  ]);
  const parts = [
    ["network", state.network.key],
    ["strategy", state.shown],
    ["step", state.step],
    ...settings,
    ...yours,
    ...(state.shown === "verdict" ? [["played", JSON.stringify(state.played)]] : []),
    ...(state.apart ? [["apart", true]] : []),
    ...(state.event ? [["event", JSON.stringify(state.event)]] : []),
    ...(state.event && !state.showsEvent ? [["showsEvent", false]] : []),
    ...(state.colourBy ? [["colour", state.colourBy]] : []),
    ...view,
  ];
  return written(parts);
}

export function recordPlace() {
  if (!state.network) return;
  history.replaceState(null, "", location.pathname + query());
  remember("sessionStorage", "place", { key: state.network.key, query: location.search, view: currentView() });
}

export async function copyLink() {
  recordPlace();
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  tell(copied ? "The link is copied." : "Copy the link from the address bar.");
}

function linkedPlace() {
  const parts = new URLSearchParams(location.search);
  const parsed = (/** @type {string} */ key) => {
    try {
      return JSON.parse(parts.get(key) ?? "");
    } catch {
      return parts.get(key) ?? undefined; // A word may come without its quotes.
    }
  };
  const settings = Object.fromEntries(Object.keys(DEFAULT_SETTINGS).map((key) => [key, parsed(key)]));
  const ownGraph = parts.has("links") && linkedSketch(parts, parsed("names"));
  if (ownGraph && !isSketched(ownGraph))
    complain("The graph in this link is damaged or too large, so the page shows its own example.");
  return {
    key: parts.get("network") ?? state.catalog.opening,
    view: {
      shown: parts.get("strategy"),
      step: parsed("step"),
      settings,
      yours: parsed("yours"),
      played: parsed("played"),
      apart: parsed("apart"),
      event: parsed("event"),
      showsEvent: parts.has("event") && parsed("showsEvent") !== false,
      colourBy: parts.get("colour"),
      view: parts.get("view"),
      ownGraph,
      usesOwnGraph: Boolean(ownGraph),
      lessonPage: `${parsed("page") - 1}`,
    },
  };
}

export async function returnToPlace() {
  let timer = 0;
  // Browsers limit how often the address may change.
  watch(["network", ...VIEW_KEYS], () => {
    clearTimeout(timer);
    timer = setTimeout(recordPlace, 120);
  });
  addEventListener("beforeunload", recordPlace);
  const kept = recall("sessionStorage", "place");
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const reloaded = arrival?.type === "reload";
  const place = kept?.key && (reloaded || kept.query === location.search) ? kept : linkedPlace();
  try {
    await openNetwork({ key: place.key }, place.view);
  } catch (error) {
    if (place.key === state.catalog.opening) throw error;
    complain(error);
    await openNetwork({ key: state.catalog.opening });
  }
}
