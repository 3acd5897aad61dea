// The question that the optimiser answers.
import { byId, el, fill, setOptions } from "../lib/dom.js";
import { state, update, watch, words } from "../model/state.js";

/** @param {Partial<Settings>} patch */
const change = (patch) => update({ settings: { ...state.settings, ...patch } });

export function mountGoal() {
  // The budget that "smallest" brought in goes with it, or it would cut every later run short.
  const onchange = () => {
    const goal = /** @type {Settings["goal"]} */ (question.value);
    const { goal: before, budget } = state.settings;
    const suggested = Math.max(
      1,
      Math.min(10, Math.round(state.network.size / 10), state.model.hasFrontier ? 3 : Infinity),
    );
    change({ goal, budget: goal === "smallest" ? (budget ?? suggested) : before === "smallest" ? null : budget });
  };
  const question = el("select", { id: "goal", onchange });
  const budget = el("input", {
    id: "goal-budget",
    type: "number",
    min: 1,
    max: 1e9,
    required: true,
    "aria-label": "Removals allowed",
  });
  budget.onchange = () => budget.reportValidity() && change({ budget: budget.valueAsNumber });
  fill(byId("goal-row"), el("label", { htmlFor: "goal" }, "Optimized asks"), question, budget);
  watch(["settings", "ticked"], () => {
    const { goal, target } = state.settings;
    const end = target ? `${Number((100 * target).toPrecision(6))}%` : words().the_end;
    const questions = [
      ["curve", "Which order breaks it fastest?"],
      ["fewest", `How few removals reach ${end}?`],
      ["smallest", "What is the worst this many can do?"],
    ];
    setOptions(question, questions, goal);
    Object.assign(budget, { hidden: goal !== "smallest", value: state.settings.budget ?? "" });
    byId("goal-row").hidden = !state.ticked.includes("optimized");
  });
}
