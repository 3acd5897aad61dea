// The Defend view: asking for a plan, and following its search.
import { byId, el, field, fill, relabel } from "../lib/dom.js";
import { state, update, watch } from "../model/state.js";
import { askForDefence, stopDefence } from "../sync/defence.js";
import { bindSwitch } from "../widgets/switch.js";
import { mountOutcome } from "./outcome.js";
import { mountScene } from "./scene.js";

function mountForm() {
  const budget = el("input", { id: "defence-budget", type: "number", min: 1, max: 50, value: 5, required: true });
  const length = el("input", { id: "defence-length", type: "number", min: 1e-9, step: "any", placeholder: "Any" });
  const capacity = el("input", { id: "defence-capacity", type: "number", min: 1e-9, step: "any", required: true });
  const [budgetField, lengthField, capacityField] = [budget, length, capacity].map((input) => field("", input));
  const go = el("button.primary", { id: "defence-start" }, "Find a defence");
  const halt = el("button", { id: "defence-stop", type: "button", onclick: stopDefence }, "Stop");
  const progress = el("progress", { "aria-label": "Progress of the defence" });
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const given = (/** @type {HTMLInputElement} */ input) =>
      input.value && !input.disabled ? input.valueAsNumber : null;
    const limits = { budget: budget.valueAsNumber, max_length: given(length), new_capacity: given(capacity) };
    update({ wantedDefence: { by: state.defenceKind, ...limits }, defenceScene: "plan" });
    if (!state.defence?.attacks.length) askForDefence();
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
  watch(["model"], () => (capacity.value = `${state.wantedDefence?.new_capacity ?? state.model?.newCapacity ?? ""}`));
  watch(["wantedDefence"], () => {
    const wanted = state.wantedDefence;
    if (wanted) budget.value = `${wanted.budget}`;
    if (wanted?.by === "links") length.value = `${wanted.max_length ?? ""}`;
  });
}

export async function mountDefend() {
  mountOutcome(await mountScene());
  bindSwitch("defence-kind", "defenceKind");
  mountForm();
}
