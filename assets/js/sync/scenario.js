// Fetches the facts of `state.model`: what fails and what counts.
import { state, touch, watch } from "../model/state.js";
import { askJson } from "./opening.js";

/** @type {WeakSet<Model>} */
const asked = new WeakSet();

watch(["model"], async () => {
  const { model, network, inputs } = state;
  if (model.isReady || asked.has(model)) return;
  asked.add(model);
  try {
    const answer = await askJson("model", { settings: { strategy: "optimized", ...inputs.scenario } }, network);
    if ("fault" in answer) Object.assign(model, answer);
    else model.absorb(answer);
  } catch (error) {
    model.fault = /** @type {Error} */ (error).message;
    network.results.put("model", inputs.scenario, null); // So that coming back to it tries again.
  }
  if (state.model === model) touch("model");
});
