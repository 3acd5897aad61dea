// Asks for the verdict, and again when its question changes.
import { TAB } from "../lib/api.js";
import { Job } from "../lib/jobs.js";
import { scenario, state, update, watch } from "../model/state.js";
import { question } from "../model/verdict.js";
import { askJson } from "./opening.js";

/** @param {Partial<VerdictNews>} news */
const absorb = (news) => state.verdict && update({ verdict: { ...state.verdict, ...news } });

export function stopVerdict() {
  state.verdict?.job?.cancel();
  absorb({ done: true });
}

export function askForVerdict() {
  const { network, settings } = state;
  const request = {
    tab: TAB,
    settings: { strategy: "optimized", seed: settings.seed, protected: settings.protected, ...scenario() },
  };
  const job = new Job({
    start: () => askJson("verdict", request, network),
    onNews: absorb,
  });
  update({ verdict: { asked: question(), network, answers: [], done: false, job } });
}

function reconcile() {
  const { verdict, network } = state;
  if (verdict && (verdict.network !== network || verdict.asked !== question())) {
    if (!verdict.done) verdict.job?.cancel();
    update({ verdict: null, played: [], ticked: state.ticked.filter((name) => name !== "verdict") });
  }
  // The run on screen gets its first step in before it.
  const shown = state.runs.get(state.shown);
  const hasBegun = !state.ticked.length || (shown?.isCurrent && (shown.done || shown.order.length > 0));
  if (network && state.model.isReady && !state.verdict && hasBegun) askForVerdict();
}

watch(["runs", "settings", "network"], reconcile);
