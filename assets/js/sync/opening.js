// Opening a network, and asking the server about it.
import { ApiError, call, send } from "../lib/api.js";
import { complain, tell, whileBusy } from "../lib/messages.js";
import { forAnotherNetwork, forAnotherReading, namedCount } from "../model/carrying.js";
import { Network } from "../model/network.js";
import { keepSavedResults } from "../model/saved.js";
import { state, update } from "../model/state.js";

/** @param {Source} source */
export const isUpload = ({ file, base }) => Boolean(file || base);

/** @param {Source} source */
export function uploadForm({ file, base, nodes, also = [], choices }) {
  const form = new FormData();
  if (file) form.set("file", file);
  else if (base) form.set("base", base);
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
  if (isUpload(source)) return { ...source, choices: { ...source.choices, ...changes } };
  const [name, earlier = ""] = (source.key ?? "").split(/:(.*)/);
  const kept = earlier.split(/,(?=\w+=)/).filter((part) => part && !Object.hasOwn(changes, part.split("=")[0]));
  return {
    key: `${name}:${[...kept, ...Object.entries(changes).map(([key, value]) => `${key}=${JSON.stringify(value)}`)]}`,
  };
}

let latest = 0;
/** @type {Linked | null} A study whose file the page did not have. */
let awaited = null;

/** @param {Linked} linked */
export const awaitFile = (linked) => (awaited = linked);

/**
 * Resolves to nothing if another network was asked for meanwhile.
 * @param {Source} source
 * @param {Linked["fields"]} fields
 */
async function fetchNetwork(source, fields = {}) {
  const opening = ++latest;
  const [payload, revised] = await whileBusy(
    isUpload(source) ? "Reading and laying out the network…" : "Laying out the network…",
    async () => {
      const network = source.key ?? (await call("upload", uploadForm(source))).key;
      const hasFields = Object.keys(fields).length > 0;
      return Promise.all([call("network", { network }), hasFields ? call("study", { network, fields }) : null]);
    },
  );
  if (opening !== latest) return null;
  // After a reload only the server has an upload's files.
  const { key, file, reading } = payload.study.network;
  const known = file && !source.file ? { base: key, choices: reading } : source;
  return { network: Network.fromPayload({ ...payload, source: known }), revised };
}

/**
 * @param {Network} network
 * @param {Study} study
 */
function show(network, study) {
  for (const kind of /** @type {const} */ (["run", "verdict", "defence"])) state.network?.results.abandon(kind);
  update({ network, study, playing: false });
  if (network.hasBasemap)
    askJson("basemap", {}, network).then((basemap) => {
      network.basemap = basemap;
      update({ basemap });
    }, complain);
}

/**
 * @param {Source} source
 * @param {Linked["fields"]} [fields] Of a study, from a link or a reload.
 */
export async function openNetwork(source, fields) {
  if (awaited && source.file?.name === awaited.file) {
    source = { ...source, choices: { ...awaited.reading, ...source.choices } };
    fields = awaited.fields;
  }
  const opened = await fetchNetwork(source, fields);
  if (!opened) return;
  const { network, revised } = opened;
  awaited = null;
  if (network.saved) keepSavedResults(network, network.saved, state.catalog);
  network.resumesDefence = Boolean(revised);
  show(network, revised?.study ?? forAnotherNetwork(state.study, state.network, network));
  if (revised?.leftOut.length)
    complain(
      `Part of this link is damaged or does not fit the network, and was left out: ${revised.leftOut.join(", ")}.`,
    );
}

/**
 * Opens the same network with other choices or further files, and keeps the study.
 * @param {Source} source
 */
export async function reopen(source) {
  const opened = await fetchNetwork(source);
  if (!opened) return;
  const study = forAnotherReading(state.study, state.network, opened.network);
  if (namedCount(study) < namedCount(state.study))
    tell("Some of your sources, protections or removals are not in the network as it is read now, and were dropped.");
  show(opened.network, study);
}

/** @param {ReadingChoices} choices */
export const readAgain = (choices) => reopen(withChoices(state.network.source, choices));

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
    if (network === state.network)
      update({ study: { ...state.study, network: { ...state.study.network, key: network.key } } });
    return send(route, { ...body, network: network.key });
  }
}

/** @type {<Route extends keyof Answers>(route: Route, body: object, network?: Network) => Promise<Answers[Route]>} */
export const askJson = async (route, body, network) => (await ask(route, body, network)).json();
