// Saying where the sources and demand come from, and choosing others.

import { byId, el, field, fill, setOptions, wireDialog } from "../lib/dom.js";
import { changeSettings } from "../model/editing.js";
import { state, takes, watch } from "../model/state.js";

const [FROM_FILE, BY_ID, BY_OUTPUT] = ["file", "ids", "output"];
const NO_COLUMN = "none";
const YES_OR_NUMBER = /^(yes|no|true|false|[ynxtf-]|[-+.,\de]+)$/i;

function lacksSources() {
  const { sources, source_column: column, output_limit: output } = state.settings;
  return !state.network.isUtility && !sources.length && !column && !output;
}

/** The measure that takes capacities, if the chosen one is it or is what it varies. */
const limitedMeasure = () =>
  Object.entries(state.catalog.measures).find(
    ([name, { options, variantOf }]) =>
      options.includes("capacity") && [name, variantOf].includes(state.settings.measure),
  );

/**
 * @param {string} id
 * @param {string[]} columns
 * @param {string | null} chosen
 * @param {string} otherwise
 */
export const columnChoice = (id, columns, chosen, otherwise) =>
  setOptions(el("select", { id }), [["", otherwise], ...columns.map((name) => [name, `Column ${name}`])], chosen ?? "");

const sourcesNow = () => (state.model.isReady ? state.model.measure.sources : state.settings.sources);

/** What stands in the way of measuring, with the page's own remedies in place of flags. */
export function modelFault() {
  if (state.model.isAboutCosts) return `${state.model.fault} See the settings.`;
  if (!takes("sources")) return state.model.fault;
  if (lacksSources())
    return "Where does supply come from? Click a node and make it a source, or open Sources and demand.";
  const cause = state.model.fault;
  return cause && `${cause} See Sources and demand.`;
}

/** @param {number} node */
export function sourceButton(node) {
  const sources = sourcesNow();
  const isSource = sources.includes(node);
  const others = sources.filter((other) => other !== node);
  const onclick = () =>
    changeSettings({ sources: isSource ? others : [...others, node].sort((a, b) => a - b), source_column: null });
  // With no source of its own, a file's would come back.
  const disabled = isSource && !others.length && state.network.hasSources;
  return el("button", { id: "toggle-source", onclick, disabled }, isSource ? "Not a source" : "Make source");
}

/** @param {string} text Ids or names, each on its line or between commas. */
function nodesNamed(text) {
  const { ids, labels } = state.network;
  const numbers = new Map([...labels, ...ids].map((name, place) => [name, place % ids.length]));
  const names = text.split("\n").flatMap((line) => (numbers.has(line.trim()) ? line : line.split(/[,;]/)));
  const nodes = names
    .map((name) => name.trim())
    .filter(Boolean)
    .map((name) => {
      const node = numbers.get(name);
      if (node === undefined) throw new Error(`There is no node “${name}”.`);
      if (ids[node] !== name && labels.indexOf(name) !== node)
        throw new Error(`Several nodes are called “${name}”. Give an id.`);
      return node;
    });
  if (!nodes.length) throw new Error("Name at least one source.");
  return [...new Set(nodes)];
}

/** How the sources are chosen now. Those that follow from a column must not turn into a fixed list. */
function chosenWay() {
  const { sources, source_column: rule, output_limit: output } = state.settings;
  if (rule) return `:${rule}`;
  if (sources.length) return BY_ID;
  if (state.network.hasSources) return FROM_FILE;
  return output ? BY_OUTPUT : BY_ID;
}

/** @param {HTMLDialogElement} dialog */
function form(dialog) {
  const { network, settings, model } = state;
  const columns = Object.entries(network.columns);
  const rules = columns.flatMap(([name, values]) =>
    values.every((value) => YES_OR_NUMBER.test(value))
      ? [[name, `${name} is yes, or above 0`]]
      : values.map((value) => [`${name}=${value}`, `${name} is ${value}`]),
  );
  const { source_column: rule, output_limit: outputColumn } = settings;
  if (rule && !rules.some(([known]) => known === rule)) rules.push([rule, rule]);
  const ways = [network.hasSources ? [FROM_FILE, "As in the file"] : [BY_ID, "These nodes"]];
  if (network.hasSources) ways.push([BY_ID, "These nodes"]);
  else if (takes("output_limit") || outputColumn) ways.push([BY_OUTPUT, "Every node that has an output"]);
  const by = setOptions(
    el("select", { id: "sources-by" }),
    [...ways, ...rules.map(([each, text]) => [`:${each}`, `Where ${text}`])],
    chosenWay(),
  );
  const value = sourcesNow()
    .map((node) => network.ids[node])
    .join("\n");
  const ids = el("textarea", { id: "source-ids", value, spellcheck: false });
  const listed = field("Ids or names, one on each line", ids);
  const numeric = columns
    .filter(
      ([name, values]) =>
        [settings.demand, settings.output_limit, settings.node_capacity].includes(name) || /\d/.test(values.join()),
    )
    .map(([name]) => name);
  const demand = columnChoice(
    "demand-from",
    numeric,
    settings.demand,
    network.isUtility ? "As in the file" : "1 at every node",
  );
  const unchosen = network.hasLimits ? "As in the file" : "No limit";
  const output = columnChoice("output-from", numeric, settings.output_limit, unchosen);
  const capacity = columnChoice("capacity-from", network.linkColumns, settings.capacity, unchosen);
  const handled = setOptions(
    el("select", { id: "node-capacity-from" }),
    [
      ["", "A capacity column called like the links’, if any"],
      [NO_COLUMN, "No limit"],
      ...numeric.map((name) => [name, `Column ${name}`]),
    ],
    settings.node_capacity ?? "",
  );
  const fault = el("p.notice.bad", { role: "alert" }, !lacksSources() && model.fault);
  (by.onchange = () => (listed.hidden = by.value !== BY_ID))();
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    try {
      if (by.value === BY_OUTPUT && !output.value)
        throw new Error("Choose the column of the most that a source gives.");
      const areByOutput = takes("output_limit") && output.value && !ids.value.trim();
      const sources = by.value === BY_ID && !areByOutput ? nodesNamed(ids.value).sort((a, b) => a - b) : [];
      changeSettings({
        sources,
        source_column: by.value.startsWith(":") ? by.value.slice(1) : null,
        demand: demand.value || null,
        capacity: capacity.value || null,
        output_limit: output.value || null,
        node_capacity: handled.value || null,
      });
      dialog.close();
    } catch (error) {
      fill(fault, /** @type {Error} */ (error).message);
    }
  };
  return el(
    "form.stack",
    { onsubmit },
    el(
      "div.notice",
      {},
      model.notes.map((note) => el("p", {}, note)),
    ),
    fault,
    el("div.row", {}, field("Sources", by), field("Demand", demand)),
    listed,
    takes("capacity") &&
      el("div.row", {}, field("Most that a source gives", output), field("Most that a link carries", capacity)),
    takes("node_capacity") && columns.length > 0 && field("Most that a node handles", handled),
    !columns.length && el("p.hint", {}, "To choose by a column, open your file with a node table."),
    el("div.row", {}, el("div.spacer"), el("button.primary", { id: "apply-supply" }, "Apply")),
  );
}

export function mountSources() {
  const dialog = /** @type {HTMLDialogElement} */ (
    wireDialog("supply", "open-supply", () => fill(byId("supply-form"), form(dialog)))
  );
  const within = el("input", { id: "within-capacities", type: "checkbox", role: "switch" });
  fill(byId("within"), el("label", {}, within, "Within capacities"));
  within.onchange = () => {
    const { network, settings } = state;
    const [name, limited] = limitedMeasure() ?? [];
    const capacity = settings.capacity ?? network.likelyCapacity;
    if (!within.checked) return changeSettings({ measure: limited?.variantOf ?? settings.measure });
    changeSettings({ measure: name, capacity });
    // A guessed column is for the person to confirm.
    if (!network.hasLimits && !settings.capacity && !settings.output_limit && !settings.node_capacity)
      byId("open-supply").click();
  };
  watch(["model"], () => {
    const { model } = state;
    within.checked = takes("capacity");
    byId("about-supply").hidden = !takes("sources");
    fill(byId("supply-summary"), model.say("about", model.whole), " ");
  });
}
