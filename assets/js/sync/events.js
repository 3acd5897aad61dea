// Fetches what events need: the true coordinates, a column's groups, and rankings.
import { TAB } from "../lib/api.js";
import { Job } from "../lib/jobs.js";
import { complain } from "../lib/messages.js";
import { Ground } from "../model/ground.js";
import { Groups, groupsKey } from "../model/groups.js";
import { state, update, watch } from "../model/state.js";
import { askJson } from "./opening.js";

/** @type {WeakMap<Network, Map<string, Promise<void>>>} */
const asked = new WeakMap();

/**
 * @param {Network} network
 * @param {string} key
 * @param {() => Promise<unknown>} get
 */
function once(network, key, get) {
  const known = asked.get(network) ?? new Map();
  asked.set(network, known);
  if (!known.has(key)) {
    const arrival = get().then(() => update({ fetchedPlaces: null }));
    arrival.catch(() => known.delete(key)); // So that it can be tried again.
    known.set(key, arrival);
  }
  return known.get(key);
}

const NO_MAP =
  "This network has no coordinates, and a layout is no map. Open it with a node table of x and y, " +
  "or try the example European backbone.";

export async function fetchGround(network = state.network) {
  if (!network.located) throw new Error(NO_MAP);
  await once(
    network,
    "ground",
    async () => (network.ground = new Ground(network, await askJson("ground", {}, network))),
  );
  return /** @type {Ground} */ (network.ground);
}

/** @param {{column?: string | null, of?: Remove}} choice */
function fetchGroups(choice, network = state.network) {
  return once(network, groupsKey(choice), async () => {
    const facts = await askJson("groups", { column: choice.column, remove: choice.of ?? "nodes" }, network);
    network.groups.set(groupsKey(choice), new Groups(network, facts));
  });
}

/**
 * @param {Hazard} hazard
 * @param {{start?: number[], areas?: number}} more
 */
export const eventsRequest = (hazard, { start, areas } = {}) => ({
  tab: TAB,
  settings: { ...state.inputs.question, start },
  hazard,
  areas,
});

/**
 * Has the server rank them. The route "events/rows" then answers the same request at once.
 * @param {object} request
 * @param {(progress: number) => void} onProgress
 * @param {(error?: string | null) => void} onDone
 */
export function rankEvents(request, onProgress, onDone) {
  const { network } = state;
  return new Job({
    start: () => askJson("events", request, network),
    onNews: (/** @type {JobNews & {progress: number}} */ news) =>
      news.done ? onDone(news.error) : onProgress(news.progress),
  });
}

watch(["event", "colourBy"], () => {
  const { event, colourBy } = state;
  /** @type {(key: "event" | "colourBy", value: unknown) => (error: unknown) => void} */
  const giveUp = (key, value) => (error) => {
    if (state[key] !== value) return;
    complain(error);
    update({ [key]: null });
  };
  if (event?.circle) fetchGround().catch(giveUp("event", event));
  if (event?.column) fetchGroups(event).catch(giveUp("event", event));
  if (colourBy) fetchGroups({ column: colourBy }).catch(giveUp("colourBy", colourBy));
});
