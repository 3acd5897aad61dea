// The Defend view: asking for a plan, and following its search.
import { TAB } from "../lib/api.js";
import { byId, el, field, fill, relabel } from "../lib/dom.js";
import { Job } from "../lib/jobs.js";
import { askJson } from "../sync/opening.js";
import { scenario, state, update, watch } from "../model/state.js";
import { bindSwitch } from "../widgets/switch.js";
import { mountOutcome } from "./outcome.js";
import { mountScene } from "./scene.js";

/** @param {Partial<DefenceNews>} news */
const absorb = (news) => state.defence && update({ defence: { ...state.defence, ...news } });

/**
 * @param {number} budget
 * @param {number | null} maxLength
 * @param {number | null} newCapacity
 */
function start(budget, maxLength, newCapacity) {
  const { network, defenceKind, model } = state;
  const by = defenceKind === "nodes" && model.ofLinks ? "protected-links" : defenceKind;
  const { target, seed, protected: guarded } = state.settings;
  const request = {
    tab: TAB,
    by,
    budget,
    max_length: maxLength,
    new_capacity: newCapacity,
    settings: { strategy: "optimized", target, seed, protected: guarded, ...scenario() },
  };
  state.defence?.job?.cancel();
  const job = new Job({
    start: () => askJson("defend", request, network),
    onNews: absorb,
  });
  update({
    defence: { job, by, additions: [], lengths: [], attacks: [], progress: 0, stage: "Starting", done: false },
    defenceScene: "plan",
  });
}

function stop() {
  state.defence?.job?.cancel();
  absorb({ done: true });
}

function mountForm() {
  const budget = el("input", { id: "defence-budget", type: "number", min: 1, max: 50, value: 5, required: true });
  const length = el("input", { id: "defence-length", type: "number", min: 1e-9, step: "any", placeholder: "Any" });
  const capacity = el("input", { id: "defence-capacity", type: "number", min: 1e-9, step: "any", required: true });
  const [budgetField, lengthField, capacityField] = [budget, length, capacity].map((input) => field("", input));
  const go = el("button.primary", { id: "defence-start" }, "Find a defence");
  const halt = el("button", { id: "defence-stop", type: "button", onclick: stop }, "Stop");
  const progress = el("progress", { "aria-label": "Progress of the defence" });
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const given = (/** @type {HTMLInputElement} */ input) =>
      input.value && !input.disabled ? input.valueAsNumber : null;
    start(budget.valueAsNumber, given(length), given(capacity));
  };
  fill(
    byId("defence-form"),
    el("form.row", { onsubmit }, budgetField, lengthField, capacityField, el("div.spacer"), go, halt, progress),
  );
  watch(["network", "model", "defence", "defenceKind"], () => {
    const { network, model, defence, defenceKind } = state;
    relabel(byId("defence-kind").lastChild, model?.ofLinks ? "Protect links" : "Protect nodes");
    go.disabled = !model?.isReady;
    fill(budgetField.children[0], defenceKind === "links" ? "New links" : model?.ofLinks ? "Links" : "Nodes");
    fill(lengthField.children[0], network?.geographic ? "Longest (km)" : "Longest (map units)");
    lengthField.hidden = length.disabled = defenceKind !== "links" || !network?.located;
    fill(capacityField.children[0], model?.unit ? `Capacity (${model.unit})` : "Capacity");
    capacityField.hidden = capacity.disabled = defenceKind !== "links" || !model?.newCapacity;
    go.hidden = defence?.done === false;
    halt.hidden = progress.hidden = !go.hidden;
    progress.value = defence?.progress ?? 0;
  });
  watch(["network"], () => (length.value = `${state.network?.linkLength ?? ""}`));
  watch(["model"], () => (capacity.value = `${state.defence?.newCapacity ?? state.model?.newCapacity ?? ""}`));
  watch(["defence"], () => {
    const { record, job, newCapacity } = state.defence ?? {};
    // A saved plan had its own limits.
    if (record && !job) [budget.value, length.value] = [`${record.budget}`, `${record.max_length ?? ""}`];
    if (newCapacity && !job) capacity.value = `${newCapacity}`;
  });
}

export async function mountDefend() {
  mountOutcome(await mountScene());
  bindSwitch("defence-kind", "defenceKind");
  mountForm();
}
