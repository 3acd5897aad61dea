// The question that the optimiser answers.
import { byId, el, fill, setOptions } from "../lib/dom.js";
import { changeSettings } from "../model/editing.js";
import { state, watch, words } from "../model/state.js";

export function mountGoal() {
  // The budget that "smallest" brought in goes with it, or it would cut every later run short.
  const onchange = () => {
    const goal = /** @type {Settings["goal"]} */ (question.value);
    const { goal: before, budget } = state.settings;
    const { network, model } = state;
    const removals = Math.max(1, Math.min(10, Math.round(network.size / 10), model.findsWorstCases ? 3 : Infinity));
    const usual = model.costs ? model.costs.units.toSorted()[model.costs.units.length >> 1] / model.costs.scale : 1;
    const suggested = Number((removals * usual).toPrecision(2));
    changeSettings({
      goal,
      budget: goal === "smallest" ? (budget ?? suggested) : before === "smallest" ? null : budget,
    });
  };
  const question = el("select", { id: "goal", onchange });
  const budget = el("input", {
    id: "goal-budget",
    type: "number",
    max: 1e14,
    required: true,
  });
  budget.onchange = () => budget.reportValidity() && changeSettings({ budget: budget.valueAsNumber });
  fill(byId("goal-row"), el("label", { htmlFor: "goal" }, "Optimized asks"), question, budget);
  watch(["settings", "ticked"], () => {
    const { goal, target, cost } = state.settings;
    const end = target ? `${Number((100 * target).toPrecision(12))}%` : words().the_end;
    const questions = [
      ["curve", "Which order breaks it fastest?"],
      ["fewest", cost ? `What is the cheapest way to ${end}?` : `How few removals reach ${end}?`],
      ["smallest", `What is the worst this ${cost ? "much" : "many"} can do?`],
    ];
    setOptions(question, questions, goal);
    Object.assign(budget, { hidden: goal !== "smallest", value: state.settings.budget ?? "" });
    Object.assign(
      budget,
      cost ? { min: 0, step: "any", ariaLabel: "Cost allowed" } : { min: 1, step: 1, ariaLabel: "Removals allowed" },
    );
    byId("goal-row").hidden = !state.ticked.includes("optimized");
  });
}
