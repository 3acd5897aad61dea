// Keeps one run going for each ticked strategy, and opens networks.
import { call, TAB } from "../lib/api.js";
import { Job } from "../lib/jobs.js";
import { whileBusy } from "../lib/messages.js";
import { Network } from "./network.js";
import { Run } from "./run.js";
import { state, touch, update, watch } from "./state.js";

/** Leaves out what a strategy ignores, so that changing it reruns nothing. */
function settingsFor(strategy) {
  return { ...state.settings, strategy };
}

export function startRun(name) {
  const { network } = state;
  const run = new Run(settingsFor(name));
  run.job = new Job({
    start: () => call("run", { tab: TAB, network: network.key, settings: run.settings }),
    cursor: () => ({ steps: run.length, revision: run.revision }),
    onNews: (news) => {
      run.absorb(news);
      touch("runs");
    },
  });
  state.runs.get(name)?.job?.cancel();
  state.runs.set(name, run);
  touch("runs");
}

export function stopRun(name) {
  const run = state.runs.get(name);
  run.job.cancel();
  run.done = true;
  if (run.facts.stopped === "running") run.facts.stopped = "cancelled";
  touch("runs");
}

function reconcile() {
  if (!state.network) return;
  for (const [name, run] of state.runs) {
    const current = Object.entries(settingsFor(name)).every(([key, value]) => `${run.settings[key]}` === `${value}`);
    if (current && (run.done || state.ticked.includes(name))) continue;
    if (!run.done) run.job.cancel();
    state.runs.delete(name);
  }
  if (!state.ticked.includes(state.shown) && state.ticked.length) update({ shown: state.ticked[0] });
  for (const name of state.ticked) if (!state.runs.has(name)) startRun(name);
  touch("runs");
}

export const tick = (name) => ({
  listed: [...new Set([...state.listed, name])],
  ticked: [...new Set([...state.ticked, name])],
});

let latestOpening = 0;

/** Shows the network that `fetchPayload` resolves to, unless another was asked for meanwhile. */
export async function openNetwork(fetchPayload, place = () => ({})) {
  const opening = ++latestOpening;
  const payload = await whileBusy("Laying out the network…", fetchPayload);
  if (opening !== latestOpening) return;
  const network = Network.fromPayload(payload);
  for (const run of state.runs.values()) if (!run.done) run.job.cancel();
  update({
    network,
    runs: new Map(),
    settings: { ...state.settings, protected: [] },
    step: 0,
    playing: false,
    selected: null,
    xScale: network.size > 1000 ? "log" : "linear",
  });
  update(place(network));
}

export const openByKey = (key, place) => openNetwork(() => call("network", { network: key }), place);

watch(["network", "settings", "ticked"], reconcile);
