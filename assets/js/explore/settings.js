// The dialog for choosing strategies, costs and link strengths, and when the runs stop.
import { byId, choice, el, field, fill, setOptions, wireDialog } from "../lib/dom.js";
import { changeSettings } from "../model/editing.js";
import { offeredStrategies, state, strategyOf, watch } from "../model/state.js";
import { unitOf } from "../model/study.js";
import { columnChoice } from "./sources.js";

/**
 * @param {string} label
 * @param {string} name
 * @param {number | null} value
 * @param {Properties} limits
 */
const numberField = (label, name, value, limits) =>
  field(label, el("input", { type: "number", name, value: value ?? "", min: 0, max: 2 ** 31 - 1, ...limits }));

/**
 * @param {string} legend
 * @param {Child} content
 */
const group = (legend, content) => el("fieldset", {}, el("legend", {}, legend), content);

function costChoice() {
  const { network, settings } = state;
  const numeric = Object.keys(network.columns).filter(
    (name) => name !== "degree" && /\d/.test(network.columns[name].join()),
  );
  const columns = (settings.remove === "links" ? network.linkColumns : numeric).map((name) => [name, `Column ${name}`]);
  const degree = settings.remove === "links" ? [] : [["degree", "Its number of links"]];
  return setOptions(el("select", { id: "cost" }), [["", "1 each"], ...degree, ...columns], settings.cost ?? "");
}

/** @param {HTMLDialogElement} dialog */
function form(dialog) {
  const { settings, study } = state;
  const strategies = offeredStrategies().map((value) =>
    choice(
      { type: "checkbox", name: "strategy", value, checked: state.ticked.includes(value) },
      strategyOf(value).title,
      strategyOf(value).summary,
    ),
  );
  const target = settings.target === null ? null : Number((100 * settings.target).toPrecision(12));
  const budget = numberField("", "budget", settings.budget, { placeholder: "No limit" });
  const stops = [
    numberField(state.model.words.target_label, "target", target, { max: 100, step: "any", required: target !== null }),
    budget,
  ];
  const cost = Object.assign(costChoice(), { name: "cost" });
  const weight = Object.assign(columnChoice("weight", state.network.linkColumns, settings.weight, "All alike"), {
    name: "weight",
  });
  (cost.onchange = () => {
    fill(budget.children[0], cost.value ? "Or at this cost" : "Or after this many removals");
    Object.assign(budget.children[1], cost.value ? { step: "any", max: 1e14 } : { step: 1, max: 2 ** 31 - 1 });
    // Each unit has a budget of its own.
    Object.assign(budget.children[1], { value: study.runs.budgets[unitOf(settings.remove, cost.value)] ?? "" });
  })();
  const unequal = [
    field(`Removing a ${state.model.noun} costs`, cost),
    field("Link strength, for spectral cuts", weight),
  ];
  const search = [
    numberField("Optimized searches for (seconds)", "seconds", settings.seconds, {
      min: 0.1,
      max: 600,
      step: "any",
      placeholder: "Fixed effort",
    }),
    numberField("Random seed", "seed", settings.seed, { required: true }),
  ];
  const reinsert = choice(
    { type: "checkbox", name: "reinsert", checked: settings.reinsert },
    "Reinsertion",
    "When a strategy ends, put back what proved needless. Not for Random or Optimized.",
  );
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    apply(new FormData(/** @type {HTMLFormElement} */ (event.target)));
    dialog.close();
  };
  return el(
    "form.stack",
    { onsubmit },
    group("Strategies", el("div.tiles", {}, strategies)),
    group("Costs and strengths", el("div.row", {}, unequal)),
    group("When to stop", [
      el("div.row", {}, stops),
      el("small", {}, "At 0% a run goes on to the end, and the table gives Schneider's R."),
    ]),
    group("More", el("div.stack", {}, el("div.row", {}, search), reinsert)),
    el("div.row.last", {}, el("div.spacer"), el("button.primary", {}, "Apply")),
  );
}

/** @param {FormData} data */
function apply(data) {
  const number = (/** @type {string} */ name) => (data.get(name) === "" ? null : Number(data.get(name)));
  const { study, settings, catalog } = state;
  const [offered, chosen] = [offeredStrategies(), data.getAll("strategy").map(String)];
  const stays = (/** @type {string} */ name) => chosen.includes(name) || !offered.includes(name);
  const ticked = [...new Set([...study.runs.ticked.filter(stays), ...chosen])];
  const listed = [...new Set([...catalog.defaultStrategies, ...study.runs.listed.filter(stays), ...ticked])];
  const [target, budget] = [number("target"), number("budget")];
  const [cost, weight] = ["cost", "weight"].map((name) => `${data.get(name)}` || null);
  const changes = {
    target: target === null ? null : Number((target / 100).toPrecision(12)),
    goal: budget === null && settings.goal === "smallest" ? /** @type {const} */ ("curve") : settings.goal,
    seed: Number(data.get("seed")),
    seconds: number("seconds"),
    reinsert: data.has("reinsert"),
  };
  changeSettings({ ...changes, budget, cost, weight }, { ...study, runs: { ...study.runs, ticked, listed } });
}

export function mountSettings() {
  const dialog = wireDialog("settings", "open-settings", () => fill(byId("settings-form"), form(dialog)));
  const change = el("button.quiet", { id: "change-costs", onclick: () => byId("open-settings").click() }, "Change");
  watch(["model", "settings"], () => {
    const { cost, weight } = state.settings;
    const costs = cost && (state.model?.costs?.notes.join(" ") ?? "Costs are on.");
    byId("about-costs").hidden = !cost && !weight;
    fill(
      byId("about-costs"),
      [costs, weight && `Links have strengths, by “${weight}”.`].filter(Boolean).join(" "),
      " ",
      change,
    );
  });
}
