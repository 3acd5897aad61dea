// Asks for the defence that the study wants.
import { TAB } from "../lib/api.js";
import { Job } from "../lib/jobs.js";
import { keep, state, touch, watch } from "../model/state.js";
import { askJson } from "./opening.js";

export function stopDefence() {
  state.defence?.job?.cancel();
  if (state.defence) state.defence.done = true;
  touch("defence");
}

/** A search goes on if the settings change meanwhile, so that going back finds its plan. Another search ends it. */
export function askForDefence() {
  const { network, study, inputs } = state;
  if (!inputs.defence) return;
  network.results.abandon("defence");
  const { by } = inputs.defence;
  /** @type {Defence} */
  const defence = { study, by, additions: [], lengths: [], attacks: [], progress: 0, stage: "Starting", done: false };
  defence.job = new Job({
    start: () => askJson("defend", { tab: TAB, ...inputs.defence }, network),
    onNews: (/** @type {DefenceNews} */ news) => {
      Object.assign(defence, news);
      touch("defence");
    },
  });
  keep("defence", inputs.defence, defence);
}

// A search takes a minute, so only a link or a reload starts one unasked.
watch(["model"], () => {
  const { network, model, defence } = state;
  if (!network.resumesDefence || !model.isReady) return;
  network.resumesDefence = false;
  if (!defence) askForDefence();
});
