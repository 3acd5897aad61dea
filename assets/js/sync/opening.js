// Opening a network, and asking the server about it.
import { ApiError, call, send } from "../lib/api.js";
import { complain, whileBusy } from "../lib/messages.js";
import { Network } from "../model/network.js";
import { freshView, restoredView } from "../model/place.js";
import { Run } from "../model/run.js";
import { scenario, state, update } from "../model/state.js";
import { restoreVerdict } from "../model/verdict.js";

/** @param {Source} source */
export function uploadForm({ file, nodes, also = [], choices }) {
  const form = new FormData();
  if (file) form.set("file", file);
  form.set("choices", JSON.stringify(choices));
  if (nodes) form.set("nodes", nodes);
  for (const table of also) form.append("also", table);
  return form;
}

/**
 * The same source, with some choices about how to read it changed. A key carries those after a colon.
 * @param {Source} source
 * @param {ReadingChoices} changes
 */
function withChoices(source, changes) {
  if (source.file) return { ...source, choices: { ...source.choices, ...changes } };
  const [name, earlier = ""] = (source.key ?? "").split(/:(.*)/);
  const kept = earlier.split(/,(?=\w+=)/).filter((part) => part && !Object.hasOwn(changes, part.split("=")[0]));
  return {
    key: `${name}:${[...kept, ...Object.entries(changes).map(([key, value]) => `${key}=${JSON.stringify(value)}`)]}`,
  };
}

let latest = 0;

/**
 * `source` is `{ key }` or `{ file, nodes, also, choices }`. If another is asked for meanwhile, that one wins.
 * @param {Source} source
 * @param {unknown} view
 */
export async function openNetwork(source, view = null) {
  const opening = ++latest;
  const payload = await whileBusy(
    source.file ? "Reading and laying out the network…" : "Laying out the network…",
    async () => {
      const key = source.key ?? (await call("upload", uploadForm(source))).key;
      return call("network", { network: key });
    },
  );
  if (opening !== latest) return;
  const network = Network.fromPayload({ ...payload, source });
  for (const run of state.runs.values()) if (!run.done) run.job?.cancel();
  state.defence?.job?.cancel();
  state.verdict?.job?.cancel();
  update({ network, runs: new Map(), ...freshView(network) });
  if (network.hasBasemap)
    askJson("basemap", {}, network).then((basemap) => {
      network.basemap = basemap;
      update({ basemap: network.basemap });
    }, complain);
  if (payload.saved) restoreSaved(payload.saved);
  if (view) update(restoredView(view));
}

/**
 * Nodes and links may get other numbers, so what names them does not carry over, but for sources that are found again.
 * @param {ReadingChoices} choices
 */
export async function readAgain(choices) {
  const [before, settings] = [state.network, scenario()];
  await openNetwork(withChoices(before.source, choices));
  const numbers = new Map(state.network.ids.map((id, node) => [id, node]));
  const sources = settings.sources?.map((node) => numbers.get(before.ids[node])).filter((node) => node !== undefined);
  update(restoredView({ settings: { ...settings, sources } }));
}

/** @type {(outside: unknown) => outside is Band} */
function isBand(outside) {
  const { orders, steps, low, mean, high } = /** @type {Partial<Band>} */ (outside ?? {});
  return (
    Number.isInteger(orders) &&
    [steps, low, mean, high].every((row) => Array.isArray(row) && row.every(Number.isFinite))
  );
}

/** @param {Saved} saved */
function restoreSaved({ runs, view, defence, verdicts, worstFound }) {
  const names = Object.keys(runs);
  const implied = names.length
    ? { ticked: names, listed: names, shown: names[0], settings: runs[names[0]].settings }
    : { settings: defence?.scenario };
  update(restoredView({ ...implied, ...view }));
  restoreVerdict(verdicts, worstFound);
  if (defence) update({ defence: { ...defence, done: true } });
  for (const [name, { settings, news }] of Object.entries(runs)) {
    if (!Object.hasOwn(state.catalog.strategies, name)) continue;
    const run = new Run(name, settings);
    run.absorb({ ...news, band: name === "random" && isBand(view.band) ? view.band : null });
    state.runs.set(name, run);
  }
}

/**
 * Sends a request about a network. If the server has lost an uploaded one, it is uploaded again.
 * @param {string} route
 * @param {object} body
 * @param {Network} network
 */
export async function ask(route, body, network = state.network) {
  try {
    return await send(route, { ...body, network: network.key });
  } catch (error) {
    if (!(error instanceof ApiError) || error.status !== 410 || !network.source.file) throw error;
    network.upload ??= call("upload", uploadForm(network.source)).finally(() => (network.upload = null));
    network.key = (await network.upload).key;
    return send(route, { ...body, network: network.key });
  }
}

/** @type {<Route extends keyof Answers>(route: Route, body: object, network?: Network) => Promise<Answers[Route]>} */
export const askJson = async (route, body, network) => (await ask(route, body, network)).json();
