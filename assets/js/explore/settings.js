// The dialog for choosing strategies and when their runs stop.
import { byId, choice, el, field, fill, wireDialog } from "../lib/dom.js";
import { isOffered, isStrategyProper, state, strategyOf, update } from "../model/state.js";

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

/** @param {HTMLDialogElement} dialog */
function form(dialog) {
  const { settings, catalog } = state;
  const strategies = Object.entries(catalog.strategies)
    .filter(([name]) => isStrategyProper(name) && isOffered(name))
    .map(([value]) =>
      choice(
        { type: "checkbox", name: "strategy", value, checked: state.ticked.includes(value) },
        strategyOf(value).title,
        strategyOf(value).summary,
      ),
    );
  const target = Number((100 * settings.target).toPrecision(12));
  const stops = [
    numberField(state.model.words.target_label, "target", target, { max: 100, step: "any", required: true }),
    numberField("Or after this many removals", "budget", settings.budget, { placeholder: "No limit" }),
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
    group("When to stop", [
      el("div.row", {}, stops),
      el("small", {}, "At 0% a run goes on to the end, and the table gives Schneider's R."),
    ]),
    group("More", el("div.stack", {}, el("div.row", {}, search), reinsert)),
    el("div.row", {}, el("div.spacer"), el("button.primary", {}, "Apply")),
  );
}

/** @param {FormData} data */
function apply(data) {
  const number = (/** @type {string} */ name) => (data.get(name) === "" ? null : Number(data.get(name)));
  const ticked = [...data.getAll("strategy").map(String), ...state.ticked.filter((name) => name === "yours")];
  const budget = number("budget");
  const goal = budget === null && state.settings.goal === "smallest" ? "curve" : state.settings.goal;
  update({
    ticked,
    listed: [...new Set([...state.catalog.defaultStrategies, ...ticked])],
    settings: {
      ...state.settings,
      target: Number(data.get("target")) / 100,
      budget,
      goal,
      seed: Number(data.get("seed")),
      seconds: number("seconds"),
      reinsert: data.has("reinsert"),
    },
  });
}

export function mountSettings() {
  const dialog = wireDialog("settings", "open-settings", () => fill(byId("settings-form"), form(dialog)));
}
