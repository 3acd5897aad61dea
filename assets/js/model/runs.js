// Keeps one run going for each ticked strategy.
import { TAB } from "../lib/api.js";
import { Job } from "../lib/jobs.js";
import { askJson } from "./opening.js";
import { Run } from "./run.js";
import { state, touch, update, watch } from "./state.js";

export function startRun(name) {
  const { network } = state;
  const run = new Run(name);
  run.job = new Job({
    start: () => askJson("run", { tab: TAB, settings: run.settings }, network),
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
    if (run.isCurrent && (run.done || state.ticked.includes(name))) continue;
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

watch(["network", "settings", "ticked"], reconcile);
