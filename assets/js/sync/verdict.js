// Asks for the verdict, and again when its question changes.
import { TAB } from "../lib/api.js";
import { Job } from "../lib/jobs.js";
import { keep, shownRun, state, touch, watch } from "../model/state.js";
import { askJson } from "./opening.js";

export function stopVerdict() {
  state.verdict?.job?.cancel();
  if (state.verdict) state.verdict.done = true;
  touch("verdict");
}

export function askForVerdict() {
  const { network, inputs } = state;
  /** @type {Verdict} */
  const verdict = { answers: [], done: false };
  verdict.job = new Job({
    start: () => askJson("verdict", { tab: TAB, settings: inputs.verdict }, network),
    onNews: (/** @type {VerdictNews} */ news) => {
      Object.assign(verdict, news);
      touch("verdict");
    },
  });
  keep("verdict", inputs.verdict, verdict);
}

watch(["runs", "model"], () => {
  state.network.results.abandon("verdict", [state.verdict]);
  // The run on screen gets its first step in before it.
  const hasBegun = !state.ticked.length || shownRun()?.done || shownRun()?.length;
  if (state.model.isReady && !state.verdict && hasBegun) askForVerdict();
});
